import type { Db } from "../db/client.js";
import { inTransaction } from "../db/transaction.js";
import { QuizmintError } from "../errors.js";
import { queueIfExamHasRules } from "../issuing/exam-queue.js";
import { issue } from "../issuing/issue.js";
import { loadPapers, type IssuedPaper } from "../ledger/papers.js";
import { lockPaper } from "../marks/lock.js";
import { recordResponse } from "../marks/responses.js";
import { buildResult, type Result } from "../marks/result.js";
import { loadResponses, unlessWithdrawn } from "../marks/stored-responses.js";
import { fromCandidateFields } from "../requests/candidate.js";
import type { GivenAnswer } from "../scoring/answer.js";
import { activityKey, recordActivityError, type ActivityContext, type Student } from "./activities.js";
import { listAttempts, type ListedAttempt } from "./attempt-list.js";
import { enrol } from "./enrol.js";
import { fetchRoster } from "./services.js";

/** The answers saved so far, keyed by the question's position on the paper, counted from 0. */
export type DraftAnswers = Partial<Record<number, GivenAnswer>>;

export interface Attempt {
  sub: string;
  number: number;
  paper: IssuedPaper;
  draft: DraftAnswers;
  /** How many responses the paper had when this attempt began. A retake can reuse a paper that was already answered. */
  responsesBefore: number;
  /** The result of the paper's latest response. */
  result: Result | undefined;
  isAnswered: boolean;
}

/** Loads a student's attempts, oldest first. An attempt whose paper is voided does not count, so it is left out. */
export async function loadAttempts(db: Db, context: ActivityContext, sub: string): Promise<Attempt[]> {
  const { bank } = context;
  const rows = await db.attempt.findMany({ where: { ...activityKey(context), sub }, orderBy: { number: "asc" } });
  const entries = await db.questionnaire.findMany({
    where: { bankId: bank.id, position: { in: rows.map(({ position }) => position) }, voidedAt: null },
  });
  const papers = new Map((await loadPapers(db, bank, entries)).map((paper) => [paper.position, paper]));
  const responses = await loadResponses(db, bank, [...papers.values()]);
  return rows.flatMap((row) => {
    const [paper, response] = [papers.get(row.position), responses.get(row.position)];
    return paper
      ? {
          ...row,
          paper,
          draft: row.draft as DraftAnswers,
          result: response && buildResult(paper, response),
          isAnswered: (response?.number ?? 0) > row.responsesBefore,
        }
      : [];
  });
}

/**
 * Issues a paper to each student for whom `needsPaper` returns true. It is called under the activity's lock, so two
 * concurrent requests cannot both issue the same attempt. Returns the number of papers issued.
 */
async function issueAttempts(
  db: Db,
  context: ActivityContext,
  students: readonly Student[],
  needsPaper: (earlier: ListedAttempt[]) => boolean,
): Promise<number> {
  const { bank, activity, platform } = context;
  async function issueToStudents(tx: Db): Promise<number> {
    await tx.$executeRaw`SELECT pg_advisory_xact_lock(${bank.id}::int, ${activity.id}::int)`;
    const sub = students.length === 1 ? students[0]!.sub : undefined;
    const earlier = await listAttempts(tx, context, sub);
    const recipients = students.filter((student) => needsPaper(earlier.get(student.sub) ?? []));
    if (recipients.length === 0) return 0;
    const { reply } = await issue(
      tx,
      bank,
      // Nobody is there to confirm a match by name, and a student must never open a namesake's paper.
      { exam: activity.exam, candidates: recipients.map(fromCandidateFields), matchByName: false },
      { actor: `${platform.name} (LTI)` },
    );
    await tx.$executeRaw`
      INSERT INTO attempts (bank_id, activity_id, sub, number, position, responses_before, draft)
      SELECT q.bank_id, ${activity.id}, given.sub,
        (SELECT count(*) + 1 FROM attempts a WHERE a.bank_id = q.bank_id AND a.activity_id = ${activity.id} AND a.sub = given.sub), q.position,
        (SELECT count(*) FROM responses r WHERE r.bank_id = q.bank_id AND r.position = q.position), '{}'
      FROM unnest(${recipients.map((student) => student.sub)}::text[], ${reply.data.map(({ code }) => code)}::text[]) AS given(sub, code)
      JOIN questionnaires q ON q.bank_id = ${bank.id} AND q.code = given.code`;
    if (activity.fault !== null) await recordActivityError(tx, context, null);
    return recipients.length;
  }
  try {
    return await queueIfExamHasRules(db, bank, activity.exam, () => inTransaction(db, issueToStudents));
  } catch (error) {
    if (error instanceof QuizmintError) await recordActivityError(db, context, error.message);
    throw error;
  }
}

/**
 * Starts the next attempt of a student who has submitted `submittedCount` attempts. It does nothing if that attempt has
 * already started, or if the student has no attempts left.
 */
export async function startAttempt(
  db: Db,
  context: ActivityContext,
  student: Student,
  submittedCount: number,
): Promise<void> {
  if (submittedCount < context.activity.attempts)
    await issueAttempts(
      db,
      context,
      [student],
      (earlier) => earlier.length === submittedCount && (earlier.at(-1)?.isAnswered ?? true),
    );
}

/** Issues a first paper to each student on the course's roster who does not have one yet. */
export async function issueForRoster(db: Db, context: ActivityContext): Promise<{ students: number; issued: number }> {
  const { rosterUrl } = context.activity;
  if (rosterUrl === null)
    throw new QuizmintError(
      "forbidden",
      "The LMS does not share this course's roster (its list of students) with Quizmint. Each student will get " +
        "a paper when they open the activity.",
    );
  const students = await enrol(db, context, await fetchRoster(db, context.platform, rosterUrl));
  return {
    students: students.length,
    issued: await issueAttempts(db, context, students, (earlier) => earlier.length === 0),
  };
}

/** Merges these answers into the saved draft, so that two browser tabs do not overwrite each other's answers. */
export async function saveDraft(
  db: Db,
  context: ActivityContext,
  { sub, number }: Attempt,
  draft: DraftAnswers,
): Promise<void> {
  await db.$executeRaw`
    UPDATE attempts SET draft = draft || ${JSON.stringify(draft)}::jsonb
    WHERE bank_id = ${context.bank.id} AND activity_id = ${context.activity.id} AND sub = ${sub} AND number = ${number}`;
}

/** Records the attempt's answers as a response. Submitting the same attempt again changes nothing. */
export async function submitAttempt(
  db: Db,
  { bank, platform }: ActivityContext,
  { paper, responsesBefore }: Attempt,
  draft: DraftAnswers,
): Promise<void> {
  await inTransaction(db, async (tx) => {
    const response = unlessWithdrawn((await lockPaper(tx, bank, paper.view.code)).latest);
    if ((response?.number ?? 0) > responsesBefore) return;
    const answers = paper.items.map((_, i) => draft[i] ?? null);
    await recordResponse(tx, bank, paper.view.code, { answers, replace: true }, `${platform.name} (LTI)`);
  });
}
