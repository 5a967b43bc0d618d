// Short-lived values that any process may need next. Keys are stored hashed, since most are secrets.
import { hashToken, makeToken } from "../tokens.js";
import type { Db } from "./client.js";

export const MINUTE_MS = 60_000;

/** One kind of value, which lasts for `lifeMs` after it was last put. */
export function expiringStore<Value extends object>(kind: string, lifeMs: number) {
  const idOf = (key: string) => ({ kind, key: hashToken(key) });
  const live = (key: string) => ({ ...idOf(key), expiresAt: { gt: new Date() } });

  async function put(db: Db, key: string, value: Value, bytes?: Uint8Array): Promise<void> {
    const data = { value, bytes: bytes && new Uint8Array(bytes), expiresAt: new Date(Date.now() + lifeMs) };
    await db.scratch.upsert({
      where: { kind_key: idOf(key) },
      create: { ...idOf(key), ...data },
      update: data,
      select: { kind: true },
    });
  }

  async function get(db: Db, key: string): Promise<(Value & { bytes: Uint8Array | null }) | undefined> {
    const row = await db.scratch.findFirst({ where: live(key) });
    return row ? { ...(row.value as Value), bytes: row.bytes } : undefined;
  }

  /** Stores a value under a new token, and gives the token. */
  async function add(db: Db, value: Value, bytes?: Uint8Array): Promise<string> {
    const token = makeToken();
    await put(db, token, value, bytes);
    return token;
  }

  /** Of several calls with one key, only one gets the value. */
  async function take(db: Db, key: string): Promise<Value | undefined> {
    const [row] = await db.$queryRaw<{ value: Value }[]>`
      DELETE FROM scratch WHERE kind = ${kind} AND key = ${hashToken(key)} AND expires_at > ${new Date()} RETURNING value`;
    return row?.value;
  }

  return { put, get, add, take };
}

/** Counts an attempt, and gives the number since the first of this period. */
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

/** Takes back the attempt that was counted last, or all of them. */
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
