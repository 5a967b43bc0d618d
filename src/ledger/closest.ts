import { z } from "zod";
import type { Bank } from "../banks/banks.js";
import { loadIdLookup } from "../banks/question-ids.js";
import type { Db } from "../db/client.js";
import { toArrayLiteral } from "../db/parameters.js";
import { LIMITS } from "../limits.js";
import { loadQuestionnairesAt, questionnaireSchema } from "./entry.js";
import { BLOCK_LENGTH, countKeys, splitIntoRanges, writeMissingPostings } from "./postings.js";

export const closestCountSchema = z.int().min(1).max(LIMITS.itemsPerPage);

export const similaritySchema = z.object({
  holdingAll: z.int().describe("The number of questionnaires that contain all of these questions."),
  closest: z
    .array(z.object({ shared: z.array(z.string()), questionnaire: questionnaireSchema }))
    .describe(
      "The questionnaires that share the most questions with this set. If two share the same number, the older " +
        "one comes first.",
    ),
});

/** Finds the questionnaires that share the most questions with `slots`, which may be only a part of a paper. */
export async function findClosest(
  db: Db,
  bank: Bank,
  slots: readonly number[],
  count: number,
): Promise<z.output<typeof similaritySchema>> {
  // Item n lists the positions of the oldest questionnaires that share exactly n questions.
  const positionsByShared = Array.from({ length: slots.length + 1 }, (): number[] => []);
  let holdingAll = 0;
  function consider(position: number, shared: number): void {
    if (shared === slots.length) holdingAll++;
    if (positionsByShared[shared]!.length < count) positionsByShared[shared]!.push(position);
  }

  const blocks = await writeMissingPostings(db, bank);
  for (const span of splitIntoRanges(0, blocks)) {
    (await countKeys(db, bank.id, span, slots)).forEach((shared, offset) =>
      consider(span.first * BLOCK_LENGTH + offset + 1, shared),
    );
  }
  // The newest questionnaires are not in a full block, so they have no posting lists and are read from the ledger.
  const set = toArrayLiteral(slots);
  const [{ json }] = await db.$queryRaw<[{ json: string | null }]>`
    SELECT json_agg(json_build_array(position, (SELECT count(*) FROM unnest(slots) AS slot WHERE slot = ANY(${set}::int[]))) ORDER BY position)::text AS json
    FROM questionnaires WHERE bank_id = ${bank.id} AND position > ${blocks * BLOCK_LENGTH} AND slots && ${set}::int[]`;
  for (const [position, shared] of JSON.parse(json ?? "[]") as [number, number][]) consider(position, shared);

  const wanted = new Set(slots.map(await loadIdLookup(db, bank, slots)));
  const found = await loadQuestionnairesAt(db, bank, positionsByShared.slice(1).reverse().flat().slice(0, count));
  return {
    holdingAll,
    closest: found.map((questionnaire) => ({
      shared: questionnaire.questionIds.filter((id) => wanted.has(id)),
      questionnaire,
    })),
  };
}
