import { createReadStream, createWriteStream } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { restoreBackup, writeBackup } from "../../src/db/backup.js";
import { connect } from "../../src/db/client.js";
import { openDatabase } from "../../src/db/open.js";
import { inTransaction } from "../../src/db/transaction.js";
import { numberedCsv } from "../support/banks.js";
import { query, useDatabase } from "../support/database.js";
import { commandLine, makeFolder } from "../support/process.js";

/** Gives the enclosing tests a database, and a role that has no rights in it. */
function useRole() {
  const { url, name: role } = useDatabase("template0");
  beforeAll(() => query(url, `CREATE ROLE ${role} LOGIN PASSWORD 'secret'`));
  afterAll(() => query(process.env.TEST_SERVER_URL, `DROP ROLE ${role}`));
  function urlWith(parameters = {}) {
    const own = Object.assign(new URL(url), { username: role, password: "secret" });
    for (const [name, value] of Object.entries(parameters)) own.searchParams.set(name, value);
    return own.href;
  }
  return { role, urlWith, asAdmin: (sql) => query(url, sql) };
}

async function withDb(databaseUrl, work, setUp?) {
  const { db, close } = await openDatabase({ databaseUrl }, setUp);
  return work(db).finally(close);
}

/** The slugs of the banks, which Prisma's query and raw SQL must both find. */
async function readSlugs(db) {
  const banks = await db.bank.findMany({ select: { slug: true } });
  expect(await db.$queryRaw`SELECT slug FROM banks`).toEqual(banks);
  return banks.map(({ slug }) => slug);
}

describe("a role without rights", () => {
  const { role, urlWith, asAdmin } = useRole();

  test("is told what to ask for, and works once it has that", async () => {
    for (const parameters of [{}, { schema: "Its own" }]) {
      const { code, message } = await withDb(urlWith(parameters), readSlugs).catch((error) => error);
      expect(code).toBe("invalid-setting");
      expect(message).toContain(`The database role ${role} cannot create tables`);
      await asAdmin(message.split("to run: ")[1]);
      expect(await withDb(urlWith(parameters), readSlugs)).toEqual([]);
    }
    await asAdmin(`REVOKE CREATE ON SCHEMA public FROM ${role}`);
    expect(await withDb(urlWith(), readSlugs)).toEqual([]);
  });

  test.each([
    [{ options: "-c search_path=nowhere" }, "names no schema that exists"],
    [{ options: "-c default_transaction_read_only=on", schema: "new" }, "The database is read-only"],
    [{ schema: 'a"b' }, "no quotation marks"],
  ])("with %j is told: %s", async (parameters, message) => {
    await expect(withDb(urlWith(parameters), readSlugs)).rejects.toThrow(message);
  });
});

describe("a role with schemas of its own", () => {
  const { role, urlWith, asAdmin } = useRole();
  const cwd = makeFolder({ "bank.csv": numberedCsv(6) });
  const backup = join(cwd, "backup");

  test("keeps its tables in the one that its name, its settings or its URL choose", async () => {
    for (const schema of [role, "by_role", "by_option", '"By URL"'])
      await asAdmin(`CREATE SCHEMA ${schema} AUTHORIZATION ${role}`);
    const { json } = commandLine({ cwd, env: { DATABASE_URL: urlWith({ schema: "By URL" }) } });
    await json("issue", "bank.csv", "--size", "2", "--count", "3");
    expect(await json("verify")).toEqual({ data: [{ bank: "bank", questionnaires: 3, faults: [] }] });
    const save = (content) => pipeline(content, createWriteStream(backup));
    await withDb(urlWith({ schema: "By URL" }), readSlugs, (client, schema) => writeBackup(client, save, schema));

    const restore = (client, schema) => restoreBackup(client, "backup", () => createReadStream(backup), schema);
    expect(await withDb(urlWith(), readSlugs, restore)).toEqual(["bank"]);
    await asAdmin(`ALTER ROLE ${role} SET search_path = by_role, public`);
    expect(await withDb(urlWith(), readSlugs, restore)).toEqual(["bank"]);
    expect(await withDb(urlWith({ options: "-c search_path=by_option" }), readSlugs, restore)).toEqual(["bank"]);
    const rows = await asAdmin("SELECT schemaname FROM pg_tables WHERE tablename = 'banks'");
    expect(rows.map((row) => row.schemaname).sort()).toEqual(["By URL", "by_option", "by_role", role]);
  });

  test("behind a pooler, sets the path for each transaction, and keeps no failed work", async () => {
    const { db, disconnect } = connect(urlWith({ options: "-c search_path=public" }), {
      name: "By URL",
      setPath: "each-transaction",
    });
    try {
      await db.$executeRaw`UPDATE banks SET slug = 'kept'`;
      // More failures than the pool has connections.
      for (let round = 0; round < 12; round++)
        await expect(db.$queryRaw`SELECT 1 / 0`).rejects.toThrow("division by zero");
      const failing = inTransaction(db, async (tx) => {
        await tx.$executeRaw`UPDATE banks SET slug = 'lost'`;
        throw new Error("undone");
      });
      await expect(failing).rejects.toThrow("undone");
      expect(await readSlugs(db)).toEqual(["kept"]);
    } finally {
      await disconnect();
    }
  });
});

describe("data in the schema public", () => {
  const { role, urlWith, asAdmin } = useRole();

  test("is found behind an empty schema, and is never passed over in silence", async () => {
    await asAdmin(`GRANT CREATE ON SCHEMA public TO ${role}`);
    await commandLine({ env: { DATABASE_URL: urlWith() } }).run("banks", "create", "old");
    await asAdmin(`CREATE SCHEMA AUTHORIZATION ${role}`);
    expect(await withDb(urlWith(), readSlugs)).toEqual(["old"]);
    // Quizmint 0.1 would have made empty tables in the role's schema by now.
    expect(await withDb(urlWith({ schema: role }), readSlugs)).toEqual([]);
    expect(await withDb(urlWith(), readSlugs)).toEqual(["old"]);

    await asAdmin(`ALTER ROLE ${role} SET search_path = ${role}`);
    await expect(withDb(urlWith(), readSlugs)).rejects.toThrow("add schema=public to DATABASE_URL");
    expect(await withDb(urlWith({ schema: "public" }), readSlugs)).toEqual(["old"]);
  });
});
