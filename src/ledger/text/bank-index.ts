// The search index of a bank's wordings, in every revision. It is cached for each version of the bank.
import { LRUCache } from "lru-cache";
import type { Bank } from "../../banks/banks.js";
import { versionCacheKey } from "../../banks/revisions.js";
import type { Db } from "../../db/client.js";
import { toArrayLiteral } from "../../db/parameters.js";
import { renderMaths } from "../../formats/print/maths.js";
import { htmlToText, textToHtml } from "../../questions/html.js";
import { buildTermIndex, listTerms, type TermIndex } from "../../questions/matching/term-index.js";
import { wordingOf, type Wording } from "../../questions/matching/wording.js";
import type { Question } from "../../questions/question.js";
import { forEachInTimeSlices, runInTimeSlices } from "../../time-slicing.js";

const SLOTS_PER_READ = 1000;
const MAX_CACHED_BYTES = 128 * 2 ** 20;

export interface BankIndex extends TermIndex {
  /** For each wording of the index, its question's slot, and its number among that question's wordings. */
  slots: Int32Array;
  variants: Int32Array;
}

/** A formula can be pasted as its LaTeX or as it was printed, so such a question has two wordings. */
function wordingsOfRevision(slot: number, json: string): Wording[] {
  const question = JSON.parse(json) as Question;
  const isHtml = question.format === "html";
  const asWritten = wordingOf(slot, question, (text) => (isHtml ? htmlToText(text) : text));
  if (!/\$|\\\\/.test(json)) return [asWritten];
  return [asWritten, wordingOf(slot, question, (text) => htmlToText(renderMaths(isHtml ? text : textToHtml(text))))];
}

/** Reads the distinct wordings that these questions have had, oldest first, by slot. */
async function readWordings(db: Db, bank: Bank, slots: readonly number[]): Promise<Map<number, Wording[]>> {
  const bySlot = new Map<number, Wording[]>();
  for (let start = 0; start < slots.length; start += SLOTS_PER_READ) {
    const rows = await db.$queryRaw<{ slot: number; json: string }[]>`
      SELECT r.slot, r.content::text AS json
      FROM unnest(${toArrayLiteral(slots.slice(start, start + SLOTS_PER_READ))}::int[]) AS wanted(slot),
        LATERAL (SELECT slot, from_version, content FROM revisions
          WHERE bank_id = ${bank.id} AND slot = wanted.slot AND from_version <= ${bank.version} OFFSET 0) r
      ORDER BY r.slot, r.from_version`;
    await forEachInTimeSlices(rows, ({ slot, json }) => {
      const known = bySlot.get(slot) ?? [];
      for (const wording of wordingsOfRevision(slot, json))
        if (!known.some((other) => JSON.stringify(other) === JSON.stringify(wording))) known.push(wording);
      bySlot.set(slot, known);
    });
  }
  return bySlot;
}

async function buildIndex(db: Db, bank: Bank): Promise<BankIndex> {
  const [termLists, slots, variants] = [[] as Int32Array[], [] as number[], [] as number[]];
  for (let start = 0; start < bank.slotCount; start += SLOTS_PER_READ) {
    const page = Array.from({ length: Math.min(SLOTS_PER_READ, bank.slotCount - start) }, (_, i) => start + i);
    await forEachInTimeSlices(await readWordings(db, bank, page), ([slot, wordings]) => {
      for (const [variant, wording] of wordings.entries()) {
        termLists.push(listTerms(wording));
        slots.push(slot);
        variants.push(variant);
      }
    });
  }
  const index = await runInTimeSlices(buildTermIndex(termLists));
  return { ...index, slots: Int32Array.from(slots), variants: Int32Array.from(variants) };
}

const indexes = new LRUCache<string, BankIndex, { db: Db; bank: Bank }>({
  maxSize: MAX_CACHED_BYTES,
  sizeCalculation: ({ terms, slots }) => terms.byteLength + 4 * slots.byteLength + 1000,
  // Requests that arrive together wait for one build.
  fetchMethod: (_key, _stale, { context }) => buildIndex(context.db, context.bank),
  ignoreFetchAbort: true,
});

export const loadBankIndex = (db: Db, bank: Bank) =>
  indexes.forceFetch(versionCacheKey(bank), { context: { db, bank } });

/** Returns a function that gives the wording for any of these numbers in the index. */
export async function loadWordings(db: Db, bank: Bank, { slots, variants }: BankIndex, numbers: readonly number[]) {
  const bySlot = await readWordings(db, bank, [...new Set(numbers.map((number) => slots[number]!))]);
  return (number: number): Wording => bySlot.get(slots[number]!)![variants[number]!]!;
}
