import type { Db } from "../db/client.js";
import { arrayOf } from "../db/parameters.js";
import { QuizmintError } from "../errors.js";
import { questionIdSchema } from "../questions/question.js";
import { possibleSplits } from "../requests/ids.js";
import { quote, quoteList } from "../wording.js";
import type { Bank } from "./banks.js";

/** The slots of the questions with these ids, in the same order. */
export async function slotsOfIds(db: Db, bank: Bank, ids: readonly string[]): Promise<number[]> {
  const repeated = ids.filter((id, place) => ids.indexOf(id) !== place);
  if (repeated.length > 0) {
    throw new QuizmintError(
      "invalid-request",
      `A set holds each question once, but ${quoteList(repeated)} is given twice.`,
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

/** Splits pasted ids in the way that gives only ids of this bank. If no way does, it splits them in the usual way. */
export async function readPastedIds(db: Db, bank: Bank, text: string): Promise<string[]> {
  const splits = possibleSplits(text);
  const wellFormed = [...new Set(splits.flat())].filter((id) => questionIdSchema.safeParse(id).success);
  const rows = await db.$queryRaw<{ id: string }[]>`
    SELECT id FROM questions WHERE bank_id = ${bank.id} AND id = ANY(${wellFormed}::text[])`;
  const known = new Set(rows.map(({ id }) => id));
  return splits.find((ids) => ids.every((id) => known.has(id))) ?? splits[0]!;
}

/** A look-up of the ids of the questions in these slots. */
export async function loadIds(db: Db, bank: Bank, slots: readonly number[]): Promise<(slot: number) => string> {
  const rows = await db.$queryRaw<{ id: string; slot: number }[]>`
    SELECT id, slot FROM questions WHERE bank_id = ${bank.id} AND slot = ANY(${arrayOf([...new Set(slots)])}::int[])`;
  const ids = new Map(rows.map(({ id, slot }) => [slot, id]));
  return (slot) => ids.get(slot)!;
}

/** The id of a question whose author gave none: q1 for the first slot, unless that is taken. */
export function makeId(slot: number, isTaken: (id: string) => boolean): string {
  let id = `q${slot + 1}`;
  for (let attempt = 2; isTaken(id); attempt++) id = `q${slot + 1}-${attempt}`;
  return id;
}
