// A browser sends a random token with a slow request, and polls for progress with that token. Progress is stored in the
// database, because another process may answer the poll.
import type { User } from "../access/users.js";
import type { Db } from "../db/client.js";
import { expiringStore, MINUTE_MS } from "../db/expiring-store.js";

const UPDATE_INTERVAL_MS = 400;
const progressStore = expiringStore<{ done?: number; total?: number; isOver?: true }>("progress", 10 * MINUTE_MS);

export function trackProgress(db: Db, user: User | undefined, token: string | undefined) {
  let nextUpdateAt = performance.now() + UPDATE_INTERVAL_MS;
  let pendingWrite: Promise<void> = Promise.resolve();
  function write(value: Parameters<typeof progressStore.put>[2]): void {
    // The write is not awaited and its errors are ignored, so that a progress bar never delays or fails the work.
    if (user && token)
      pendingWrite = pendingWrite
        .then(() => progressStore.put(db, `${user.id} ${token}`, value))
        .catch(() => undefined);
  }
  return {
    onProgress: (done: number, total: number) => {
      if (performance.now() < nextUpdateAt) return;
      nextUpdateAt = performance.now() + UPDATE_INTERVAL_MS;
      write({ done, total });
    },
    end: () => write({ isOver: true }),
  };
}

export const readProgress = (db: Db, user: User, token: string) => progressStore.get(db, `${user.id} ${token}`);
