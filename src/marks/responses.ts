import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { inTransaction } from "../db/transaction.js";
import { QuizmintError } from "../errors.js";
import type { IssuedPaper } from "../ledger/papers.js";
import { getPaper } from "../ledger/questionnaire.js";
import { LIMITS } from "../limits.js";
import { phrase, setOption, type Message } from "../messages.js";
import { answerSchema, InvalidAnswer, readAnswer, type GivenAnswer, type StoredAnswer } from "../scoring/answer.js";
import { markAnswer } from "../scoring/mark.js";
import { invalidFieldsError, type FieldError } from "../validation.js";
import { plural } from "../wording.js";
import type { MarkEvent } from "./history.js";
import { lockPaper, type LockedPaper } from "./lock.js";
import { buildResult, type Result } from "./result.js";
import { storeMarks } from "./store-marks.js";
import { loadResponses, unlessWithdrawn, type StoredResponse } from "./stored-responses.js";

export const responseSchema = z.strictObject({
  answers: z
    .array(answerSchema)
    .max(LIMITS.questionsPerQuestionnaire)
    .describe("One answer for each question, in the order of the paper."),
  replace: z
    .boolean()
    .optional()
    .describe("If true, this response replaces an earlier one. The earlier one stays on record."),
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
  const answers = items.map(({ question }, position) => {
    try {
      return readAnswer(question, given[position]!);
    } catch (error) {
      if (!(error instanceof InvalidAnswer)) throw error;
      errors.push({ field: `answer ${position + 1}`, message: error.message });
      return null;
    }
  });
  return { answers, errors };
}

/** Marks these answers as the paper's next response. A mark by hand stays for as long as its answer does. */
export function markNextResponse(
  { paper, latest }: LockedPaper,
  answers: StoredAnswer[],
  actor: string,
): StoredResponse {
  const keptMarks = Object.entries(latest?.marks ?? {}).filter(([position]) =>
    isDeepStrictEqual(latest!.answers[Number(position)], answers[Number(position)]),
  );
  return {
    position: paper.position,
    number: (latest?.number ?? 0) + 1,
    receivedAt: new Date(),
    receivedBy: actor,
    answers,
    shares: answers.map((answer, position) =>
      markAnswer(paper.items[position]!.keyed, paper.items[position]!.orders, answer),
    ),
    marks: Object.fromEntries(keptMarks),
  };
}

export function toResponseEvent({ latest }: LockedPaper, actor: string): MarkEvent {
  return { by: actor, reason: unlessWithdrawn(latest) ? "The response was replaced." : "The response was recorded." };
}

export function describeEarlierResponse({ view }: IssuedPaper, { receivedAt, receivedBy }: StoredResponse): Message {
  return phrase`${view.code} already has a response, from ${{ time: receivedAt.toISOString() }} by ${receivedBy}.${setOption("replace", { goal: "To put this one in its position" })}`;
}

export async function recordResponse(
  db: Db,
  bank: Bank,
  code: string,
  { answers: given, replace }: z.output<typeof responseSchema>,
  actor: string,
): Promise<Result> {
  return inTransaction(db, async (tx) => {
    const locked = await lockPaper(tx, bank, code);
    const { paper } = locked;
    if (paper.view.voided) throw new QuizmintError("voided", `${paper.view.code} is void, so it takes no response.`);
    const { answers, errors } = readAnswers(paper, given);
    if (errors.length > 0) throw invalidFieldsError(errors, "the response");
    const earlier = unlessWithdrawn(locked.latest);
    if (earlier && !replace)
      throw new QuizmintError("already-answered", describeEarlierResponse(paper, earlier), {
        result: buildResult(paper, earlier),
      });
    const response = markNextResponse(locked, answers, actor);
    await storeMarks(tx, bank, [{ paper, response, event: toResponseEvent(locked, actor) }]);
    return buildResult(paper, response);
  });
}

export function noResponseError({ view }: IssuedPaper): QuizmintError {
  return new QuizmintError("not-found", `${view.code} has no response yet.`);
}

export async function getResult(db: Db, bank: Bank, code: string): Promise<Result> {
  const paper = await getPaper(db, bank, code);
  const response = (await loadResponses(db, bank, [paper])).get(paper.position);
  if (!response) throw noResponseError(paper);
  return buildResult(paper, response);
}

export const withdrawalSchema = z.object({
  code: z.string(),
  withdrawn: z.boolean().describe("This is false if the questionnaire had no response."),
});

/** Leaves a paper without a response, as an absent candidate's is. The one that it had stays on record. */
export async function withdrawResponse(
  db: Db,
  bank: Bank,
  code: string,
  actor: string,
): Promise<z.output<typeof withdrawalSchema>> {
  return inTransaction(db, async (tx) => {
    const locked = await lockPaper(tx, bank, code);
    const { paper } = locked;
    const withdrawn = unlessWithdrawn(locked.latest) !== undefined;
    const event = { by: actor, reason: "The response was withdrawn." };
    if (withdrawn) await storeMarks(tx, bank, [{ paper, response: markNextResponse(locked, [], actor), event }]);
    return { code: paper.view.code, withdrawn };
  });
}
