import { decrypt, encrypt } from "../encryption.js";
import { QuizmintError } from "../errors.js";
import { quote } from "../wording.js";
import type { Db } from "./client.js";
import { inTransaction } from "./transaction.js";

export const IDEMPOTENCY_DAYS = 7;

export interface IdempotentRequest {
  /** 0 for a request that belongs to no bank. */
  bankId: number;
  caller: string;
  key: string;
  requestHash: string;
  /** Set for an answer that must not be readable in the database. */
  sealWith?: string;
}

/** Records the keys that are new, and gives their requests. It waits for any transaction that holds one of them. */
export async function claimKeys(tx: Db, requests: readonly IdempotentRequest[]): Promise<Set<IdempotentRequest>> {
  if (requests.length === 0) return new Set();
  const nameOf = ({ bankId, caller, key }: IdempotentRequest) => `${bankId} ${caller}\n${key}`;
  const firsts = new Map(requests.toReversed().map((request) => [nameOf(request), request]));
  const rows = Array.from(firsts.values(), ({ sealWith, ...row }) => row);
  // Sorted, so that two groups that share keys wait for each other in the same order.
  const claimed = await tx.$queryRaw<IdempotentRequest[]>`
    INSERT INTO idempotency_keys (bank_id, caller, key, request_hash)
    SELECT * FROM json_to_recordset(${JSON.stringify(rows)}::json) AS claim("bankId" int, caller text, key text, "requestHash" text) ORDER BY 1, 2, 3
    ON CONFLICT DO NOTHING RETURNING bank_id AS "bankId", caller, key`;
  return new Set(claimed.map((row) => firsts.get(nameOf(row))!));
}

export async function storeReplies(tx: Db, answers: readonly (readonly [IdempotentRequest, string])[]): Promise<void> {
  if (answers.length === 0) return;
  const rows = answers.map(([{ sealWith, ...row }, answer]) => ({
    ...row,
    answer: sealWith ? encrypt(answer, sealWith) : answer,
  }));
  // As an upsert, each row is found through the key, whatever the planner makes of the table's size.
  await tx.$executeRaw`
    INSERT INTO idempotency_keys (bank_id, caller, key, request_hash, answer)
    SELECT * FROM json_to_recordset(${JSON.stringify(rows)}::json) AS claim("bankId" int, caller text, key text, "requestHash" text, answer text)
    ON CONFLICT (bank_id, caller, key) DO UPDATE SET answer = excluded.answer`;
}

/**
 * Carries a request out once, and gives every repeat the first answer. The key commits or rolls back with the effect:
 * a repeat waits on the first request's uncommitted row, and a request that failed leaves the key free.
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

/** The reply to the first request with this key. It refuses a request that differs from that first one. */
export async function readStoredReply(db: Db, { requestHash, sealWith, ...id }: IdempotentRequest): Promise<string> {
  const first = await db.idempotencyKey.findUniqueOrThrow({ where: { bankId_caller_key: id } });
  const stored = first.requestHash === requestHash ? first.answer! : undefined;
  const reply = stored && sealWith ? decrypt(stored, sealWith) : stored;
  if (reply !== undefined) return reply;
  throw new QuizmintError(
    "idempotency-key-reused",
    `The Idempotency-Key ${quote(id.key)} was used for another request. Send a new key.`,
  );
}

export async function deleteOldIdempotencyKeys(db: Db, now = new Date()): Promise<void> {
  await db.idempotencyKey.deleteMany({
    where: { createdAt: { lt: new Date(now.getTime() - IDEMPOTENCY_DAYS * 86_400_000) } },
  });
}
