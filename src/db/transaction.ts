import type { Db } from "./client.js";
import { isRetryable } from "./failures.js";
import type { PrismaClient } from "./generated/client.js";

const MAX_ATTEMPTS = 5;
const transactions = new WeakSet<Db>();

export const isTransaction = (db: Db) => transactions.has(db);

/** Runs `work` in a transaction, or in the one that `db` already is. It may run again, so it must only touch `tx`. */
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

/** Within a transaction, undoes what `work` did, and lets go of its locks, unless its result is one to keep. */
export async function withSavepoint<T>(tx: Db, work: () => Promise<T>, keeps: (result: T) => boolean): Promise<T> {
  await tx.$executeRaw`SAVEPOINT attempt`;
  const result = await work();
  if (!keeps(result)) await tx.$executeRaw`ROLLBACK TO SAVEPOINT attempt`;
  await tx.$executeRaw`RELEASE SAVEPOINT attempt`;
  return result;
}
