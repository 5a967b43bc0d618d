// Sends pending grades to the LMS. A process leases each grade for the longest time that sending can take. If the
// process crashes, the lease expires and the grade is sent later.
import type { Db } from "../db/client.js";
import { QuizmintError } from "../errors.js";
import { percentOf } from "../marks/gradebook.js";
import type { Result } from "../marks/result.js";
import { getActivityContext, type Student } from "./activities.js";
import { loadAttempts } from "./attempts.js";
import { REQUEST_TIMEOUT_MS } from "./platform-requests.js";
import { postScore } from "./services.js";

const GRADES_PER_BATCH = 5;
const LEASE_MS = 4 * REQUEST_TIMEOUT_MS;
const [FIRST_RETRY_MS, MAX_RETRY_MS] = [5000, 3_600_000];

export function bestResult<Total extends Pick<Result, "score" | "maxScore">>(
  attempts: readonly { result: Total | undefined }[],
): Total | undefined {
  return attempts.flatMap(({ result }) => (result ? [result] : [])).sort((a, b) => percentOf(b) - percentOf(a))[0];
}

/** Converts a result to the fields of an LTI score. Without a result, the fields clear the grade in the LMS. */
function toLtiScore(result: Result | undefined) {
  if (!result) return { activityProgress: "Initialized", gradingProgress: "NotReady" };
  const score = result.maxScore > 0 && { scoreGiven: Math.max(0, result.score), scoreMaximum: result.maxScore };
  return {
    ...score,
    activityProgress: "Completed",
    gradingProgress: result.pending > 0 ? "PendingManual" : "FullyGraded",
  };
}

type DueGrade = Pick<Student, "bankId" | "activityId" | "sub" | "changes" | "tries" | "sent" | "sentAt">;

/** Sends a student's best result if the LMS does not have it yet. Returns the grade that the LMS now has, as JSON. */
async function sendGrade(db: Db, { bankId, activityId, sub, sent, sentAt }: DueGrade): Promise<string | null> {
  const context = await getActivityContext(db, { bankId, activityId });
  const result = bestResult(await loadAttempts(db, context, sub));
  const grade = toLtiScore(result);
  const { lineItem } = context.activity;
  if (lineItem === null || JSON.stringify(grade) === sent || (!result && sentAt === null)) return sent;

  // `sent` is cleared first, because after a failure we cannot know whether the LMS has the old grade or the new one.
  // The timestamp is the time of sending: Canvas requires it to be later than its own last change, and Moodle requires
  // it to be in a later second than the previous timestamp.
  const timestamp = new Date(Math.max(Date.now(), (sentAt?.getTime() ?? 0) + 1000));
  await db.student.updateMany({ where: { bankId, activityId, sub }, data: { sent: null, sentAt: timestamp } });
  await postScore(db, context.platform, lineItem, {
    userId: sub,
    ...grade,
    timestamp: timestamp.toISOString(),
    submission: result && { submittedAt: result.receivedAt },
  });
  return JSON.stringify(grade);
}

async function sendAndRecord(db: Db, due: DueGrade, now: Date): Promise<void> {
  const { bankId, activityId, sub, changes, tries } = due;
  const where = { bankId, activityId, sub };
  let outcome: Partial<Student>;
  let dueAt: Date | null = null;
  try {
    outcome = { sent: await sendGrade(db, due), tries: 0, fault: null };
  } catch (error) {
    if (!(error instanceof QuizmintError)) throw error;
    outcome = { tries: tries + 1, fault: error.message };
    dueAt = new Date(now.getTime() + Math.min(MAX_RETRY_MS, FIRST_RETRY_MS * 2 ** tries));
  }
  // If `changes` has grown, the grade may have changed while it was being sent, so it stays due.
  await db.student.updateMany({ where: { ...where, changes }, data: { dueAt } });
  await db.student.updateMany({ where, data: { ...outcome, leasedUntil: null } });
}

/** Sends one small batch of pending grades. Returns true if more may be waiting. */
export async function sendDueGrades(db: Db, now = new Date()): Promise<boolean> {
  const due = await db.$queryRaw<DueGrade[]>`
    WITH picked AS MATERIALIZED (
      SELECT bank_id, activity_id, sub FROM students WHERE due_at <= ${now} AND (leased_until IS NULL OR leased_until < ${now})
      ORDER BY tries, due_at LIMIT ${GRADES_PER_BATCH} FOR NO KEY UPDATE SKIP LOCKED)
    UPDATE students SET leased_until = ${new Date(now.getTime() + LEASE_MS)} WHERE (bank_id, activity_id, sub) IN (SELECT * FROM picked)
    RETURNING bank_id AS "bankId", activity_id AS "activityId", sub, changes, tries, sent, sent_at AS "sentAt"`;
  const failure = (await Promise.allSettled(due.map((grade) => sendAndRecord(db, grade, now)))).find(
    (outcome) => outcome.status === "rejected",
  );
  if (failure) throw failure.reason;
  return due.length === GRADES_PER_BATCH;
}
