// 50 of 1,000 in a ledger of 100,000 or, with --long, of one million and then of ten.
import { spawn } from "node:child_process";
import { randomInt } from "node:crypto";
import { once } from "node:events";
import { getBank } from "../dist/banks/banks.js";
import { checkQuestions } from "../dist/ledger/check.js";
import { issue as issueOrder } from "../dist/issuing/issue.js";
import { makeBank, withScratchDatabase } from "./database.js";
import { duration, median, report, timed, times } from "./measure.js";
import { MAIN, peakBytesOf, withServer } from "./server.js";

const megabytes = (bytes) => `${Math.round(Number(bytes) / 1e6).toLocaleString("en-US")} MB`;
const counted = (count) => count.toLocaleString("en-US");

async function command(dataDir, ...args) {
  const child = spawn(process.execPath, [MAIN, ...args], {
    env: { QUIZMINT_DATA_DIR: dataDir },
    stdio: ["ignore", "pipe", "ignore"],
  });
  let [peak, lines] = [0, 0];
  child.stdout.on("data", (chunk) => {
    for (let at = -1; (at = chunk.indexOf(10, at + 1)) !== -1;) lines++;
  });
  const watching = setInterval(() => (peak = Math.max(peak, peakBytesOf(child.pid))), 100);
  child.on("exit", () => clearInterval(watching));
  const ms = await timed(() => once(child, "close"));
  if (child.exitCode !== 0) throw new Error(`quizmint ${args.join(" ")} failed.`);
  return { ms, peak, rows: lines - 1 };
}

async function streaming(what, count, run) {
  const { ms, peak, rows } = await run;
  report(
    `${what} ${counted(count)} by command`,
    `${duration(ms)}, ${megabytes(peak)}`,
    "300 MB",
    peak < 300e6 && rows === count,
  );
}

async function someSets(db, bank, count) {
  const positions = Array.from({ length: count }, () => 1 + randomInt(Number(bank.issuedCount)));
  return (
    await db.questionnaire.findMany({
      where: { bankId: bank.id, position: { in: positions } },
      select: { slots: true },
    })
  ).map(({ slots }) => slots);
}
const idsOf = (slots) => slots.map((slot) => `q${slot}`);

async function againstJoinTable(db, bank) {
  await db.$executeRaw`CREATE TABLE members AS SELECT position::int AS questionnaire, unnest(slots) AS question FROM questionnaires`;
  await db.$executeRaw`CREATE INDEX ON members (question, questionnaire)`;
  await db.$executeRaw`ALTER TABLE members ADD PRIMARY KEY (questionnaire, question)`;
  await db.$executeRaw`VACUUM ANALYZE`;
  const [ours, theirs] = [[], []];
  for (const [place, slots] of (await someSets(db, bank, 300)).entries()) {
    ours.push(await timed(() => checkQuestions(db, bank, idsOf(slots))));
    if (place % 30 === 0)
      theirs.push(
        await timed(
          () =>
            db.$queryRaw`SELECT questionnaire FROM members WHERE question = ANY(${slots}::int[]) GROUP BY 1 HAVING count(*) = 50`,
        ),
      );
  }
  const ratio = median(theirs) / median(ours);
  report(
    "Checking a set",
    `${duration(median(ours))}, ${times(ratio)} a join table (${duration(median(theirs))})`,
    ...(bank.issuedCount < 1e6 ? [] : ["100×", ratio >= 100]),
  );
  const [{ ledger, postings, members, key }] = await db.$queryRaw`
    SELECT pg_total_relation_size('questionnaires') AS ledger, pg_total_relation_size('postings') AS postings, pg_total_relation_size('members') AS members,
      pg_relation_size('members_pkey') AS key`;
  const share = Number(ledger + postings) / Number(members);
  report(
    "Storage",
    `${megabytes(ledger)} and ${megabytes(postings)} of postings, ${Math.round(100 * share)}% of the join table's ${megabytes(members)}`,
    "25%",
    share <= 0.25,
  );
  report(
    "Without the join table's primary key",
    `${Math.round((100 * Number(ledger + postings)) / Number(members - key))}%`,
  );
  await db.$executeRaw`DROP TABLE members`;
}

async function interactive(db, bank, { call }) {
  const [slots] = await someSets(db, bank, 1);
  const exam = (slug, sections) => call("/banks/big/exams", { slug, sections });
  await exam("topics", [{ pick: 5, per: "topic" }]);
  await exam("halves", [{ pick: 25, topic: ["t0", "t1", "t2", "t3", "t4"] }, { pick: 25 }]);
  const requests = {
    "Capacity by size, first time": ["/capacity?size=50"],
    "Capacity of ten sections, first time": ["/capacity?exam=topics"],
    "Capacity of two sections, first time": ["/capacity?exam=halves"],
    "Capacity again": ["/capacity?exam=halves"],
    "The ledger's last page": [`/questionnaires?cursor=${bank.issuedCount - 100n}`],
    "A page by question": ["/questionnaires?question=q7"],
    "A filter that nothing fits": ["/questionnaires?voided=true"],
    "The closest papers": ["/checks", { questionIds: idsOf(slots), closest: 10 }],
  };
  for (const [what, [path, body]] of Object.entries(requests)) {
    let answer;
    const ms = await timed(async () => (answer = await call(`/banks/big${path}`, body)));
    report(what, duration(ms), "2 s", ms < 2000 && answer.status === undefined);
  }
}

/** The small ledger has a server of its own, so that the two share no index. They take turns. */
async function againstSmall(db, big) {
  await withScratchDatabase(async (smallDb, dataDir) => {
    await issueOrder(smallDb, await makeBank(smallDb, "big", 1000), { size: 50, count: 10_000 }, { actor: "bench" });
    await withServer(dataDir, async (small) => {
      const sides = await Promise.all(
        [
          [db, big],
          [smallDb, small],
        ].map(async ([own, { call }]) => ({
          call,
          sets: await someSets(own, await getBank(own, "big"), 1200),
          check: [],
          issue: [],
        })),
      );
      for (let round = 0; round < 1000; round++) {
        for (const { call, sets, check, issue } of sides) {
          check.push(await timed(() => call("/banks/big/checks", { questionIds: idsOf(sets[round]) })));
          issue.push(await timed(() => call("/banks/big/questionnaires", { size: 50 })));
        }
      }
      for (const work of ["check", "issue"]) {
        const [large, little] = sides.map((side) => median(side[work]));
        report(
          `One ${work} over HTTP`,
          `${duration(large)}, ${times(large / little)} that at 10,000 (${duration(little)})`,
          "1.5×",
          large <= 1.5 * little,
        );
      }
    });
  });
}

async function restart() {
  await withScratchDatabase(async (_db, dataDir) => {
    const starts = [];
    for (let round = 0; round < 6; round++) {
      const start = performance.now();
      await withServer(`${dataDir}/alone`, ({ call }) =>
        call("/banks").then(() => starts.push(performance.now() - start)),
      );
    }
    const ms = median(starts.slice(1));
    report("A restart, with the embedded database's", duration(ms), "2 s", ms < 2000);
  });
}

export async function run({ long }) {
  await restart();
  await withScratchDatabase(async (db, dataDir) => {
    const count = long ? 1_000_000 : 100_000;
    const issue = (more) => command(dataDir, "issue", "big", "--size", "50", "--count", String(more));
    await makeBank(db, "big", 1000, (slot) => `t${slot % 10}`);
    await streaming("Issuing", count, issue(count));
    await streaming("Exporting", count, command(dataDir, "ledger", "big", "--csv"));
    const bank = await getBank(db, "big");
    await againstJoinTable(db, bank);
    await withServer(dataDir, (server) => interactive(db, bank, server));
    if (long) await streaming("Issuing another", 9_000_000, issue(9_000_000));
    await withServer(dataDir, (server) => againstSmall(db, server));
  });
}
