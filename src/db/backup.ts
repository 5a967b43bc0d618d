// A backup is gzip: a line of JSON that names the migrations and the tables, then each table in COPY's text format,
// ended by a zero byte. The embedded PostgreSQL comes without pg_dump, whose output older servers also cannot read.
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { createGunzip, createGzip } from "node:zlib";
import type pg from "pg";
import { from as copyFrom, to as copyTo } from "pg-copy-streams";
import { z } from "zod";
import { messageOf, QuizmintError } from "../errors.js";
import { isUnavailable } from "./failures.js";
import { applyPending, migrate, readMigrations, whileMigrating, type Migration } from "./migrate.js";

const FORMAT = "quizmint backup 1";
/** No row holds this byte, which PostgreSQL's text cannot. */
const END = Buffer.from([0]);
/** Short-lived, or derived from the rest. */
const LEFT_OUT = ["scratch", "sessions", "postings"];

const headerSchema = z.object({
  format: z.literal(FORMAT),
  madeAt: z.string(),
  migrations: z.array(z.string()),
  tables: z.array(z.object({ name: z.string(), columns: z.array(z.string()) })),
});
type Header = z.output<typeof headerSchema>;

/** In the order of their creation, in which no table refers to a later one. */
function created(kind: "TABLE" | "FUNCTION", migrations: readonly Migration[]): string[] {
  return migrations.flatMap(({ sql }) =>
    Array.from(sql.matchAll(new RegExp(`^CREATE ${kind} (\\w+)`, "gm")), (match) => match[1]!),
  );
}

function targetOf(client: pg.Client, { name, columns }: Header["tables"][number]): string {
  return `${client.escapeIdentifier(name)} (${columns.map((column) => client.escapeIdentifier(column)).join()})`;
}

async function* dump(client: pg.Client): AsyncGenerator<Buffer | string> {
  const migrations = readMigrations();
  await client.query("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; SET LOCAL DateStyle = ISO");
  const header: Header = {
    format: FORMAT,
    madeAt: new Date().toISOString(),
    migrations: migrations.map(({ name }) => name),
    tables: [],
  };
  for (const name of created("TABLE", migrations).filter((table) => !LEFT_OUT.includes(table))) {
    const { fields } = await client.query(`SELECT * FROM ${name} LIMIT 0`);
    header.tables.push({ name, columns: fields.map((field) => field.name) });
  }
  yield `${JSON.stringify(header)}\n`;
  for (const table of header.tables) {
    yield* client.query(copyTo(`COPY ${targetOf(client, table)} TO STDOUT`)) as AsyncIterable<Buffer>;
    yield END;
  }
  await client.query("COMMIT");
}

/** Hands `save` the whole database as it stood at one moment. It holds up no request. */
export async function writeBackup(
  client: pg.Client,
  save: (content: AsyncIterable<Uint8Array>) => Promise<void>,
): Promise<void> {
  await migrate(client);
  await pipeline(dump(client), createGzip({ level: 1 }), save);
}

/** Reads a stream in parts, each up to a mark. */
function partsOf(source: AsyncIterable<Buffer>) {
  const chunks = source[Symbol.asyncIterator]();
  let rest: Buffer = Buffer.alloc(0);
  async function* until(mark: Buffer): AsyncGenerator<Buffer> {
    while (!rest.includes(mark)) {
      yield rest.subarray(0, -mark.length);
      const next = await chunks.next();
      if (next.done) throw new Error("it ends too early");
      rest = Buffer.concat([rest.subarray(-mark.length), next.value]);
    }
    const end = rest.indexOf(mark);
    yield rest.subarray(0, end);
    rest = rest.subarray(end + mark.length);
  }
  return { until, isOver: async () => rest.length === 0 && (await chunks.next()).done };
}

/** A ledger must never be replaced by an older one, so only what a first start leaves may be here. */
async function clearUnused(client: pg.Client, migrations: readonly Migration[]): Promise<void> {
  await applyPending(client, migrations);
  await client.query("LOCK banks, users, platforms");
  const { rowCount } = await client.query("SELECT FROM banks UNION SELECT FROM users UNION SELECT FROM platforms");
  if (rowCount)
    throw new QuizmintError(
      "already-exists",
      "This database is in use. Restore into an empty one: set DATABASE_URL or QUIZMINT_DATA_DIR.",
    );
  await client.query(
    `DROP TABLE _prisma_migrations, ${created("TABLE", migrations).join()}; DROP FUNCTION ${created("FUNCTION", migrations).join()}`,
  );
}

async function load(client: pg.Client, source: AsyncIterable<Buffer>): Promise<string> {
  const { until, isOver } = partsOf(source);
  const header = headerSchema.safeParse(JSON.parse(await text(until(Buffer.from("\n"))))).data;
  if (!header) throw new Error("it is no backup of Quizmint");
  const migrations = readMigrations();
  if (header.migrations.some((name, place) => name !== migrations[place]?.name))
    throw new Error("a newer Quizmint made it");

  // The rows go into the schema that they came from, and are migrated afterwards.
  await clearUnused(client, migrations);
  await applyPending(client, migrations.slice(0, header.migrations.length));
  for (const table of header.tables) {
    if (!created("TABLE", migrations).includes(table.name)) throw new Error("it has a table that Quizmint does not");
    await pipeline(until(END), client.query(copyFrom(`COPY ${targetOf(client, table)} FROM STDIN`)));
    const sequence = `pg_get_serial_sequence('${table.name}', 'id')`;
    if (table.columns.includes("id"))
      await client.query(
        `SELECT setval(${sequence}, max(id::text::bigint)) FROM ${table.name} WHERE ${sequence} IS NOT NULL`,
      );
  }
  // Only at its end does gzip check its sum.
  if (!(await isOver())) throw new Error("it goes on after its end");
  await applyPending(client, migrations);
  await client.query(`ANALYZE ${created("TABLE", migrations).join()}`);
  return header.madeAt;
}

/** Restores all of a backup into an unused database, or none of it. Gives the time at which it was made. */
export function restoreBackup(client: pg.Client, name: string, open: () => AsyncIterable<Uint8Array>): Promise<string> {
  return whileMigrating(client, () =>
    pipeline(open(), createGunzip(), (source: AsyncIterable<Buffer>) => load(client, source)),
  ).catch((error: unknown) => {
    if (error instanceof QuizmintError || isUnavailable(error)) throw error;
    throw new QuizmintError("invalid-file", `Nothing was restored from ${name}: ${messageOf(error)}.`);
  });
}
