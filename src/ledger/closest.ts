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

/** The questionnaires that share the same number of questions with a set. */
interface Tier {
  shared: number;
  total: number;
  /** The ledger positions of the oldest of them. */
  positions: number[];
}

/** Groups the questionnaires by how many of `slots` they have, the most first, with up to `count` positions each. */
export async function findClosestPositions(
  db: Db,
  bank: Bank,
  slots: readonly number[],
  count: number,
): Promise<Tier[]> {
  const tiers = Array.from({ length: slots.length + 1 }, (_, shared): Tier => ({ shared, total: 0, positions: [] }));
  function consider(position: number, shared: number): void {
    if (tiers[shared]!.total++ < count) tiers[shared]!.positions.push(position);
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

  return tiers.filter(({ shared, total }) => shared > 0 && total > 0).reverse();
}

/** Finds the questionnaires that share the most questions with `slots`, which may be only a part of a paper. */
export async function findClosest(
  db: Db,
  bank: Bank,
  slots: readonly number[],
  count: number,
): Promise<z.output<typeof similaritySchema>> {
  const tiers = await findClosestPositions(db, bank, slots, count);
  const wanted = new Set(slots.map(await loadIdLookup(db, bank, slots)));
  const found = await loadQuestionnairesAt(db, bank, tiers.flatMap(({ positions }) => positions).slice(0, count));
  return {
    holdingAll: tiers[0]?.shared === slots.length ? tiers[0].total : 0,
    closest: found.map((questionnaire) => ({
      shared: questionnaire.questionIds.filter((id) => wanted.has(id)),
      questionnaire,
    })),
  };
}
