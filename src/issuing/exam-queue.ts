// A search holds a database connection, and so does a request that waits for an exam's lock. Requests wait in this
// in-memory queue instead, so that the other connections stay free for other work.
import pLimit, { type LimitFunction } from "p-limit";
import { hasRules } from "../assembly/exam-rules.js";
import type { Bank } from "../banks/banks.js";
import { POOL_SIZE, type Db } from "../db/client.js";
import { isTransaction } from "../db/transaction.js";
import { getExam } from "../exams/exams.js";

const limitSearches = pLimit(POOL_SIZE - 4);
const queues = new Map<string, { limit: LimitFunction; length: number }>();

/**
 * Runs `work` in the exam's queue if the exam has rules, and at once if not. It is for callers that open their own
 * transaction.
 */
export async function queueIfExamHasRules<T>(
  db: Db,
  bank: Bank,
  exam: string | undefined,
  work: () => Promise<T>,
): Promise<T> {
  return exam !== undefined && hasRules(await getExam(db, bank, exam)) ? runInExamQueue(db, bank, exam, work) : work();
}

/** Runs `work` when no other request for this exam is running in this process. */
export async function runInExamQueue<T>(db: Db, bank: Bank, exam: string, work: () => Promise<T>): Promise<T> {
  // A transaction already has its connection. Its caller may also be at the front of this queue, and would wait for
  // itself.
  if (isTransaction(db)) return work();
  const key = `${bank.id} ${exam}`;
  const queue = queues.get(key) ?? { limit: pLimit(1), length: 0 };
  queues.set(key, queue);
  queue.length++;
  try {
    return await queue.limit(() => limitSearches(work));
  } finally {
    if (--queue.length === 0) queues.delete(key);
  }
}
