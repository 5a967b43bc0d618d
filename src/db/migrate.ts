// Applies prisma/migrations and records them as Prisma does. Prisma's own CLI would need to download its engine.
import { createHash, randomUUID } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import pg from "pg";
import { messageOf, QuizmintError, systemErrorCode } from "../errors.js";
import { packageRoot } from "../package-root.js";
import { createSchemaIfMissing, setPathSql } from "./schema.js";

const MIGRATION_LOCK_ID = 0x71756d69;

const INSUFFICIENT_PRIVILEGE = "42501";
const NO_USABLE_SCHEMA = "3F000";
const READ_ONLY = "25006";
const DUPLICATE_TABLE = "42P07";

export type Migration = ReturnType<typeof readMigrations>[number];

export function readMigrations(folder = join(packageRoot, "prisma", "migrations")) {
  const names = readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? [entry.name] : [],
  );
  return names.sort().map((name) => {
    const sql = readFileSync(join(folder, name, "migration.sql"), "utf8");
    return { name, sql, checksum: createHash("sha256").update(sql).digest("hex") };
  });
}

/**
 * Applies all pending migrations or none, and returns their names. Processes that start together wait for each other.
 */
export function migrate(client: pg.Client, folder?: string, schema = "public"): Promise<string[]> {
  return withMigrationLock(client, schema, () => applyPendingMigrations(client, readMigrations(folder)));
}

/** Runs `work` on a schema, in a transaction that holds the lock for migrations. */
export async function withMigrationLock<T>(client: pg.Client, schema: string, work: () => Promise<T>): Promise<T> {
  await client.query(`BEGIN ISOLATION LEVEL READ COMMITTED; ${setPathSql(schema, "LOCAL")}`);
  try {
    await client.query("SELECT pg_advisory_xact_lock($1)", [MIGRATION_LOCK_ID]);
    await createSchemaIfMissing(client, schema);
    const result = await work();
    await client.query("COMMIT");
    return result;
  } catch (error) {
    await client.query("ROLLBACK").catch(() => undefined);
    throw (await explainRefusal(client, schema, error)) ?? error;
  }
}

/** Explains the failures that the database's admin can repair. */
async function explainRefusal(client: pg.Client, schema: string, error: unknown): Promise<QuizmintError | undefined> {
  const code = systemErrorCode(error);
  const name = pg.escapeIdentifier(schema);
  const refuse = (message: string) => new QuizmintError("invalid-setting", message);
  if (code === READ_ONLY)
    return refuse(`The database is read-only: ${messageOf(error)}. Set DATABASE_URL to the primary server.`);
  if (code === DUPLICATE_TABLE)
    return refuse(
      `Another program uses the schema ${name}: ${messageOf(error)}. Give Quizmint a database of its own, or add schema=quizmint to DATABASE_URL.`,
    );
  if (code !== INSUFFICIENT_PRIVILEGE && code !== NO_USABLE_SCHEMA) return undefined;
  const { rows } = await client.query<{ role: string; mayCreate: boolean | null }>(
    `SELECT quote_ident(current_user) AS role, (SELECT has_schema_privilege(oid, 'USAGE') AND has_schema_privilege(oid, 'CREATE')
     FROM pg_namespace WHERE nspname = $1) AS "mayCreate"`,
    [schema],
  );
  const { role, mayCreate } = rows[0]!;
  if (mayCreate)
    return refuse(
      `The database role ${role} does not own Quizmint's tables in the schema ${name}: ${messageOf(error)}. Connect as the role that owns them.`,
    );
  const remedy =
    mayCreate === null
      ? `CREATE SCHEMA ${name} AUTHORIZATION ${role};`
      : `GRANT USAGE, CREATE ON SCHEMA ${name} TO ${role};`;
  return refuse(
    `The database role ${role} cannot create tables in the schema ${name}: ${messageOf(error)}. Ask the database's admin to run: ${remedy}`,
  );
}

export async function applyPendingMigrations(client: pg.Client, migrations: readonly Migration[]): Promise<string[]> {
  const applied = await readAppliedChecksums(client);
  for (const [name, checksum] of applied) {
    const known = migrations.find((migration) => migration.name === name);
    if (known?.checksum === checksum) continue;
    throw new QuizmintError(
      "invalid-setting",
      known
        ? `The migration ${name} differs from the one that was applied to this database. Its file may have been changed, so install Quizmint again.`
        : `This database has the unknown migration ${name}, so a newer version of Quizmint or another program has used it. ` +
            `Upgrade Quizmint, or give it a database of its own.`,
    );
  }
  const pending = migrations.filter(({ name }) => !applied.has(name));
  for (const { name, sql, checksum } of pending) {
    await client.query(sql);
    await client.query(
      `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
       VALUES ($1, $2, $3, clock_timestamp(), 1)`,
      [randomUUID(), checksum, name],
    );
  }
  return pending.map(({ name }) => name);
}

async function readAppliedChecksums(client: pg.Client): Promise<Map<string, string>> {
  // IF NOT EXISTS would need the right to create tables even when there is nothing to migrate.
  const { rowCount } = await client.query("SELECT WHERE to_regclass('_prisma_migrations') IS NULL");
  if (rowCount)
    await client.query(`
    CREATE TABLE _prisma_migrations (
      id                  VARCHAR(36) PRIMARY KEY,
      checksum            VARCHAR(64) NOT NULL,
      finished_at         TIMESTAMPTZ,
      migration_name      VARCHAR(255) NOT NULL,
      logs                TEXT,
      rolled_back_at      TIMESTAMPTZ,
      started_at          TIMESTAMPTZ NOT NULL DEFAULT now(),
      applied_steps_count INTEGER NOT NULL DEFAULT 0
    )`);
  const { rows } = await client.query<{ migration_name: string; checksum: string }>(
    "SELECT migration_name, checksum FROM _prisma_migrations WHERE finished_at IS NOT NULL AND rolled_back_at IS NULL",
  );
  return new Map(rows.map((row) => [row.migration_name, row.checksum]));
}
