// Drives a new bank in a database whose other bank is analysed, and counts the rows that each statement reads. To try a
// larger bank, set PLAN_TEST_SIZE.
import { connect } from "../../src/db/client.js";
import { importResponses, sheetOptionsSchema } from "../../src/marks/import-responses.js";
import { query, useDatabase } from "../support/database.js";
import { makeBank, numberedCsv } from "../support/banks.js";
import { clientOf, useServer } from "../support/http.js";
import { countRowsRead, explainEveryQuery } from "../support/query-work.js";

const SIZE = Number(process.env.PLAN_TEST_SIZE ?? 300);
/** The most rows that a statement may read for a request that concerns the whole bank, and for any other request. */
const [WHOLE_BANK, FEW] = [25 * SIZE, SIZE / 3];

const database = useDatabase();
beforeAll(async () => {
  const tables = await query(database.url, "SELECT tablename FROM pg_tables WHERE schemaname = 'public'");
  await query(
    database.url,
    tables.map(({ tablename }) => `ALTER TABLE ${tablename} SET (autovacuum_enabled = off);`).join(""),
  );
  const { db, disconnect } = connect(database.url);
  const other = await makeBank(db, numberedCsv(1000));
  await other.exam("final", [{ pick: 3 }]);
  const papers = await other.issue({ exam: "final", count: 1000 });
  const sheet = Buffer.from(`code,answers\n${papers.map(({ code }) => `${code},ABC\n`).join("")}`);
  await other.call(importResponses, sheet, sheetOptionsSchema.parse({ filename: "r.csv" }), "test");
  await disconnect();
  await query(database.url, "ANALYZE");
  await explainEveryQuery(database);
}, 60_000);
const api = clientOf(useServer(database.db));

/** Uses a new bank from its import to its gradebook, and lists the statements that read too many rows. */
async function findWastefulStatements(slug) {
  const wasteful = [];
  async function send(allowed, method, path, body?) {
    let reply;
    const rowsByStatement = await countRowsRead(async () => (reply = await api.send(method, path, body)));
    expect([path, reply.status < 300 ? "done" : reply.body]).toEqual([path, "done"]);
    expect(rowsByStatement.size).toBeGreaterThan(0);
    for (const [statement, rows] of rowsByStatement)
      if (rows > allowed) wasteful.push(`${method} ${path} read ${rows} rows: ${statement}`);
    return reply.body;
  }
  const bank = `/banks/${slug}`;
  const file = numberedCsv(SIZE, 5).replaceAll("Question", `Question of ${slug}`);
  await send(FEW, "POST", "/banks", { slug });
  await send(WHOLE_BANK, "POST", `${bank}/imports?filename=bank.csv`, file);
  await send(WHOLE_BANK, "POST", `${bank}/exams`, { slug: "final", sections: [{ pick: 3 }] });
  const candidates = Array.from({ length: SIZE }, (_, n) => `Candidate ${n}`);
  const { data: papers } = await send(WHOLE_BANK, "POST", `${bank}/questionnaires`, { exam: "final", candidates });
  const sheet = papers.slice(1).map(({ code }) => `${code},ABC\n`);
  await send(WHOLE_BANK, "POST", `${bank}/responses?filename=r.csv`, `code,answers\n${sheet.join("")}`);

  const { code, questionIds } = papers[0];
  const [paper, question] = [`/questionnaires/${code}`, `${bank}/questions/${questionIds[0]}`];
  await send(FEW, "POST", `${bank}/questionnaires`, { size: 3 });
  await send(FEW, "POST", `${bank}/questionnaires`, { exam: "final", candidates: ["Late"] });
  await send(FEW, "POST", `${paper}/responses`, { answers: ["A", "B", "C"] });
  await send(FEW, "PUT", `${paper}/marks/${questionIds[0]}`, { points: 1 });
  for (const path of ["", "/responses", "/mark-history", "/export"]) await send(FEW, "GET", paper + path);
  for (const filter of [
    "limit=5",
    "limit=5&exam=final",
    `code=${code}`,
    "candidate=Late",
    `limit=5&cursor=${SIZE / 2}`,
  ])
    await send(FEW, "GET", `${bank}/questionnaires?${filter}`);
  await send(FEW, "GET", `${bank}/questions?limit=5`);
  await send(FEW, "GET", `${bank}/questions?limit=5&cursor=${SIZE / 2}`);
  await send(FEW, "GET", question);
  await send(FEW, "POST", `${bank}/questions`, { type: "essay", text: `Describe ${slug}.` });
  await send(FEW, "POST", `/questionnaires/${papers[1].code}/void`, {});

  await send(WHOLE_BANK, "POST", `${bank}/checks`, { questionIds });
  for (const path of [
    ...["questions?search=right", "export", "papers", "key-table", "response-sheet", "gradebook", "statistics"],
    ...["review", "questionnaires.csv", "capacity?exam=final", "exams/final/report"],
  ])
    await send(WHOLE_BANK, "GET", `${bank}/${path}`);
  await send(WHOLE_BANK, "POST", `${question}/drop`, {});
  await send(WHOLE_BANK, "POST", `${bank}/statistics/adopt`, { minResponses: 1 });
  await send(WHOLE_BANK, "POST", `${bank}/imports?filename=bank.csv`, file.replaceAll(",A,", ",B,"));
  return wasteful;
}

test(
  "no statement reads more rows than its work needs in a bank that is newer than the statistics",
  async () => {
    expect(await findWastefulStatements("new")).toEqual([]);
  },
  400 * SIZE,
);
