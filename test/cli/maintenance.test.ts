import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { putImage } from "../../src/banks/images.js";
import { readMigrations } from "../../src/db/migrate.js";
import { recordResponse } from "../../src/marks/responses.js";
import { example, makeBank, numberedCsv, PIXEL } from "../support/banks.js";
import { query, useDatabase } from "../support/database.js";
import { commandLine, makeFolder } from "../support/process.js";

const [source, target, older] = [useDatabase(), useDatabase(), useDatabase("template0")];
const cwd = makeFolder();
const on = ({ url }) => commandLine({ cwd, env: { DATABASE_URL: url } });
const contentsOf = ({ url }, table) => query(url, `SELECT row::text FROM ${table} AS row WHERE bank_id = 1 ORDER BY 1`);

test("a backup that is made while issuing restores whole, and only into an unused database", async () => {
  const [quiet, busy] = [
    await makeBank(source.db, example("all-types.json")),
    await makeBank(source.db, numberedCsv(40)),
  ];
  await quiet.call(putImage, "dot.png", PIXEL);
  const { code } = await quiet.register(["resistance"], { candidate: "\\. é" });
  await quiet.call(recordResponse, code, { answers: ["A line\n\\.\n\tand more"] }, "test");
  let backup;
  void on(source)
    .run("backup", "all.backup")
    .then((result) => (backup = result));
  while (!backup) await busy.issue({ size: 8, count: 3 });
  expect(backup.status).toBe(0);
  expect((await on(source).run("backup", "absent/all.backup")).stderr).toContain("there is no such folder");

  const bytes = readFileSync(join(cwd, "all.backup"));
  writeFileSync(join(cwd, "cut.backup"), bytes.subarray(0, -6));
  expect((await on(target).run("restore", "cut.backup")).stderr).toContain("Nothing was restored");
  expect((await on(target).run("restore", "all.backup")).status).toBe(0);
  for (const table of ["revisions", "images", "questionnaires", "responses"])
    expect(await contentsOf(target, table)).toEqual(await contentsOf(source, table));
  expect(await on(target).json("verify")).toMatchObject({ data: [{ faults: [] }, { faults: [] }] });
  expect(await (await makeBank(target.db, numberedCsv(3))).issue({ size: 2 })).toHaveLength(1);
  expect((await on(source).run("restore", "all.backup")).stderr).toContain("This database is in use");
});

test("a backup of an earlier schema is migrated", async () => {
  const text = gunzipSync(readFileSync(join(cwd, "all.backup"))).toString();
  const [, first, rest] = /^(.*)\n([^]*)$/.exec(text);
  const header = JSON.parse(first);
  const count = header.tables.findIndex(({ name }) => name === "users");
  // The first schema has neither the later tables nor the later columns.
  const [{ sql }] = readMigrations();
  const tables = header.tables.slice(0, count).map(({ name, columns }) => {
    const definition = sql.split(`CREATE TABLE ${name} (`)[1].split("\n);")[0];
    return { name, columns: columns.filter((column) => new RegExp(`^ +"?${column}\\b`, "m").test(definition)) };
  });
  const contents = rest.split("\0", count).map((rows, table) => {
    const keep = (_, column) => tables[table].columns.includes(header.tables[table].columns[column]);
    return `${rows.replace(/[^\n]+/g, (row) => row.split("\t").filter(keep).join("\t"))}\0`;
  });
  const earlier = { ...header, migrations: header.migrations.slice(0, 1), tables };
  writeFileSync(join(cwd, "old.backup"), gzipSync(`${JSON.stringify(earlier)}\n${contents.join("")}`));
  expect((await on(older).run("restore", "old.backup")).stderr).toBe("");
  const readAnswers = ({ url }) => query(url, "SELECT answers FROM responses");
  expect(await readAnswers(older)).toHaveLength(1);
  expect([await readAnswers(older), await older.db.user.count()]).toEqual([await readAnswers(source), 0]);
});

test("verify names each kind of damage", async () => {
  await query(
    target.url,
    `
    ALTER TABLE questionnaires DISABLE TRIGGER ledger_only_grows, DROP CONSTRAINT questionnaires_bank_id_index_key;
    UPDATE questionnaires SET index = (SELECT index FROM questionnaires WHERE bank_id = 2 AND position = 9) WHERE bank_id = 2 AND position = 1;
    UPDATE questionnaires SET slots = slots[2:] || slots[1] WHERE bank_id = 2 AND position = 2;
    DELETE FROM questionnaires WHERE bank_id = 2 AND position = 3`,
  );
  const { status, stdout } = await on(target).run("verify");
  expect(status).toBe(1);
  for (const fault of [
    /position 1: its index/,
    /position 2: its arrangement/,
    /Positions 1 to/,
    /unique index .* is missing/,
    /have the same set/,
  ])
    expect(stdout).toMatch(fault);
});

test("more than one request holds are issued in batches, if there are enough", async () => {
  const { slug } = await makeBank(source.db, numberedCsv(16));
  const { data } = await on(source).json("issue", slug, "--size", "8", "--count", "10500");
  expect(new Set(data.map(({ index }) => index)).size).toBe(10_500);
  expect(await on(source).json("issue", slug, "--size", "8", "--count", "10001")).toMatchObject({
    code: "exhausted",
    remaining: "2370",
  });
});
