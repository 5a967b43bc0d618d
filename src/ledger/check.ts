import { z } from "zod";
import { indexOfSet, setAtIndex } from "../assembly/set-index.js";
import type { Bank } from "../banks/banks.js";
import { getSlotsByIds, loadIdLookup } from "../banks/question-ids.js";
import type { Db } from "../db/client.js";
import { QuizmintError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { questionIdSchema } from "../questions/question.js";
import { decimalSchema } from "../validation.js";
import { formatNumber, quote } from "../wording.js";
import { findClosest, similaritySchema } from "./closest.js";
import { questionnaireSchema, toEntry, viewEntry } from "./entry.js";
import { getLedgerRow } from "./questionnaire.js";

/** No valid index is this long, even for the largest set of the largest bank. */
const MAX_INDEX_DIGITS = 1400;

export const questionIdsSchema = z.array(questionIdSchema).min(1).max(LIMITS.questionsPerQuestionnaire);

export const verdictSchema = z
  .object({
    issued: z
      .boolean()
      .describe("Whether this set of questions is in the ledger. It stays true after the questionnaire is voided."),
    index: decimalSchema.describe("The number that identifies this set of questions in the bank."),
    questionIds: z
      .array(z.string())
      .describe("The ids of the set's questions, in the order in which they were added to the bank."),
    questionnaire: questionnaireSchema.nullable(),
    ...similaritySchema.partial().shape,
  })
  .meta({ id: "Verdict" });

export type Verdict = z.output<typeof verdictSchema>;

/**
 * Checks whether these questions, in any order, were issued as a set. It computes the set's index and looks it up once
 * in the unique index. If `closest` is given, the result also lists that many of the most similar questionnaires.
 */
export async function checkQuestions(
  db: Db,
  bank: Bank,
  questionIds: readonly string[],
  closest?: number,
): Promise<Verdict> {
  const slots = await getSlotsByIds(db, bank, questionIds);
  const ids = new Map(slots.map((slot, i) => [slot, questionIds[i]!]));
  return lookUpSet(
    db,
    bank,
    indexOfSet(slots),
    slots.toSorted((a, b) => a - b),
    (slot) => ids.get(slot)!,
    closest,
  );
}

export async function checkIndex(db: Db, bank: Bank, digits: string, closest?: number): Promise<Verdict> {
  if (!/^\d+$/.test(digits) || digits.length > MAX_INDEX_DIGITS) {
    const message = `An index is a whole number of up to ${formatNumber(MAX_INDEX_DIGITS)} digits, not ${quote(digits)}.`;
    throw new QuizmintError("invalid-index", message);
  }
  const slots = setAtIndex(BigInt(digits), bank.slotCount);
  return lookUpSet(db, bank, BigInt(digits), slots, await loadIdLookup(db, bank, slots), closest);
}

export async function checkCode(db: Db, bank: Bank, code: string, closest?: number): Promise<Verdict> {
  return checkIndex(db, bank, toEntry(await getLedgerRow(db, bank, code)).index, closest);
}

/** Returns the ledger's row for a set, or null. It is one probe of the unique index. */
export function findSet(db: Db, bank: Bank, index: bigint) {
  return db.questionnaire.findUnique({ where: { bankId_index: { bankId: bank.id, index: String(index) } } });
}

async function lookUpSet(
  db: Db,
  bank: Bank,
  index: bigint,
  slots: number[],
  idOf: (slot: number) => string,
  closest?: number,
): Promise<Verdict> {
  const row = await findSet(db, bank, index);
  return {
    issued: row !== null,
    index: String(index),
    questionIds: slots.map(idOf),
    questionnaire: row && viewEntry(bank, toEntry(row), idOf),
    ...(closest !== undefined && (await findClosest(db, bank, slots, closest))),
  };
}
