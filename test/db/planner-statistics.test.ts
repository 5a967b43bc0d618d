import { cpSync } from "node:fs";
import pg from "pg";
import { migrate } from "../../src/db/migrate.js";
import { makeBank, numberedCsv } from "../support/banks.js";
import { query, useDatabase } from "../support/database.js";
import { makeFolder } from "../support/process.js";
import { countRowsRead, explainEveryQuery } from "../support/query-work.js";

const [earlier, tiny] = [useDatabase("template0"), useDatabase()];

test("the migration deletes the statistics of bank_id for good, and keeps the ledger's guards", async () => {
  const folder = makeFolder();
  cpSync("prisma/migrations", folder, { recursive: true, filter: (path) => !path.includes("planner_statistics") });
  const client = new pg.Client(earlier.url);
  await client.connect();
  await migrate(client, folder);
  await (await makeBank(earlier.db, numberedCsv(9))).issue({ size: 2, count: 9 });
  async function describe() {
    const [row] = await query(
      earlier.url,
      `SELECT ARRAY(SELECT tablename::text FROM pg_stats WHERE attname = 'bank_id' AND tablename LIKE 'question%' ORDER BY 1) AS analysed,
        ARRAY(SELECT indexdef FROM pg_indexes WHERE schemaname = 'public' UNION SELECT pg_get_constraintdef(oid) FROM pg_constraint
          UNION SELECT pg_get_triggerdef(oid) FROM pg_trigger WHERE NOT tgisinternal ORDER BY 1) AS guards`,
    );
    return row;
  }
  await client.query("ANALYZE");
  const before = await describe();
  await migrate(client);
  await client.query("ANALYZE");
  await client.end();
  expect(before.analysed).toEqual(["questionnaires", "questions"]);
  expect(await describe()).toEqual({ ...before, analysed: [] });
});

test("a large import does not check its foreign keys with a plan that was made for a tiny table", async () => {
  await explainEveryQuery(tiny);
  await makeBank(tiny.db, numberedCsv(60));
  await query(tiny.url, "ANALYZE");
  const bank = await makeBank(tiny.db, numberedCsv(9).replaceAll("Question", "Early"));
  const rowsByStatement = await countRowsRead(() => bank.import(numberedCsv(1000).replace(/^q(?=\d)/gm, "late")));
  const checks = [...rowsByStatement].filter(([statement]) => /"questions" x .* FOR KEY SHARE/.test(statement));
  expect(checks).toEqual([[expect.any(String), 2000]]);
}, 60_000);
