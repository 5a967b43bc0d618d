import { decrypt, encrypt } from "../encryption.js";
import { QuizmintError } from "../errors.js";
import { quote } from "../wording.js";
import type { Db } from "./client.js";
import { inTransaction } from "./transaction.js";

export const IDEMPOTENCY_DAYS = 7;

export interface IdempotentRequest {
  /** The bank's id, or 0 for a request that belongs to no bank. */
  bankId: number;
  caller: string;
  key: string;
  requestHash: string;
  /** A secret to encrypt the stored reply with. It is set when the reply must not be readable in the database. */
  encryptWith?: string;
}

/**
 * Records the keys that are new, and returns their requests. If another transaction has claimed one of the keys, this
 * waits for that transaction to end.
 */
export async function claimKeys(tx: Db, requests: readonly IdempotentRequest[]): Promise<Set<IdempotentRequest>> {
  if (requests.length === 0) return new Set();
  const identify = ({ bankId, caller, key }: IdempotentRequest) => `${bankId} ${caller}\n${key}`;
  const firstRequests = new Map(requests.toReversed().map((request) => [identify(request), request]));
  const rows = Array.from(firstRequests.values(), ({ encryptWith, ...row }) => row);
  // The rows are sorted, so that two batches that share keys lock them in the same order and cannot deadlock.
  const claimed = await tx.$queryRaw<IdempotentRequest[]>`
    INSERT INTO idempotency_keys (bank_id, caller, key, request_hash)
    SELECT * FROM json_to_recordset(${JSON.stringify(rows)}::json) AS claim("bankId" int, caller text, key text, "requestHash" text) ORDER BY 1, 2, 3
    ON CONFLICT DO NOTHING RETURNING bank_id AS "bankId", caller, key`;
  return new Set(claimed.map((row) => firstRequests.get(identify(row))!));
}

export async function storeReplies(tx: Db, replies: readonly (readonly [IdempotentRequest, string])[]): Promise<void> {
  if (replies.length === 0) return;
  const rows = replies.map(([{ encryptWith, ...row }, answer]) => ({
    ...row,
    answer: encryptWith ? encrypt(answer, encryptWith) : answer,
  }));
  // An upsert finds each row through the primary key. An UPDATE could scan the table if the planner misjudges its size.
  await tx.$executeRaw`
    INSERT INTO idempotency_keys (bank_id, caller, key, request_hash, answer)
    SELECT * FROM json_to_recordset(${JSON.stringify(rows)}::json) AS claim("bankId" int, caller text, key text, "requestHash" text, answer text)
    ON CONFLICT (bank_id, caller, key) DO UPDATE SET answer = excluded.answer`;
}

/**
 * Runs a request once, and gives every repeat of it the first reply. The key is committed or rolled back together with
 * the request's changes. So a repeat waits until the first request ends, and the key of a failed request can be used
 * again.
 */
export async function runOnce(
  db: Db,
  request: IdempotentRequest,
  work: (tx: Db) => Promise<string>,
): Promise<{ answer: string; replayed: boolean }> {
  return inTransaction(db, async (tx) => {
    if ((await claimKeys(tx, [request])).size === 0)
      return { answer: await readStoredReply(tx, request), replayed: true };
    const answer = await work(tx);
    await storeReplies(tx, [[request, answer]]);
    return { answer, replayed: false };
  });
}

/** Returns the reply to the first request with this key. Throws if the new request differs from the first one. */
export async function readStoredReply(db: Db, { requestHash, encryptWith, ...id }: IdempotentRequest): Promise<string> {
  const first = await db.idempotencyKey.findUniqueOrThrow({ where: { bankId_caller_key: id } });
  const stored = first.requestHash === requestHash ? first.answer! : undefined;
  const reply = stored && encryptWith ? decrypt(stored, encryptWith) : stored;
  if (reply !== undefined) return reply;
  throw new QuizmintError(
    "idempotency-key-reused",
    `The Idempotency-Key ${quote(id.key)} was already used for a different request. Send this request with a new key.`,
  );
}

export async function deleteOldIdempotencyKeys(db: Db, now = new Date()): Promise<void> {
  await db.idempotencyKey.deleteMany({
    where: { createdAt: { lt: new Date(now.getTime() - IDEMPOTENCY_DAYS * 86_400_000) } },
  });
}
