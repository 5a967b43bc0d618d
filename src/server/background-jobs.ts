// The jobs that a server runs in the background. Any number of processes can safely run them at the same time.
import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import { deleteExpired } from "../db/expiring-store.js";
import { deleteOldIdempotencyKeys } from "../db/idempotency.js";
import type { Database } from "../db/open.js";
import { messageOf } from "../errors.js";
import { updatePostings } from "../ledger/postings.js";
import { sendDueGrades } from "../lti/grades.js";

/** Starts the jobs. Returns a function that stops them, and waits for any job that is running. */
export function startBackgroundJobs({ db, revive }: Database, log: Logger): () => Promise<void> {
  // A job that returns true has more work to do, and runs again without waiting.
  const jobs: [everyMs: number, work: () => Promise<unknown>][] = [
    [1000, revive],
    [1000, () => sendDueGrades(db)],
    [5000, () => updatePostings(db)],
    [600_000, () => deleteExpired(db)],
    [600_000, () => deleteOldIdempotencyKeys(db)],
  ];
  const stopping = new AbortController();
  const { signal } = stopping;
  const loops = jobs.map(async ([intervalMs, work]) => {
    for (let hasMore = false; await sleep(hasMore ? 0 : intervalMs, true, { signal }).catch(() => false);) {
      hasMore =
        (await work().catch((error: unknown) => log.warn({ cause: messageOf(error) }, "a background job failed"))) ===
        true;
    }
  });
  return async () => {
    stopping.abort();
    await Promise.all(loops);
  };
}
