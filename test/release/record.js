// Pins a release: node test/release/record.js BUILT_CHECKOUT NAME
import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { register } from "node:module";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { apiOf } from "./support/api.js";
import { interfaceFacts } from "./support/interface-facts.js";
import { recordAnswers } from "./support/record-answers.js";
import { filesOf, readBackupTables, RELEASES_FOLDER } from "./support/releases.js";

register("../support/typescript-loader.js", import.meta.url);
const { fillDatabase } = await import("./support/fill-database.js");

const [checkout, name] = process.argv.slice(2);
assert(name, "Give the folder of a built release, and a name for it such as its commit.");
const target = join(RELEASES_FOLDER, name);
assert(!existsSync(target), `The release ${name} is already recorded, and what it answered cannot change.`);

const root = resolve(checkout);
const main = join(root, JSON.parse(readFileSync(join(root, "package.json"), "utf8")).bin.quizmint);
const folder = mkdtempSync(join(tmpdir(), "quizmint-release-"));
const env = { PATH: process.env.PATH, QUIZMINT_DATA_DIR: join(folder, "data") };

function run(args, more = {}) {
  return new Promise((done) => {
    const options = { env: { ...env, ...more } };
    execFile(process.execPath, [main, ...args], options, (error, stdout, stderr) => done({ error, stdout, stderr }));
  });
}

async function json(...args) {
  const { error, stdout } = await run([...args, "--json"]);
  assert(!error, `quizmint ${args.join(" ")} failed: ${stdout}`);
  return JSON.parse(stdout);
}

async function startServer() {
  const child = spawn(process.execPath, [main, "serve", "--json"], {
    env: { ...env, PORT: "0", QUIZMINT_LOG_LEVEL: "error" },
    stdio: ["ignore", "pipe", "inherit"],
  });
  const ended = once(child, "close");
  const [greeting] = await Promise.race([once(child.stdout, "data"), ended]);
  assert(Buffer.isBuffer(greeting), "The release's server did not start.");
  return { url: JSON.parse(greeting).url, stop: () => (child.kill(), ended) };
}

function readMigrationChecksums() {
  const migrations = join(root, "prisma/migrations");
  const names = readdirSync(migrations).filter((entry) => existsSync(join(migrations, entry, "migration.sql")));
  const checksumOf = (entry) =>
    createHash("sha256")
      .update(readFileSync(join(migrations, entry, "migration.sql")))
      .digest("hex");
  return Object.fromEntries(names.sort().map((entry) => [entry, checksumOf(entry)]));
}

function checkBackup(file) {
  const tables = readBackupTables(file);
  for (const table of tables) assert(table.rows, `The table ${table.name} is empty. Fill it in fill-database.js.`);
  const { columns, rows } = tables.find((table) => table.name === "exams");
  const exam = rows
    .split("\n")
    .map((row) => row.split("\t"))
    .find((row) => row[columns.indexOf("slug")] === "designed");
  assert.notEqual(exam[columns.indexOf("design")], "\\N", 'The exam "designed" has no stored design.');
}

async function record(server, files) {
  const manifest = { migrations: readMigrationChecksums(), ...(await fillDatabase(server, json)) };
  manifest.users = (await json("users", "list")).data;
  writeFileSync(files.manifest, `${JSON.stringify(manifest, null, 2)}\n`);
  writeFileSync(files.answers, gzipSync(JSON.stringify(await recordAnswers(apiOf(server, manifest.keys.admin)))));
  await json("backup", files.backup);
  checkBackup(files.backup);
  writeFileSync(files.interface, `${(await interfaceFacts({ root, url: server.url, run })).join("\n")}\n`);
}

const server = await startServer();
try {
  const draft = join(folder, name);
  mkdirSync(draft);
  await record(server, filesOf(draft));
  cpSync(draft, target, { recursive: true });
  console.log(`Recorded ${name}.`);
} finally {
  await server.stop();
  rmSync(folder, { recursive: true });
}
