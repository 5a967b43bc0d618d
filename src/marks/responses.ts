import { z } from "zod";
import { refuseIfArchived, type Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import type { Prisma, Response as Row } from "../db/generated/client.js";
import { queueGradesOfPapers } from "../db/outbox.js";
import { toArrayLiteral } from "../db/parameters.js";
import { inTransaction } from "../db/transaction.js";
import { QuizmintError } from "../errors.js";
import type { IssuedPaper } from "../ledger/papers.js";
import { getPaper } from "../ledger/questionnaire.js";
import { LIMITS } from "../limits.js";
import { phrase, setOption, type Message } from "../messages.js";
import { answerSchema, InvalidAnswer, readAnswer, type GivenAnswer, type StoredAnswer } from "../scoring/answer.js";
import { invalidFieldsError, type FieldError } from "../validation.js";
import { plural, quote } from "../wording.js";
import { buildResult, type HandMarks, type Result } from "./result.js";

export const responseSchema = z.strictObject({
  answers: z
    .array(answerSchema)
    .max(LIMITS.questionsPerQuestionnaire)
    .describe("One for each question, in presented order."),
  replace: z.boolean().optional().describe("Takes the place of an earlier response, which stays on record."),
});

export const handMarkSchema = z.strictObject({
  points: z.number().min(0).nullable().describe("Null takes the mark back."),
});

/** The answers as they are stored, or what is wrong with them. Each error's field is the question's number. */
export function readAnswers(
  { items }: IssuedPaper,
  given: readonly GivenAnswer[],
): { answers: StoredAnswer[]; errors: FieldError[] } {
  if (given.length !== items.length) {
    return {
      answers: [],
      errors: [
        {
          field: "the response",
          message: `has ${plural(given.length, "answer")}, but the paper has ${plural(items.length, "question")}`,
        },
      ],
    };
  }
  const errors: FieldError[] = [];
  const answers = items.map(({ question }, place) => {
    try {
      return readAnswer(question, given[place]!);
    } catch (error) {
      if (!(error instanceof InvalidAnswer)) throw error;
      errors.push({ field: `answer ${place + 1}`, message: error.message });
      return null;
    }
  });
  return { answers, errors };
}

/** A withdrawal is on record as a response without answers. */
export const counting = (latest: Row | undefined) =>
  (latest?.answers as StoredAnswer[] | undefined)?.length ? latest : undefined;

async function loadLatest(db: Db, bank: Bank, papers: readonly IssuedPaper[]): Promise<Map<bigint, Row>> {
  const where = { bankId: bank.id, position: { in: papers.map(({ position }) => position) } };
  return new Map((await db.response.findMany({ where, orderBy: { number: "asc" } })).map((row) => [row.position, row]));
}

/** By position, the response that counts for each of these papers. */
export async function loadResponses(db: Db, bank: Bank, papers: readonly IssuedPaper[]): Promise<Map<bigint, Row>> {
  return new Map([...(await loadLatest(db, bank, papers))].filter(([, row]) => counting(row)));
}

/**
 * Holds these papers until the transaction ends, so that two responses for one cannot both be the first. Gives the
 * latest row of each, which may be a withdrawal.
 */
export async function lockResponses(tx: Db, bank: Bank, papers: readonly IssuedPaper[]): Promise<Map<bigint, Row>> {
  refuseIfArchived(bank);
  await tx.$executeRaw`
    SELECT FROM questionnaires WHERE bank_id = ${bank.id} AND position = ANY(${toArrayLiteral(papers.map(({ position }) => position))}::bigint[])
    ORDER BY position FOR NO KEY UPDATE`;
  return loadLatest(tx, bank, papers);
}

/** Likewise for one paper, and gives the response that counts. */
export async function lockResponse(tx: Db, bank: Bank, paper: IssuedPaper): Promise<Row | undefined> {
  return counting((await lockResponses(tx, bank, [paper])).get(paper.position));
}

/** The row that follows an earlier response, if any. A mark by hand stays for as long as its answer does. */
export function nextResponse(
  bank: Bank,
  { position }: IssuedPaper,
  earlier: Row | undefined,
  answers: StoredAnswer[],
  marks: HandMarks,
  actor: string,
) {
  const isSame = (place: string) =>
    JSON.stringify((earlier!.answers as StoredAnswer[])[Number(place)]) === JSON.stringify(answers[Number(place)]);
  const kept = Object.entries((earlier?.marks ?? {}) as HandMarks).filter(([place]) => isSame(place));
  const json = {
    answers: answers as Prisma.InputJsonArray,
    marks: { ...Object.fromEntries(kept), ...marks } as Prisma.InputJsonObject,
  };
  return {
    bankId: bank.id,
    position,
    number: (earlier?.number ?? 0) + 1,
    receivedAt: new Date(),
    receivedBy: actor,
    ...json,
  };
}

export function describeEarlierResponse({ view }: IssuedPaper, { receivedAt, receivedBy }: Row): Message {
  return phrase`${view.code} already has a response, from ${{ time: receivedAt.toISOString() }} by ${receivedBy}.${setOption("replace", { goal: "To put this one in its place" })}`;
}

export async function recordResponse(
  db: Db,
  bank: Bank,
  code: string,
  { answers: given, replace }: z.output<typeof responseSchema>,
  actor: string,
): Promise<Result> {
  const paper = await getPaper(db, bank, code);
  if (paper.view.voided) throw new QuizmintError("voided", `${paper.view.code} is void, so it takes no response.`);
  const { answers, errors } = readAnswers(paper, given);
  if (errors.length > 0) throw invalidFieldsError(errors, "the response");
  return inTransaction(db, async (tx) => {
    const latest = (await lockResponses(tx, bank, [paper])).get(paper.position);
    const earlier = counting(latest);
    if (earlier && !replace)
      throw new QuizmintError("already-answered", describeEarlierResponse(paper, earlier), {
        result: buildResult(paper, earlier),
      });
    await queueGradesOfPapers(tx, bank.id, [paper.position]);
    return buildResult(
      paper,
      await tx.response.create({ data: nextResponse(bank, paper, latest, answers, {}, actor) }),
    );
  });
}

function noResponse({ view }: IssuedPaper): QuizmintError {
  return new QuizmintError("not-found", `${view.code} has no response yet.`);
}

export async function getResult(db: Db, bank: Bank, code: string): Promise<Result> {
  const paper = await getPaper(db, bank, code);
  const response = (await loadResponses(db, bank, [paper])).get(paper.position);
  if (!response) throw noResponse(paper);
  return buildResult(paper, response);
}

export const withdrawalSchema = z.object({
  code: z.string(),
  withdrawn: z.boolean().describe("False if it had no response."),
});

/** Leaves a paper without a response, as an absent candidate's is. The one that it had stays on record. */
export async function withdrawResponse(
  db: Db,
  bank: Bank,
  code: string,
  actor: string,
): Promise<z.output<typeof withdrawalSchema>> {
  const paper = await getPaper(db, bank, code);
  return inTransaction(db, async (tx) => {
    const earlier = await lockResponse(tx, bank, paper);
    if (earlier) {
      await tx.response.create({ data: nextResponse(bank, paper, earlier, [], {}, actor) });
      await queueGradesOfPapers(tx, bank.id, [paper.position]);
    }
    return { code: paper.view.code, withdrawn: earlier !== undefined };
  });
}

/** Marks an essay, or overrules the automatic mark of any other question, on one paper. */
export async function markByHand(
  db: Db,
  bank: Bank,
  code: string,
  id: string,
  { points }: z.output<typeof handMarkSchema>,
  actor: string,
): Promise<Result> {
  const paper = await getPaper(db, bank, code);
  const place = paper.items.findIndex(({ question }) => question.id === id);
  const most = paper.items[place]?.question.points;
  if (most === undefined) throw new QuizmintError("not-found", `${paper.view.code} has no question ${quote(id)}.`);
  if ((points ?? 0) > most)
    throw invalidFieldsError(
      [{ field: "points", message: `must be at most ${most}, the points of ${quote(id)}` }],
      "the mark",
    );
  return inTransaction(db, async (tx) => {
    const response = await lockResponse(tx, bank, paper);
    if (!response) throw noResponse(paper);
    const marks = {
      ...(response.marks as HandMarks),
      [place]: points === null ? undefined : { points, by: actor },
    } as Prisma.InputJsonObject;
    const { bankId, position, number } = response;
    await queueGradesOfPapers(tx, bankId, [position]);
    return buildResult(
      paper,
      await tx.response.update({ where: { bankId_position_number: { bankId, position, number } }, data: { marks } }),
    );
  });
}
