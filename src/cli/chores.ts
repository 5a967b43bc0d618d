// What a server does beside its requests. Any number of processes may do it at once.
import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import { forgetOldRequests } from "../access/idempotency.js";
import { forgetExpired } from "../access/scratch.js";
import type { Db } from "../db/client.js";
import { messageOf } from "../errors.js";
import { sendDueGrades } from "../lms/grades.js";

/** One that gives true has more to do, and runs again at once. */
const CHORES: [everyMs: number, work: (db: Db) => Promise<unknown>][] = [
  [1000, (db) => sendDueGrades(db)],
  [600_000, forgetExpired],
  [600_000, (db) => forgetOldRequests(db)],
];

/** Gives a function that stops them, and waits for those under way. */
export function startChores(db: Db, log: Logger): () => Promise<void> {
  const stopping = new AbortController();
  const { signal } = stopping;
  const loops = CHORES.map(async ([everyMs, work]) => {
    for (let hasMore = false; await sleep(hasMore ? 0 : everyMs, true, { signal }).catch(() => false);) {
      hasMore =
        (await work(db).catch((error: unknown) => log.warn({ cause: messageOf(error) }, "a chore failed"))) === true;
    }
  });
  return async () => {
    stopping.abort();
    await Promise.all(loops);
  };
}
