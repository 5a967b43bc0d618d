// Registers a paper from its text. If the text leaves any doubt about the set, nothing is registered.
import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { QuizmintError } from "../errors.js";
import { questionIdsSchema } from "../ledger/check.js";
import { describeReading } from "../ledger/text/check-text.js";
import { describeDoubt } from "../ledger/text/describe.js";
import { preparePaperText, readPaper } from "../ledger/text/read-paper.js";
import { phrase, setOption } from "../messages.js";
import { flagSchema, parse } from "../validation.js";
import { plural, quote } from "../wording.js";
import { registrationSchema } from "./register-paper.js";

const MAX_REASONS = 5;

export const documentRegistrationSchema = registrationSchema.omit({ questionIds: true }).extend({
  ignoreUnplaced: flagSchema
    .optional()
    .describe("Confirms that the text is one paper, and that its unplaced text holds no question of this bank."),
});

/** Returns the ids of a paper's questions in its order, or throws an error that says what a person must decide. */
export async function identifyQuestions(db: Db, bank: Bank, text: string, ignoreUnplaced = false): Promise<string[]> {
  const paper = preparePaperText(text);
  const reading = await readPaper(db, bank, paper);
  if (!reading?.places.length)
    throw new QuizmintError("unknown-question", `The text has no question of the bank ${quote(bank.slug)}.`);
  const { questionIds, questions, unplaced } = await describeReading(db, bank, paper, reading);
  const doubts = questions.flatMap((question) => describeDoubt(question) ?? []);
  const toConfirm = [
    ...unplaced.map(({ line, text }) => `Line ${line}: ${quote(text)} is not a question of the bank.`),
    ...(reading.repeatsNumbers ? ["The numbers start again from 1, so the text may hold several papers."] : []),
  ];
  const reasons = [...doubts, ...(ignoreUnplaced ? [] : toConfirm)];
  if (reasons.length === 0) return parse(questionIdsSchema, questionIds, "the list of questions");

  const more = reasons.length > MAX_REASONS ? ` There is doubt about ${plural(reasons.length, "place")} in all.` : "";
  const summary = `The paper was not registered, because its set is not certain. ${reasons.slice(0, MAX_REASONS).join(" ")}${more}`;
  const goal = `To register the ${plural(questionIds.length, "question")} that Quizmint found`;
  const message =
    doubts.length > 0
      ? `${summary} Correct the text, or register the paper by its question ids.`
      : phrase`${summary}${setOption("ignoreUnplaced", { goal })}`;
  throw new QuizmintError("unknown-question", message, { questionIds, questions, unplaced });
}
