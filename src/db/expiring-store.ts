// A store for short-lived values that all processes share. Its keys are stored as hashes, because most are secrets.
import { hashToken, makeToken } from "../tokens.js";
import type { Db } from "./client.js";

export const MINUTE_MS = 60_000;

/** Creates a store for one kind of value. A value expires `lifetimeMs` after it was last written. */
export function expiringStore<Value extends object>(kind: string, lifetimeMs: number) {
  const idOf = (key: string) => ({ kind, key: hashToken(key) });
  const whereNotExpired = (key: string) => ({ ...idOf(key), expiresAt: { gt: new Date() } });

  async function put(db: Db, key: string, value: Value, bytes?: Uint8Array): Promise<void> {
    const data = { value, bytes: bytes && new Uint8Array(bytes), expiresAt: new Date(Date.now() + lifetimeMs) };
    await db.scratch.upsert({
      where: { kind_key: idOf(key) },
      create: { ...idOf(key), ...data },
      update: data,
      select: { kind: true },
    });
  }

  async function get(db: Db, key: string): Promise<(Value & { bytes: Uint8Array | null }) | undefined> {
    const row = await db.scratch.findFirst({ where: whereNotExpired(key) });
    return row ? { ...(row.value as Value), bytes: row.bytes } : undefined;
  }

  /** Stores a value under a new random token, and returns the token. */
  async function add(db: Db, value: Value, bytes?: Uint8Array): Promise<string> {
    const token = makeToken();
    await put(db, token, value, bytes);
    return token;
  }

  /** Reads a value and deletes it. If several calls use the same key, only one of them gets the value. */
  async function take(db: Db, key: string): Promise<Value | undefined> {
    const [row] = await db.$queryRaw<{ value: Value }[]>`
      DELETE FROM scratch WHERE kind = ${kind} AND key = ${hashToken(key)} AND expires_at > ${new Date()} RETURNING value`;
    return row?.value;
  }

  return { put, get, add, take };
}

/**
 * Counts an attempt, and returns the number of attempts in the current period. A period starts with its first attempt.
 */
export async function countAttempt(db: Db, key: string, periodMs: number): Promise<number> {
  const now = new Date();
  const [{ count }] = await db.$queryRaw<[{ count: number }]>`
    INSERT INTO scratch AS s (kind, key, value, expires_at) VALUES ('attempts', ${hashToken(key)}, '1', ${new Date(now.getTime() + periodMs)})
    ON CONFLICT (kind, key) DO UPDATE SET
      value = to_jsonb(CASE WHEN s.expires_at > ${now} THEN s.value::int + 1 ELSE 1 END),
      expires_at = CASE WHEN s.expires_at > ${now} THEN s.expires_at ELSE excluded.expires_at END
    RETURNING value::int AS count`;
  return count;
}

/** Removes the last attempt from the count, or resets the count to 0. */
export async function resetAttempts(db: Db, key: string, which: "last" | "all"): Promise<void> {
  await db.$executeRaw`
    UPDATE scratch SET value = to_jsonb(CASE WHEN ${which} = 'all' THEN 0 ELSE value::int - 1 END)
    WHERE kind = 'attempts' AND key = ${hashToken(key)}`;
}

export async function deleteExpired(db: Db): Promise<void> {
  const where = { expiresAt: { lt: new Date() } };
  await db.scratch.deleteMany({ where });
  await db.session.deleteMany({ where });
}
