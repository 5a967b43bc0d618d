import { z } from "zod";
import { indexOfSet, setAtIndex } from "../assembly/set-index.js";
import type { Bank } from "../banks/banks.js";
import { loadIds, slotsOfIds } from "../banks/question-ids.js";
import type { Db } from "../db/client.js";
import { QuizmintError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { questionIdSchema } from "../questions/question.js";
import { decimalSchema } from "../validation.js";
import { formatNumber, quote } from "../wording.js";
import { findClosest, similaritySchema } from "./closest.js";
import { questionnaireSchema, toEntry, viewEntry } from "./entry.js";
import { getLedgerRow } from "./questionnaire.js";

/** The largest set of the largest bank has fewer. */
const MAX_INDEX_DIGITS = 1400;

export const questionIdsSchema = z.array(questionIdSchema).min(1).max(LIMITS.questionsPerQuestionnaire);

export const verdictSchema = z
  .object({
    issued: z.boolean().describe("Stays true when the questionnaire is voided."),
    index: decimalSchema,
    questionIds: z.array(z.string()).describe("In the order of their slots."),
    questionnaire: questionnaireSchema.nullable(),
    ...similaritySchema.partial().shape,
  })
  .meta({ id: "Verdict" });

export type Verdict = z.output<typeof verdictSchema>;

/**
 * Whether these questions, in any order, were issued as a set: one rank and one probe of the unique index.
 * `closest` also asks for that many of the most similar questionnaires.
 */
export async function checkQuestions(
  db: Db,
  bank: Bank,
  questionIds: readonly string[],
  closest?: number,
): Promise<Verdict> {
  const slots = await slotsOfIds(db, bank, questionIds);
  const ids = new Map(slots.map((slot, place) => [slot, questionIds[place]!]));
  return probe(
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
  return probe(db, bank, BigInt(digits), slots, await loadIds(db, bank, slots), closest);
}

export async function checkCode(db: Db, bank: Bank, code: string, closest?: number): Promise<Verdict> {
  return checkIndex(db, bank, toEntry(await getLedgerRow(db, bank, code)).index, closest);
}

async function probe(
  db: Db,
  bank: Bank,
  index: bigint,
  slots: number[],
  idOf: (slot: number) => string,
  closest?: number,
): Promise<Verdict> {
  const row = await db.questionnaire.findUnique({ where: { bankId_index: { bankId: bank.id, index: String(index) } } });
  return {
    issued: row !== null,
    index: String(index),
    questionIds: slots.map(idOf),
    questionnaire: row && viewEntry(bank, toEntry(row), idOf),
    ...(closest !== undefined && (await findClosest(db, bank, slots, closest))),
  };
}
