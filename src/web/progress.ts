// A browser names its long work with a token, and asks after it, perhaps of another process.
import type { User } from "../access/users.js";
import type { Db } from "../db/client.js";
import { expiringStore, MINUTE_MS } from "../db/expiring-store.js";

const EVERY_MS = 400;
const progresses = expiringStore<{ done?: number; total?: number; isOver?: true }>("progress", 10 * MINUTE_MS);

export function trackProgress(db: Db, user: User | undefined, token: string | undefined) {
  let next = performance.now() + EVERY_MS;
  let writing: Promise<void> = Promise.resolve();
  function write(value: Parameters<typeof progresses.put>[2]): void {
    // Work must not fail, or wait, for the sake of its progress bar.
    if (user && token)
      writing = writing.then(() => progresses.put(db, `${user.id} ${token}`, value)).catch(() => undefined);
  }
  return {
    onProgress: (done: number, total: number) => {
      if (performance.now() < next) return;
      next = performance.now() + EVERY_MS;
      write({ done, total });
    },
    end: () => write({ isOver: true }),
  };
}

export const readProgress = (db: Db, user: User, token: string) => progresses.get(db, `${user.id} ${token}`);
