// Filling a real disk needs the right to mount one, so these tests make PostgreSQL and Node report a full disk.
import { execFileSync } from "node:child_process";
import { readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { writeFileAtomically } from "../../src/cli/save-file.js";
import { numberedCsv } from "../support/banks.js";
import { query, useDatabase } from "../support/database.js";
import { clientOf, useServer } from "../support/http.js";
import { commandLine, makeFolder, startServer } from "../support/process.js";

const { db, url } = useDatabase();
const server = useServer(db);
const checkHealth = async ({ url }) => (await fetch(`${url}/healthz`)).json();
const FULL = {
  status: 503,
  code: "unavailable",
  detail: expect.stringMatching(/^The disk that holds the database is full/),
};

test("when PostgreSQL reports a full disk, requests, commands and /healthz name it until there is room", async () => {
  const api = clientOf(server);
  await api.createBank("bank", numberedCsv(6));
  await query(
    url,
    `CREATE FUNCTION fail() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END';
     CREATE TRIGGER fail BEFORE INSERT ON questionnaires EXECUTE FUNCTION fail();
     CREATE TRIGGER fail BEFORE INSERT ON banks EXECUTE FUNCTION fail()`,
  );
  expect((await api.post("/banks/bank/questionnaires", { size: 2 })).body).toMatchObject(FULL);
  expect((await api.post("/banks", { slug: "other" })).body).toMatchObject(FULL);
  expect(await checkHealth(server)).toMatchObject(FULL);
  expect((await api.get("/banks/bank")).status).toBe(200);
  expect(await commandLine({ env: { DATABASE_URL: url } }).run("issue", "bank", "--size", "2")).toMatchObject({
    status: 4,
    stderr: expect.stringMatching(/^error: The disk that holds the database is full.*\n$/),
  });

  await query(url, "DROP FUNCTION fail CASCADE");
  while ((await checkHealth(server)).status !== "ok") await sleep(200);
  expect((await api.post("/banks/bank/questionnaires", { size: 2 })).status).toBe(201);
});

test("/healthz fails as soon as the embedded database's disk has no room", async () => {
  const folder = makeFolder({
    "disk.mjs": `import fs from "node:fs";
      import { syncBuiltinESMExports } from "node:module";
      const real = fs.statfsSync;
      fs.statfsSync = (path) => ({ ...real(path), ...(fs.existsSync(new URL("full", import.meta.url)) && { bavail: 0 }) });
      syncBuiltinESMExports();`,
  });
  const embedded = await startServer({
    QUIZMINT_DATA_DIR: join(folder, "data"),
    NODE_OPTIONS: `--import ${pathToFileURL(join(folder, "disk.mjs"))}`,
  });
  try {
    writeFileSync(join(folder, "full"), "");
    expect(await checkHealth(embedded)).toMatchObject(FULL);
    rmSync(join(folder, "full"));
    expect(await checkHealth(embedded)).toEqual({ status: "ok" });
  } finally {
    await embedded.stop();
  }
});

test("a file that does not fit names the disk and leaves the old file, and a failure of its source is not blamed on it", async () => {
  const folder = makeFolder({ "out.csv": "old" });
  const path = join(folder, "out.csv");
  async function* failWith(error) {
    yield Buffer.from("new");
    throw error;
  }
  const noSpace = Object.assign(new Error("ENOSPC"), { code: "ENOSPC", syscall: "write" });
  await expect(writeFileAtomically(path, failWith(noSpace))).rejects.toThrow(`Cannot write ${path}: the disk is full.`);
  const fromDatabase = Object.assign(new Error("could not write to a temporary file"), { code: "53100" });
  await expect(writeFileAtomically(path, failWith(fromDatabase))).rejects.toBe(fromDatabase);
  expect([readdirSync(folder), await readFile(path, "utf8")]).toEqual([["out.csv"], "old"]);
});

(process.platform === "win32" ? test.skip : test)("a pipe is written to, and is not replaced by a file", async () => {
  const pipe = join(makeFolder(), "pipe");
  execFileSync("mkfifo", [pipe]);
  const [text] = await Promise.all([readFile(pipe, "utf8"), writeFileAtomically(pipe, Buffer.from("sent"))]);
  expect([text, statSync(pipe).isFIFO()]).toEqual(["sent", true]);
});
