// Sends the grades that are due. A process leases each for as long as a send can take, so a crash only delays it.
import type { Db } from "../db/client.js";
import { QuizmintError } from "../errors.js";
import { percentOf } from "../marks/gradebook.js";
import type { Result } from "../marks/result.js";
import { getActivityContext, type Student } from "./activities.js";
import { loadAttempts, type Attempt } from "./attempts.js";
import { CALL_MS } from "./platform-requests.js";
import { postScore } from "./services.js";

const AT_ONCE = 5;
const LEASE_MS = 4 * CALL_MS;
const [FIRST_WAIT_MS, LONGEST_WAIT_MS] = [5000, 3_600_000];

export function bestResult(attempts: readonly Attempt[]): Result | undefined {
  return attempts.flatMap(({ result }) => result ?? []).sort((a, b) => percentOf(b) - percentOf(a))[0];
}

/** Without a score, it clears the grade. */
function gradeOf(result: Result | undefined) {
  if (!result) return { activityProgress: "Initialized", gradingProgress: "NotReady" };
  const score = result.maxScore > 0 && { scoreGiven: Math.max(0, result.score), scoreMaximum: result.maxScore };
  return {
    ...score,
    activityProgress: "Completed",
    gradingProgress: result.pending > 0 ? "PendingManual" : "FullyGraded",
  };
}

type Due = Pick<Student, "bankId" | "activityId" | "sub" | "changes" | "tries" | "sent" | "sentAt">;

async function send(db: Db, { bankId, activityId, sub, sent, sentAt }: Due): Promise<string | null> {
  const place = await getActivityContext(db, { bankId, activityId });
  const result = bestResult(await loadAttempts(db, place, sub));
  const grade = gradeOf(result);
  const { lineItem } = place.activity;
  if (lineItem === null || JSON.stringify(grade) === sent || (!result && sentAt === null)) return sent;

  // From here on the LMS may have either grade. Moodle wants each time to be in a later second than the last, and
  // Canvas later than its own last change, so it is the time of sending.
  const timestamp = new Date(Math.max(Date.now(), (sentAt?.getTime() ?? 0) + 1000));
  await db.student.updateMany({ where: { bankId, activityId, sub }, data: { sent: null, sentAt: timestamp } });
  await postScore(db, place.platform, lineItem, {
    userId: sub,
    ...grade,
    timestamp: timestamp.toISOString(),
    submission: result && { submittedAt: result.receivedAt },
  });
  return JSON.stringify(grade);
}

async function sendAndRecord(db: Db, due: Due, now: Date): Promise<void> {
  const { bankId, activityId, sub, changes, tries } = due;
  const where = { bankId, activityId, sub };
  let outcome: Partial<Student>;
  let dueAt: Date | null = null;
  try {
    outcome = { sent: await send(db, due), tries: 0, fault: null };
  } catch (error) {
    if (!(error instanceof QuizmintError)) throw error;
    outcome = { tries: tries + 1, fault: error.message };
    dueAt = new Date(now.getTime() + Math.min(LONGEST_WAIT_MS, FIRST_WAIT_MS * 2 ** tries));
  }
  await db.student.updateMany({ where: { ...where, changes }, data: { dueAt } });
  await db.student.updateMany({ where, data: { ...outcome, leasedUntil: null } });
}

/** Sends a few, and says whether more may be due. */
export async function sendDueGrades(db: Db, now = new Date()): Promise<boolean> {
  const due = await db.$queryRaw<Due[]>`
    WITH picked AS MATERIALIZED (
      SELECT bank_id, activity_id, sub FROM students WHERE due_at <= ${now} AND (leased_until IS NULL OR leased_until < ${now})
      ORDER BY tries, due_at LIMIT ${AT_ONCE} FOR NO KEY UPDATE SKIP LOCKED)
    UPDATE students SET leased_until = ${new Date(now.getTime() + LEASE_MS)} WHERE (bank_id, activity_id, sub) IN (SELECT * FROM picked)
    RETURNING bank_id AS "bankId", activity_id AS "activityId", sub, changes, tries, sent, sent_at AS "sentAt"`;
  const failure = (await Promise.allSettled(due.map((one) => sendAndRecord(db, one, now)))).find(
    (outcome) => outcome.status === "rejected",
  );
  if (failure) throw failure.reason;
  return due.length === AT_ONCE;
}
