import type { Db } from "./client.js";
import { isRetryable } from "./failures.js";
import type { PrismaClient } from "./generated/client.js";

const MAX_ATTEMPTS = 5;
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
