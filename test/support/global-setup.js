// Starts one PostgreSQL for the whole run and migrates a template, which each test file clones.
import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import pg from "pg";
import { joinEmbedded } from "../../dist/db/embedded/server.js";
import { openDatabase } from "../../dist/db/open.js";

export default async function setUp() {
  const folder = mkdtempSync(join(tmpdir(), "quizmint-test-"));
  const external = process.env.TEST_DATABASE_URL;
  const { url, leave } = external ? { url: external } : await joinEmbedded(join(folder, "data"));
  const template = `quizmint_test_${process.pid}`;
  const admin = new pg.Client(url);
  await admin.connect();
  await admin.query(`CREATE DATABASE ${template}`);
  const templateUrl = Object.assign(new URL(url), { pathname: template }).href;
  await (await openDatabase({ databaseUrl: templateUrl })).close();
  Object.assign(process.env, { TEST_SERVER_URL: url, TEST_TEMPLATE: template, TEST_FOLDER: folder });
  globalThis.testServer = { admin, leave };
}
