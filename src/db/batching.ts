// Lets requests that come together share one trip to the database.
import { setImmediate } from "node:timers/promises";
import type { Db } from "./client.js";

interface Waiting<Item, Result> {
  item: Item;
  resolve: (result: Result) => void;
  reject: (error: unknown) => void;
}

/**
 * Gives a function whose calls with one key are served together, one group at a time. A call never joins a group that
 * has started, so it sees everything that was committed before it was made.
 */
export function batchCalls<Item, Result>(serve: (db: Db, items: Item[]) => Promise<Result[]>, most = Infinity) {
  const queuesOf = new WeakMap<Db, Map<string, Waiting<Item, Result>[]>>();

  async function drain(db: Db, queue: Waiting<Item, Result>[], end: () => void): Promise<void> {
    await setImmediate();
    while (queue.length > 0) {
      const group = queue.splice(0, most);
      try {
        const results = await serve(
          db,
          group.map(({ item }) => item),
        );
        group.forEach(({ resolve }, place) => resolve(results[place]!));
      } catch (error) {
        for (const { reject } of group) reject(error);
      }
    }
    end();
  }

  return (db: Db, key: string, item: Item) =>
    new Promise<Result>((resolve, reject) => {
      const queues = queuesOf.get(db) ?? new Map<string, Waiting<Item, Result>[]>();
      queuesOf.set(db, queues);
      if (!queues.has(key)) void drain(db, queues.set(key, []).get(key)!, () => queues.delete(key));
      queues.get(key)!.push({ item, resolve, reject });
    });
}

/** A read that all who wait for the same key share. */
export function shareReads<Result>(
  read: (db: Db, key: string) => Promise<Result>,
): (db: Db, key: string) => Promise<Result> {
  const gather = batchCalls<string, Result>(async (db, keys) =>
    new Array<Result>(keys.length).fill(await read(db, keys[0]!)),
  );
  return (db, key) => gather(db, key, key);
}
