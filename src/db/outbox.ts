// Queues grades to be sent to the LMS, in the same transaction that may have changed them. The job that sends them
// checks whether a grade really changed.
import type { Db } from "./client.js";
import { toArrayLiteral } from "./parameters.js";

export async function queueGradesOfPapers(tx: Db, bankId: number, positions: readonly bigint[]): Promise<void> {
  if (positions.length === 0) return;
  await tx.$executeRaw`
    UPDATE students SET changes = changes + 1, due_at = ${new Date()}, tries = 0
    WHERE bank_id = ${bankId} AND (activity_id, sub) IN (
      SELECT activity_id, sub FROM attempts WHERE bank_id = ${bankId} AND position = ANY(${toArrayLiteral(positions)}::bigint[]))`;
}

/** Queues every grade of an activity again, even the grades that the LMS should already have. */
export async function queueAllGrades(db: Db, where: { bankId: number; activityId: number }): Promise<void> {
  await db.student.updateMany({ where, data: { changes: { increment: 1 }, dueAt: new Date(), tries: 0, sent: null } });
}

/** Counts the grades that wait to be sent, in the given banks or else in all banks. */
export function countDueGrades(db: Db, bankIds?: number[]): Promise<number> {
  return db.student.count({ where: { dueAt: { not: null }, ...(bankIds && { bankId: { in: bankIds } }) } });
}
