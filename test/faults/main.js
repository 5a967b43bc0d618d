// npm run test:faults [-- --rounds N]. A round has each kind of fault once.
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { makeBank } from "../../bench/database.js";
import { getBank } from "../../dist/banks/banks.js";
import { createExam, newExamSchema } from "../../dist/exams/exams.js";
import { verifyLedger } from "../../dist/ledger/verify.js";
import { check, MAX_OVERLAP, readLedger, successesOf } from "./check.js";
import { startClients } from "./clients.js";
import { startRig } from "./rig.js";

const rounds = Number(parseArgs({ options: { rounds: { type: "string", default: "8" } } }).values.rounds);
/** Of each workload. */
const LEAST_SUCCESSES = 25 * rounds;

async function makeWorkloads(db, prefix, count) {
  const names = (kind) => Array.from({ length: count }, (_, place) => `${prefix}-${kind}-${place}`);
  for (const slug of names("small")) await makeBank(db, slug, 12);
  const exam = newExamSchema.parse({ slug: "e", sections: [{ pick: 6 }], maxOverlap: MAX_OVERLAP });
  for (const slug of names("ruled")) await createExam(db, await makeBank(db, slug, 60), exam);
  return [
    { banks: names("small"), target: { size: 5 }, most: 60, clients: 8 },
    { banks: names("ruled"), target: { exam: "e", timeLimit: 0.5 }, most: 8, clients: 4 },
  ];
}

async function underFaults({ db, services, faults, errors }, name) {
  const workloads = await makeWorkloads(db, "run", 6 * rounds);
  const stop = startClients(services, workloads);
  await sleep(1000);
  for (let round = 0; round < rounds; round++)
    for (const cause of Object.values(faults))
      await Promise.resolve(cause()).then(() => sleep(700 + 800 * Math.random()));
  const calm = Date.now();
  await sleep(1500);
  const requests = await stop();

  const ledger = await readLedger(db);
  const answers = requests.flatMap((request) => request.answers);
  const count = (test) => answers.filter(test).length;
  const [unavailable, replayed] = [count(({ status }) => status === 503), count((answer) => answer.replayed)];
  console.log(
    `${name}: ${4 * rounds} faults, ${successesOf(requests).length} requests served, ${ledger.length} questionnaires; ` +
      `${count(({ status }) => status === "lost")} answers lost, ${unavailable} unavailable, ${replayed} replayed, ${count(({ status }) => status === 409)} refused`,
  );
  assert.deepEqual({ ...check(ledger, requests, LEAST_SUCCESSES), errors }, { errors: [] });
  assert.ok(unavailable > 0 && replayed > 0, "The faults must have been felt.");
  assert.ok(
    successesOf(requests).some(({ at }) => at > calm),
    "Service must resume by itself.",
  );
  for (const slug of workloads.flatMap(({ banks }) => banks))
    assert.deepEqual(await verifyLedger(db, await getBank(db, slug)), []);
  return { ledger, requests };
}

/** Each check must be able to fail. */
async function showFailures({ db, services }, { ledger, requests }) {
  const batch = ledger.find(({ candidate, exam }) => exam && candidate.endsWith(" 1"));
  const kindsIn = (rows) => Object.keys(check(rows, requests, 0)).sort();
  assert.deepEqual(kindsIn(ledger.filter((row) => row !== batch)), [
    "an acknowledged questionnaire lost",
    "half a batch",
  ]);
  assert.deepEqual(kindsIn([...ledger, { ...batch, slots: batch.slots.with(0, 99) }]), [
    "a request carried out twice",
    "the overlap exceeded",
  ]);

  await db.$executeRaw`ALTER TABLE questionnaires DROP CONSTRAINT questionnaires_bank_id_index_key`;
  const stop = startClients(services, await makeWorkloads(db, "unguarded", 1));
  const unguarded = await sleep(500).then(stop);
  // Without the index the service issues nothing, so a repeated set has to be put in beside it.
  await db.$executeRaw`
    INSERT INTO questionnaires (bank_id, bank_version, position, batch, issued_at, registered, index, arrangement, slots, code, candidate, issued_by)
    SELECT bank_id, bank_version, 1e9, 1e9, issued_at, false, index, arrangement, slots, 'COPY', 'copy', '' FROM questionnaires LIMIT 1`;
  const kinds = Object.keys(check(await readLedger(db), unguarded, 1)).sort();
  assert.deepEqual(kinds, ["a set twice", "an unexpected answer", "too few successes"]);
  console.log(`With the unique index dropped, the checker fails, as it must: ${kinds.join("; ")}`);
}

for (const pooled of [false, true]) {
  const rig = await startRig({ pooled });
  try {
    const run = await underFaults(rig, pooled ? "Behind PgBouncer" : "Directly");
    if (!pooled) await showFailures(rig, run);
  } finally {
    await rig.stop();
  }
}
