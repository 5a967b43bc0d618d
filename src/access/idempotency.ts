import type { Db } from "../db/client.js";
import { inTransaction } from "../db/transaction.js";
import { QuizmintError } from "../errors.js";
import { quote } from "../wording.js";
import { seal, unseal } from "./seal.js";

export const IDEMPOTENCY_DAYS = 7;

export interface KeyedRequest {
  /** 0 for a request that belongs to no bank. */
  bankId: number;
  caller: string;
  key: string;
  requestHash: string;
  /** Set for an answer that must not be readable in the database. */
  sealWith?: string;
}

/**
 * Carries a request out once, and gives every repeat the first answer. The key commits or rolls back with the effect:
 * a repeat waits on the first request's uncommitted row, and a request that failed leaves the key free.
 */
export async function carryOutOnce(
  db: Db,
  { requestHash, sealWith, ...id }: KeyedRequest,
  work: (tx: Db) => Promise<string>,
): Promise<{ answer: string; replayed: boolean }> {
  return inTransaction(db, async (tx) => {
    const { count } = await tx.idempotencyKey.createMany({ data: { ...id, requestHash }, skipDuplicates: true });
    if (count === 1) {
      const answer = await work(tx);
      await tx.idempotencyKey.updateMany({ where: id, data: { answer: sealWith ? seal(answer, sealWith) : answer } });
      return { answer, replayed: false };
    }
    const first = await tx.idempotencyKey.findUniqueOrThrow({ where: { bankId_caller_key: id } });
    const stored = first.requestHash === requestHash ? first.answer! : undefined;
    const answer = stored && sealWith ? unseal(stored, sealWith) : stored;
    if (answer !== undefined) return { answer, replayed: true };
    throw new QuizmintError(
      "idempotency-key-reused",
      `The Idempotency-Key ${quote(id.key)} was used for another request. Send a new key.`,
    );
  });
}

export async function forgetOldRequests(db: Db, now = new Date()): Promise<void> {
  await db.idempotencyKey.deleteMany({
    where: { createdAt: { lt: new Date(now.getTime() - IDEMPOTENCY_DAYS * 86_400_000) } },
  });
}
