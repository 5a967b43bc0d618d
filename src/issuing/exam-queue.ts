// A search holds a database connection, and so does a request that waits for an exam's lock. Such requests wait here
// instead, so that the other connections stay free for everything else.
import pLimit, { type LimitFunction } from "p-limit";
import { hasRules } from "../assembly/exam-rules.js";
import type { Bank } from "../banks/banks.js";
import { POOL_SIZE, type Db } from "../db/client.js";
import { isTransaction } from "../db/transaction.js";
import { getExam } from "../exams/exams.js";

const searches = pLimit(POOL_SIZE - 4);
const queues = new Map<string, { limit: LimitFunction; length: number }>();

/** For a caller that opens its own transaction: it waits in the exam's queue if the exam has rules. */
export async function queueIfExamHasRules<T>(
  db: Db,
  bank: Bank,
  exam: string | undefined,
  work: () => Promise<T>,
): Promise<T> {
  return exam !== undefined && hasRules(await getExam(db, bank, exam)) ? examQueue(db, bank, exam, work) : work();
}

/** Runs `work` when this process has no other request for the exam under way. */
export async function examQueue<T>(db: Db, bank: Bank, exam: string, work: () => Promise<T>): Promise<T> {
  // A transaction has its connection already, and its caller may hold the place in the queue.
  if (isTransaction(db)) return work();
  const key = `${bank.id} ${exam}`;
  const queue = queues.get(key) ?? { limit: pLimit(1), length: 0 };
  queues.set(key, queue);
  queue.length++;
  try {
    return await queue.limit(() => searches(work));
  } finally {
    if (--queue.length === 0) queues.delete(key);
  }
}
