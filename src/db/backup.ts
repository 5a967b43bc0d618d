// A backup is a gzip file. It starts with one line of JSON that names the migrations and the tables. Then comes each
// table in the text format of COPY, followed by a zero byte. pg_dump is not used, because the embedded PostgreSQL does
// not include it, and because older servers cannot read its output.
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { createGunzip, createGzip } from "node:zlib";
import type pg from "pg";
import { from as copyFrom, to as copyTo } from "pg-copy-streams";
import { z } from "zod";
import { messageOf, QuizmintError } from "../errors.js";
import { isDatabaseDiskFull, isUnavailable } from "./failures.js";
import { applyPendingMigrations, migrate, readMigrations, withMigrationLock, type Migration } from "./migrate.js";
import { setPathSql } from "./schema.js";

const FORMAT = "quizmint backup 1";
/** Marks the end of a table. No row contains a zero byte, because PostgreSQL's text cannot store one. */
const END_OF_TABLE = Buffer.from([0]);
/** These tables are not backed up, because their rows are short-lived or can be derived from other tables. */
const EXCLUDED_TABLES = ["scratch", "sessions", "postings"];

const headerSchema = z.object({
  format: z.literal(FORMAT),
  madeAt: z.string(),
  migrations: z.array(z.string()),
  tables: z.array(z.object({ name: z.string(), columns: z.array(z.string()) })),
});
type BackupHeader = z.output<typeof headerSchema>;

/** The names of the tables or functions that the migrations create, in order. No table refers to a later one. */
function namesCreated(kind: "TABLE" | "FUNCTION", migrations: readonly Migration[]): string[] {
  return migrations.flatMap(({ sql }) =>
    Array.from(sql.matchAll(new RegExp(`^CREATE ${kind} (\\w+)`, "gm")), (match) => match[1]!),
  );
}

function copyTarget(client: pg.Client, { name, columns }: BackupHeader["tables"][number]): string {
  return `${client.escapeIdentifier(name)} (${columns.map((column) => client.escapeIdentifier(column)).join()})`;
}

async function* dumpDatabase(client: pg.Client, schema: string): AsyncGenerator<Buffer | string> {
  const migrations = readMigrations();
  await client.query(
    `BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; SET LOCAL DateStyle = ISO; ${setPathSql(schema, "LOCAL")}`,
  );
  const header: BackupHeader = {
    format: FORMAT,
    madeAt: new Date().toISOString(),
    migrations: migrations.map(({ name }) => name),
    tables: [],
  };
  for (const name of namesCreated("TABLE", migrations).filter((table) => !EXCLUDED_TABLES.includes(table))) {
    const { fields } = await client.query(`SELECT * FROM ${name} LIMIT 0`);
    header.tables.push({ name, columns: fields.map((field) => field.name) });
  }
  yield `${JSON.stringify(header)}\n`;
  for (const table of header.tables) {
    yield* client.query(copyTo(`COPY ${copyTarget(client, table)} TO STDOUT`)) as AsyncIterable<Buffer>;
    yield END_OF_TABLE;
  }
  await client.query("COMMIT");
}

/** Passes a consistent snapshot of the whole database to `save`. It does not block any request. */
export async function writeBackup(
  client: pg.Client,
  save: (content: AsyncIterable<Uint8Array>) => Promise<void>,
  schema = "public",
): Promise<void> {
  await migrate(client, undefined, schema);
  await pipeline(dumpDatabase(client, schema), createGzip({ level: 1 }), save);
}

/** Reads a stream in parts, each of which ends at a delimiter. */
function createDelimitedReader(source: AsyncIterable<Buffer>) {
  const chunks = source[Symbol.asyncIterator]();
  let buffered: Buffer = Buffer.alloc(0);
  async function* readUntil(delimiter: Buffer): AsyncGenerator<Buffer> {
    while (!buffered.includes(delimiter)) {
      yield buffered.subarray(0, -delimiter.length);
      const next = await chunks.next();
      if (next.done) throw new Error("the file is incomplete");
      buffered = Buffer.concat([buffered.subarray(-delimiter.length), next.value]);
    }
    const end = buffered.indexOf(delimiter);
    yield buffered.subarray(0, end);
    buffered = buffered.subarray(end + delimiter.length);
  }
  return { readUntil, isAtEnd: async () => buffered.length === 0 && (await chunks.next()).done };
}

/**
 * Drops the schema of a database that has never been used, and refuses any other database. A ledger must never be
 * replaced by an older one, so the database may contain only what the first start of Quizmint creates.
 */
async function dropUnusedSchema(client: pg.Client, migrations: readonly Migration[]): Promise<void> {
  await applyPendingMigrations(client, migrations);
  await client.query("LOCK banks, users, platforms");
  const { rowCount } = await client.query("SELECT FROM banks UNION SELECT FROM users UNION SELECT FROM platforms");
  if (rowCount)
    throw new QuizmintError(
      "already-exists",
      "This database is in use, so nothing was restored. Set DATABASE_URL or QUIZMINT_DATA_DIR to an empty database, and restore again.",
    );
  await client.query(
    `DROP TABLE _prisma_migrations, ${namesCreated("TABLE", migrations).join()}; DROP FUNCTION ${namesCreated("FUNCTION", migrations).join()}`,
  );
}

async function loadBackup(client: pg.Client, source: AsyncIterable<Buffer>): Promise<string> {
  const { readUntil, isAtEnd } = createDelimitedReader(source);
  const header = headerSchema.safeParse(JSON.parse(await text(readUntil(Buffer.from("\n"))))).data;
  if (!header) throw new Error("the file is not a Quizmint backup");
  const migrations = readMigrations();
  if (header.migrations.some((name, position) => name !== migrations[position]?.name))
    throw new Error("the backup was made by a newer version of Quizmint. Upgrade Quizmint, and restore again");

  // The rows are loaded into the schema version that they came from, and are migrated afterwards.
  await dropUnusedSchema(client, migrations);
  await applyPendingMigrations(client, migrations.slice(0, header.migrations.length));
  for (const table of header.tables) {
    if (!namesCreated("TABLE", migrations).includes(table.name))
      throw new Error("the backup contains a table that Quizmint does not know");
    await pipeline(readUntil(END_OF_TABLE), client.query(copyFrom(`COPY ${copyTarget(client, table)} FROM STDIN`)));
    const sequence = `pg_get_serial_sequence('${table.name}', 'id')`;
    if (table.columns.includes("id"))
      await client.query(
        `SELECT setval(${sequence}, max(id::text::bigint)) FROM ${table.name} WHERE ${sequence} IS NOT NULL`,
      );
  }
  // gzip verifies its checksum only at the end of the file, so the file must be read to its end.
  if (!(await isAtEnd())) throw new Error("the file has extra data after the end of the backup");
  await applyPendingMigrations(client, migrations);
  await client.query(`ANALYZE ${namesCreated("TABLE", migrations).join()}`);
  return header.madeAt;
}

/** Restores a backup into an unused database, either completely or not at all. Returns the time when it was made. */
export function restoreBackup(
  client: pg.Client,
  name: string,
  open: () => AsyncIterable<Uint8Array>,
  schema = "public",
): Promise<string> {
  return withMigrationLock(client, schema, () =>
    pipeline(open(), createGunzip(), (source: AsyncIterable<Buffer>) => loadBackup(client, source)),
  ).catch((error: unknown) => {
    if (error instanceof QuizmintError || isUnavailable(error) || isDatabaseDiskFull(error)) throw error;
    throw new QuizmintError("invalid-file", `Nothing was restored from ${name}: ${messageOf(error)}.`);
  });
}
