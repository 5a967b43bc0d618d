import { z } from "zod";
import type { Bank } from "../banks/banks.js";
import { loadIds } from "../banks/question-ids.js";
import type { Db } from "../db/client.js";
import { arrayOf } from "../db/parameters.js";
import { LIMITS } from "../limits.js";
import { questionnaireSchema, viewPositions } from "./entry.js";
import { BLOCK_LENGTH, completePostings, countKeys, spansOf } from "./postings.js";

export const closestCountSchema = z.int().min(1).max(LIMITS.itemsPerPage);

export const similaritySchema = z.object({
  holdingAll: z.int().describe("How many questionnaires hold all of these questions."),
  closest: z
    .array(z.object({ shared: z.array(z.string()), questionnaire: questionnaireSchema }))
    .describe("Those that share the most, then the oldest."),
});

/** The questionnaires that share the most with some questions, which may be only a part of a paper. */
export async function findClosest(
  db: Db,
  bank: Bank,
  slots: readonly number[],
  count: number,
): Promise<z.output<typeof similaritySchema>> {
  // By the number shared, the oldest positions that have it.
  const best = Array.from({ length: slots.length + 1 }, (): number[] => []);
  let holdingAll = 0;
  function consider(position: number, shared: number): void {
    if (shared === slots.length) holdingAll++;
    if (best[shared]!.length < count) best[shared]!.push(position);
  }

  const blocks = await completePostings(db, bank);
  for (const span of spansOf(0, blocks)) {
    (await countKeys(db, bank.id, span, slots)).forEach((shared, place) =>
      consider(span.first * BLOCK_LENGTH + place + 1, shared),
    );
  }
  const set = arrayOf(slots);
  const [{ json }] = await db.$queryRaw<[{ json: string | null }]>`
    SELECT json_agg(json_build_array(position, (SELECT count(*) FROM unnest(slots) AS slot WHERE slot = ANY(${set}::int[]))) ORDER BY position)::text AS json
    FROM questionnaires WHERE bank_id = ${bank.id} AND position > ${blocks * BLOCK_LENGTH} AND slots && ${set}::int[]`;
  for (const [position, shared] of JSON.parse(json ?? "[]") as [number, number][]) consider(position, shared);

  const wanted = new Set(slots.map(await loadIds(db, bank, slots)));
  const found = await viewPositions(db, bank, best.slice(1).reverse().flat().slice(0, count));
  return {
    holdingAll,
    closest: found.map((questionnaire) => ({
      shared: questionnaire.questionIds.filter((id) => wanted.has(id)),
      questionnaire,
    })),
  };
}
