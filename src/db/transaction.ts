import { QuizmintError } from "../errors.js";
import { LIMITS } from "../limits.js";
import type { Db } from "./client.js";
import { isRetryable, isTransactionExpired } from "./failures.js";
import type { PrismaClient } from "./generated/client.js";

const MAX_ATTEMPTS = 5;
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;
const transactions = new WeakSet<Db>();

export const isTransaction = (db: Db) => transactions.has(db);

/**
 * Runs `work` in a new transaction, or in `db` itself if that is already a transaction. After a deadlock or a similar
 * failure `work` runs again, so it must have no effects outside `tx`.
 */
export async function inTransaction<T>(db: Db, work: (tx: Db) => Promise<T>): Promise<T> {
  if (isTransaction(db)) return work(db);
  for (let attempt = 1; ; attempt++) {
    try {
      return await (db as PrismaClient).$transaction((tx) => {
        transactions.add(tx);
        return work(tx);
      });
    } catch (error) {
      if (isTransactionExpired(error))
        throw new QuizmintError(
          "limit-exceeded",
          `This change took more than ${LIMITS.transactionMinutes} minutes, so it was taken back. Split it into smaller parts.`,
        );
      if (attempt === MAX_ATTEMPTS || !isRetryable(error)) throw error;
    }
  }
}

/**
 * Runs `work` inside a transaction. Unless `shouldKeep` accepts the result, its changes and its locks are rolled back.
 */
export async function withSavepoint<T>(tx: Db, work: () => Promise<T>, shouldKeep: (result: T) => boolean): Promise<T> {
  await tx.$executeRaw`SAVEPOINT attempt`;
  const result = await work();
  if (!shouldKeep(result)) await tx.$executeRaw`ROLLBACK TO SAVEPOINT attempt`;
  await tx.$executeRaw`RELEASE SAVEPOINT attempt`;
  return result;
}

/**
 * Holds advisory locks while `work` runs its own transactions. The locks belong to a transaction on another connection,
 * because a session's locks do not work behind a pooler. `work` never runs twice.
 */
export function withAdvisoryLocks<T>(
  db: Db,
  lockClass: number,
  keys: readonly number[],
  work: () => Promise<T>,
): Promise<T> {
  async function lockAndWork(tx: Db): Promise<T> {
    await tx.$executeRaw`SET LOCAL idle_in_transaction_session_timeout = 0`;
    // Sorted, so that two callers cannot wait for each other.
    for (const key of keys.toSorted((a, b) => a - b))
      await tx.$executeRaw`SELECT pg_advisory_xact_lock(${lockClass}::int, ${key}::int)`;
    return work();
  }
  return (db as PrismaClient).$transaction(lockAndWork, { timeout: LONGEST_TIMEOUT_MS });
}

/**
 * Call this before a transaction adds many rows with a foreign key. A connection keeps its plan for checking a foreign
 * key, and a plan that was made while the table was tiny reads the whole table for each row.
 */
export async function forgetCachedPlans(tx: Db): Promise<void> {
  await tx.$executeRaw`DISCARD PLANS`;
}
