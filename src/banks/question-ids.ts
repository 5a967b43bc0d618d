import type { Db } from "../db/client.js";
import { toArrayLiteral } from "../db/parameters.js";
import { QuizmintError } from "../errors.js";
import { questionIdSchema } from "../questions/question.js";
import { possibleSplits } from "../requests/ids.js";
import { quote, quoteList } from "../wording.js";
import type { Bank } from "./banks.js";

/** Returns the slots of the questions with these ids, in the same order. */
export async function getSlotsByIds(db: Db, bank: Bank, ids: readonly string[]): Promise<number[]> {
  const repeated = ids.filter((id, i) => ids.indexOf(id) !== i);
  if (repeated.length > 0) {
    throw new QuizmintError(
      "invalid-request",
      `A set holds each question once, but ${quoteList(repeated)} is given twice. List each id only once.`,
    );
  }
  const rows = await db.$queryRaw<{ id: string; slot: number }[]>`
    SELECT id, slot FROM questions WHERE bank_id = ${bank.id} AND id = ANY(${ids}::text[])`;
  const slots = new Map(rows.map(({ id, slot }) => [id, slot]));
  const unknown = ids.filter((id) => !slots.has(id));
  if (unknown.length > 0) {
    const message = `The bank ${quote(bank.slug)} has no question ${quoteList(unknown)}.`;
    throw new QuizmintError("unknown-question", message, { questionIds: unknown });
  }
  return ids.map((id) => slots.get(id)!);
}

/**
 * Splits pasted text into question ids. Text can often be split in several ways, so this picks the first way in which
 * every id exists in the bank. If there is no such way, it returns the default split.
 */
export async function readPastedIds(db: Db, bank: Bank, text: string): Promise<string[]> {
  const splits = possibleSplits(text);
  const wellFormed = [...new Set(splits.flat())].filter((id) => questionIdSchema.safeParse(id).success);
  const rows = await db.$queryRaw<{ id: string }[]>`
    SELECT id FROM questions WHERE bank_id = ${bank.id} AND id = ANY(${wellFormed}::text[])`;
  const known = new Set(rows.map(({ id }) => id));
  return splits.find((ids) => ids.every((id) => known.has(id))) ?? splits[0]!;
}

/** Returns a function that gives the question id for any of these slots. */
export async function loadIdLookup(db: Db, bank: Bank, slots: readonly number[]): Promise<(slot: number) => string> {
  const rows = await db.$queryRaw<{ id: string; slot: number }[]>`
    SELECT id, slot FROM questions WHERE bank_id = ${bank.id} AND slot = ANY(${toArrayLiteral([...new Set(slots)])}::int[])`;
  const ids = new Map(rows.map(({ id, slot }) => [slot, id]));
  return (slot) => ids.get(slot)!;
}

/** Makes an id for a question that has none. Slot 0 gets "q1", or "q1-2" if "q1" is taken, and so on. */
export function makeId(slot: number, isTaken: (id: string) => boolean): string {
  let id = `q${slot + 1}`;
  for (let attempt = 2; isTaken(id); attempt++) id = `q${slot + 1}-${attempt}`;
  return id;
}
