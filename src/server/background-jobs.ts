// What a server does beside its requests. Any number of processes may do it at once.
import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import { deleteExpired } from "../db/expiring-store.js";
import { deleteOldIdempotencyKeys } from "../db/idempotency.js";
import type { Database } from "../db/open.js";
import { messageOf } from "../errors.js";
import { advancePostings } from "../ledger/postings.js";
import { sendDueGrades } from "../lti/grades.js";

/** Gives a function that stops them, and waits for those under way. */
export function startBackgroundJobs({ db, revive }: Database, log: Logger): () => Promise<void> {
  // One that gives true has more to do, and runs again at once.
  const chores: [everyMs: number, work: () => Promise<unknown>][] = [
    [1000, revive],
    [1000, () => sendDueGrades(db)],
    [5000, () => advancePostings(db)],
    [600_000, () => deleteExpired(db)],
    [600_000, () => deleteOldIdempotencyKeys(db)],
  ];
  const stopping = new AbortController();
  const { signal } = stopping;
  const loops = chores.map(async ([everyMs, work]) => {
    for (let hasMore = false; await sleep(hasMore ? 0 : everyMs, true, { signal }).catch(() => false);) {
      hasMore =
        (await work().catch((error: unknown) => log.warn({ cause: messageOf(error) }, "a chore failed"))) === true;
    }
  });
  return async () => {
    stopping.abort();
    await Promise.all(loops);
  };
}
