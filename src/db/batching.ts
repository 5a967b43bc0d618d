// Lets requests that arrive at the same time share one round trip to the database.
import { setImmediate } from "node:timers/promises";
import type { Db } from "./client.js";

interface PendingCall<Item, Result> {
  item: Item;
  resolve: (result: Result) => void;
  reject: (error: unknown) => void;
}

/**
 * Returns a function that collects the calls with the same key, and passes them to `runBatch` one batch at a time. A
 * call never joins a batch that has already started, so it sees everything that was committed before the call was made.
 */
export function batchCalls<Item, Result>(
  runBatch: (db: Db, items: Item[]) => Promise<Result[]>,
  maxBatchSize = Infinity,
) {
  const queuesByDb = new WeakMap<Db, Map<string, PendingCall<Item, Result>[]>>();

  async function drain(db: Db, queue: PendingCall<Item, Result>[], onEmpty: () => void): Promise<void> {
    await setImmediate();
    while (queue.length > 0) {
      const batch = queue.splice(0, maxBatchSize);
      try {
        const results = await runBatch(
          db,
          batch.map(({ item }) => item),
        );
        batch.forEach(({ resolve }, position) => resolve(results[position]!));
      } catch (error) {
        for (const { reject } of batch) reject(error);
      }
    }
    onEmpty();
  }

  return (db: Db, key: string, item: Item) =>
    new Promise<Result>((resolve, reject) => {
      const queues = queuesByDb.get(db) ?? new Map<string, PendingCall<Item, Result>[]>();
      queuesByDb.set(db, queues);
      if (!queues.has(key)) void drain(db, queues.set(key, []).get(key)!, () => queues.delete(key));
      queues.get(key)!.push({ item, resolve, reject });
    });
}

/** Wraps a read, so that all the callers who are waiting for the same key share one query. */
export function shareReads<Result>(
  read: (db: Db, key: string) => Promise<Result>,
): (db: Db, key: string) => Promise<Result> {
  const batchedRead = batchCalls<string, Result>(async (db, keys) =>
    new Array<Result>(keys.length).fill(await read(db, keys[0]!)),
  );
  return (db, key) => batchedRead(db, key, key);
}
