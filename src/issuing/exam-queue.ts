// A search holds a database connection, and so does a request that waits for an exam's lock. Such requests wait here
// instead, so that the other connections stay free for everything else.
import pLimit, { type LimitFunction } from "p-limit";
import { hasRules } from "../assembly/exam-rules.js";
import type { Bank } from "../banks/banks.js";
import { POOL_SIZE, type Db } from "../db/client.js";
import { getExam } from "../exams/exams.js";

const searches = pLimit(POOL_SIZE - 4);
const queues = new Map<string, { limit: LimitFunction; length: number }>();

/** Runs `work` at once or, if the exam has rules, when this process has no other request for that exam under way. */
export async function inExamQueue<T>(db: Db, bank: Bank, exam: string | undefined, work: () => Promise<T>): Promise<T> {
  if (exam === undefined || !hasRules(await getExam(db, bank, exam))) return work();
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
