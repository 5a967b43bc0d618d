import type { Db } from "../db/client.js";
import { inTransaction } from "../db/transaction.js";
import { QuizmintError } from "../errors.js";
import { queueIfExamHasRules } from "../issuing/exam-queue.js";
import { issue } from "../issuing/issue.js";
import { loadPapers, type IssuedPaper } from "../ledger/papers.js";
import { loadResponses, lockResponse, recordResponse } from "../marks/responses.js";
import { resultOf, type Result } from "../marks/result.js";
import type { GivenAnswer } from "../scoring/answer.js";
import { enrol, keyOf, recordActivityError, type ActivityContext, type Student } from "./activities.js";
import { fetchRoster } from "./services.js";

/** By the question's place on the paper. */
export type DraftAnswers = Partial<Record<number, GivenAnswer>>;

export interface Attempt {
  sub: string;
  number: number;
  paper: IssuedPaper;
  draft: DraftAnswers;
  responsesBefore: number;
  /** Of the paper's latest response. */
  result: Result | undefined;
  isAnswered: boolean;
}

/** Oldest first. One whose paper is void does not count, and so is left out. */
export async function loadAttempts(db: Db, place: ActivityContext, sub?: string): Promise<Attempt[]> {
  const { bank } = place;
  const rows = await db.attempt.findMany({ where: { ...keyOf(place), sub }, orderBy: { number: "asc" } });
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
          result: response && resultOf(paper, response),
          isAnswered: (response?.number ?? 0) > row.responsesBefore,
        }
      : [];
  });
}

/** Issues a paper to each of these students for whom `needsOne` holds once no other request can get in between. */
async function issueAttempts(
  db: Db,
  place: ActivityContext,
  students: readonly Student[],
  needsOne: (earlier: Attempt[]) => boolean,
): Promise<number> {
  const { bank, activity, platform } = place;
  async function issueToStudents(tx: Db): Promise<number> {
    await tx.$executeRaw`SELECT pg_advisory_xact_lock(${bank.id}::int, ${activity.id}::int)`;
    const sub = students.length === 1 ? students[0]!.sub : undefined;
    const earlier = await loadAttempts(tx, place, sub);
    const due = students.filter((student) => needsOne(earlier.filter((attempt) => attempt.sub === student.sub)));
    if (due.length === 0) return 0;
    const { reply } = await issue(
      tx,
      bank,
      { exam: activity.exam, candidates: due.map(({ candidate }) => candidate) },
      { actor: `${platform.name} (LTI)` },
    );
    await tx.$executeRaw`
      INSERT INTO attempts (bank_id, activity_id, sub, number, position, responses_before, draft)
      SELECT q.bank_id, ${activity.id}, given.sub,
        (SELECT count(*) + 1 FROM attempts a WHERE a.bank_id = q.bank_id AND a.activity_id = ${activity.id} AND a.sub = given.sub), q.position,
        (SELECT count(*) FROM responses r WHERE r.bank_id = q.bank_id AND r.position = q.position), '{}'
      FROM unnest(${due.map((student) => student.sub)}::text[], ${reply.data.map(({ code }) => code)}::text[]) AS given(sub, code)
      JOIN questionnaires q ON q.bank_id = ${bank.id} AND q.code = given.code`;
    if (activity.fault !== null) await recordActivityError(tx, place, null);
    return due.length;
  }
  try {
    return await queueIfExamHasRules(db, bank, activity.exam, () => inTransaction(db, issueToStudents));
  } catch (error) {
    if (error instanceof QuizmintError) await recordActivityError(db, place, error.message);
    throw error;
  }
}

/** Starts the student's attempt after `done` answered ones, unless it has been started or is not allowed. */
export async function startAttempt(db: Db, place: ActivityContext, student: Student, done: number): Promise<void> {
  if (done < place.activity.attempts)
    await issueAttempts(
      db,
      place,
      [student],
      (earlier) => earlier.length === done && (earlier.at(-1)?.isAnswered ?? true),
    );
}

/** Gives each student on the course's roster their first paper, if they have none. */
export async function issueForRoster(db: Db, place: ActivityContext): Promise<{ students: number; issued: number }> {
  const { rosterUrl } = place.activity;
  if (rosterUrl === null)
    throw new QuizmintError("forbidden", "The LMS does not share this course's roster with Quizmint.");
  const students = await enrol(db, place, await fetchRoster(db, place.platform, rosterUrl));
  return {
    students: students.length,
    issued: await issueAttempts(db, place, students, (earlier) => earlier.length === 0),
  };
}

/** Only the answers given change, so that two tabs do not undo each other's. */
export async function saveDraft(
  db: Db,
  place: ActivityContext,
  { sub, number }: Attempt,
  draft: DraftAnswers,
): Promise<void> {
  await db.$executeRaw`
    UPDATE attempts SET draft = draft || ${JSON.stringify(draft)}::jsonb
    WHERE bank_id = ${place.bank.id} AND activity_id = ${place.activity.id} AND sub = ${sub} AND number = ${number}`;
}

/** A second submission of one attempt changes nothing. */
export async function submitAttempt(
  db: Db,
  { bank, platform }: ActivityContext,
  { paper, responsesBefore }: Attempt,
  draft: DraftAnswers,
): Promise<void> {
  await inTransaction(db, async (tx) => {
    const response = await lockResponse(tx, bank, paper);
    if ((response?.number ?? 0) > responsesBefore) return;
    const answers = paper.items.map((_, place) => draft[place] ?? null);
    await recordResponse(tx, bank, paper.view.code, { answers, replace: true }, `${platform.name} (LTI)`);
  });
}
