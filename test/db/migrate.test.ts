import { createHash } from "node:crypto";
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import pg from "pg";
import { migrate } from "../../src/db/migrate.js";
import { openDatabase } from "../../src/db/open.js";
import { query, useDatabase } from "../support/database.js";
import { makeFolder } from "../support/process.js";
import { upTo } from "../support/random.js";

const { url } = useDatabase("template0");
const NAMES = readdirSync("prisma/migrations").filter((name) => /^\d/.test(name));

async function migrateWith(extra = {}) {
  const folder = makeFolder();
  cpSync("prisma/migrations", folder, { recursive: true });
  for (const [name, sql] of Object.entries(extra)) {
    mkdirSync(join(folder, name), { recursive: true });
    writeFileSync(join(folder, name, "migration.sql"), sql);
  }
  const client = new pg.Client(url);
  await client.connect();
  return migrate(client, folder).finally(() => client.end());
}

test("ten starts at once migrate once, and record it as Prisma does", async () => {
  expect((await Promise.all(upTo(10).map(() => migrateWith()))).flat()).toEqual(NAMES);
  const checksumOf = (name) =>
    createHash("sha256")
      .update(readFileSync(`prisma/migrations/${name}/migration.sql`))
      .digest("hex");
  expect(await query(url, "SELECT migration_name, checksum FROM _prisma_migrations ORDER BY 1")).toEqual(
    NAMES.map((name) => ({ migration_name: name, checksum: checksumOf(name) })),
  );
});

test("schema.prisma has the columns that the migrations make", async () => {
  await migrateWith();
  const TYPES = {
    Int: "int4",
    Float: "float8",
    BigInt: "int8",
    String: "text",
    Boolean: "bool",
    DateTime: "timestamp",
    Decimal: "numeric",
    Json: "jsonb",
    Bytes: "bytea",
  };
  const declared = [
    ...readFileSync("prisma/schema.prisma", "utf8").matchAll(/^model \w+ \{([^]*?)@@map\("(\w+)"\)/gm),
  ].flatMap(([, body, table]) =>
    [...body.matchAll(/^ {2}(\w+) +(\w+)(\[\]|\?)?(?:.*@map\("(\w+)"\))?/gm)]
      .filter(([, , type]) => type in TYPES)
      .map(
        ([, field, type, mark, column = field]) =>
          `${table}.${column} ${mark === "[]" ? "_" : ""}${TYPES[type]} ${mark === "?" ? "YES" : "NO"}`,
      ),
  );
  const made = await query(
    url,
    `SELECT table_name || '.' || column_name || ' ' || udt_name || ' ' || is_nullable AS line
     FROM information_schema.columns WHERE table_schema = 'public' AND table_name <> '_prisma_migrations'`,
  );
  expect(made.map(({ line }) => line).sort()).toEqual(declared.sort());
});

test("a migration that fails leaves nothing of the ones that came with it", async () => {
  await expect(migrateWith({ "9001_good": "CREATE TABLE good ()", "9002_bad": "NONSENSE" })).rejects.toThrow(
    "syntax error",
  );
  expect(await query(url, "SELECT to_regclass('good') AS found")).toEqual([{ found: null }]);
});

test("an edited migration and a newer schema are refused", async () => {
  await migrateWith({ "9003_later": "SELECT 1" });
  await expect(migrateWith({ "9003_later": "SELECT 2" })).rejects.toThrow("9003_later differs");
  await expect(openDatabase({ databaseUrl: url })).rejects.toThrow("Upgrade Quizmint");
});
