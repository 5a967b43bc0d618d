// The rate of issuing 50 of 1,000, in batches and one at a time, each beside the least that the same work could take.
import { randomUUID } from "node:crypto";
import autocannon from "autocannon";
import pg from "pg";
import { createKey } from "../dist/access/keys.js";
import { getBank } from "../dist/banks/banks.js";
import { issue } from "../dist/issuing/issue.js";
import { makeBank, withScratchDatabase } from "./database.js";
import { median, report, timed, times } from "./measure.js";
import { withProcess, withServer } from "./server.js";

const BATCH = 10_000;
const ROUNDS = 5;
const rate = (perSecond) => `${Math.round(perSecond).toLocaleString("en-US")} a second`;

async function batches(db, url) {
  const [, bare] = [await makeBank(db, "batches", 1000), await makeBank(db, "bare", 1000)];
  const client = new pg.Client(url);
  await client.connect();
  const samples = { ours: [], bare: [] };
  for (let round = -2; round < 3 * ROUNDS; round++) {
    let issued;
    const ours = await timed(
      async () =>
        ({ issued } = await issue(db, await getBank(db, "batches"), { size: 50, count: BATCH }, { actor: "bench" })),
    );
    // The same rows, already in the form that is sent.
    const list = (cell) => `{${issued.map(cell).join()}}`;
    const slots = list(({ questionIds }) => `"{${questionIds.map((id) => id.slice(1)).join()}}"`);
    const values = [
      bare.id,
      (round + 2) * BATCH,
      list((one) => one.index),
      list((one) => one.arrangement),
      slots,
      list((one) => one.code),
    ];
    const insert = `
      INSERT INTO questionnaires (bank_id, bank_version, position, batch, index, arrangement, slots, code, issued_at, issued_by, registered)
      SELECT $1, 1, $2::bigint + place, $2::bigint + 1, index, arrangement, slots::int[], code, now(), 'bench', false
      FROM unnest($3::numeric[], $4::numeric[], $5::text[], $6::text[]) WITH ORDINALITY AS row(index, arrangement, slots, code, place)`;
    const baseline = await timed(() => client.query(insert, values));
    if (round < 0) continue;
    samples.ours.push(ours);
    samples.bare.push(baseline);
  }
  await client.end();
  const [ours, baseline] = [samples.ours, samples.bare].map((ms) => (1000 * BATCH) / median(ms));
  report(
    "Batches of 10,000",
    `${rate(ours)}, ${Math.round((100 * ours) / baseline)}% of a bare insert (${rate(baseline)})`,
    "50%",
    ours >= baseline / 2,
  );
}

async function load(url, key, hasKeys = false) {
  const headers = { "Content-Type": "application/json", Authorization: `Bearer ${key}` };
  const setupRequest = (request) => ({ ...request, headers: { ...headers, "Idempotency-Key": randomUUID() } });
  const result = await autocannon({
    url,
    method: "POST",
    body: '{"size":50}',
    headers,
    connections: 64,
    duration: 4,
    ...(hasKeys && { requests: [{ setupRequest }] }),
  });
  if (result.non2xx + result.errors > 0) throw new Error(`${result.non2xx + result.errors} requests to ${url} failed.`);
  return result["2xx"] / result.duration;
}

async function singles(db, dataDir, url) {
  const [, plainBank] = [await makeBank(db, "singles", 1000), await makeBank(db, "plain", 1000)];
  const { key } = await createKey(db, { name: "bench", role: "platform" });
  const rounds = [];
  await withServer(dataDir, (server) =>
    withProcess(["bench/plain-service.js", plainBank.id], { DATABASE_URL: url }, async (plain) => {
      const ours = `${server.url}/v1/banks/singles/questionnaires`;
      while (rounds.length <= ROUNDS)
        rounds.push([await load(ours, key), await load(ours, key, true), await load(plain.url, key)]);
    }),
  );
  const [ours, keyed, baseline] = [0, 1, 2].map((which) => median(rounds.slice(1).map((round) => round[which])));
  report(
    "Single issues over HTTP",
    `${rate(ours)}, ${times(ours / baseline)} a plain service (${rate(baseline)})`,
    "2×",
    ours >= 2 * baseline,
  );
  report("The same with idempotency keys", `${rate(keyed)}, ${times(keyed / baseline)}`);
}

export const run = () =>
  withScratchDatabase(async (db, dataDir, url) => {
    await batches(db, url);
    await singles(db, dataDir, url);
  });
