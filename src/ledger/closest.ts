import { z } from "zod";
import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { LIMITS } from "../limits.js";
import { questionnaireSchema, viewRows } from "./entry.js";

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
  const set = `{${slots.join()}}`;
  const ranked = await db.$queryRaw<{ position: bigint; holdingAll: number }[]>`
    SELECT position, (count(*) FILTER (WHERE shared = ${slots.length}) OVER ())::int AS "holdingAll"
    FROM (
      SELECT position, (SELECT count(*) FROM unnest(slots) AS slot WHERE slot = ANY(${set}::int[])) AS shared
      FROM questionnaires WHERE bank_id = ${bank.id} AND slots && ${set}::int[] OFFSET 0
    ) counted
    ORDER BY shared DESC, position LIMIT ${count}`;
  const positions = ranked.map(({ position }) => position);
  const rows = await db.questionnaire.findMany({ where: { bankId: bank.id, position: { in: positions } } });
  rows.sort((a, b) => positions.indexOf(a.position) - positions.indexOf(b.position));
  const wanted = new Set(slots);
  const closest = (await viewRows(db, bank, rows)).map((questionnaire, place) => ({
    shared: questionnaire.questionIds.filter((_, at) => wanted.has(rows[place]!.slots[at]!)),
    questionnaire,
  }));
  return { holdingAll: ranked[0]?.holdingAll ?? 0, closest };
}
