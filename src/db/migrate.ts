// Applies prisma/migrations and records them as Prisma does. Prisma's own CLI would need to download its engine.
import { createHash, randomUUID } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type pg from "pg";
import { QuizmintError } from "../errors.js";
import { packageRoot } from "../package-root.js";

const MIGRATION_LOCK_ID = 0x71756d69;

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
export function migrate(client: pg.Client, folder?: string): Promise<string[]> {
  return withMigrationLock(client, () => applyPendingMigrations(client, readMigrations(folder)));
}

/** Runs `work` in a transaction that holds the lock for migrations. */
export async function withMigrationLock<T>(client: pg.Client, work: () => Promise<T>): Promise<T> {
  await client.query("BEGIN ISOLATION LEVEL READ COMMITTED");
  try {
    await client.query("SELECT pg_advisory_xact_lock($1)", [MIGRATION_LOCK_ID]);
    const result = await work();
    await client.query("COMMIT");
    return result;
  } catch (error) {
    await client.query("ROLLBACK").catch(() => undefined);
    throw error;
  }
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
  await client.query(`
    CREATE TABLE IF NOT EXISTS _prisma_migrations (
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
