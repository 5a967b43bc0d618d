// How an exam's papers have turned out.
import { z } from "zod";
import type { CatalogEntry } from "../assembly/pools.js";
import { commonSlots } from "../assembly/rules/model.js";
import { createOverlapIndex } from "../assembly/rules/overlap-index.js";
import type { Bank } from "../banks/banks.js";
import { loadSnapshot, spaceOf } from "../banks/snapshot.js";
import type { Db } from "../db/client.js";
import { eachWithPauses } from "../pause.js";
import { difficultyValue } from "../questions/question.js";
import { getExam } from "./exams.js";
import { papersOfExam } from "./history.js";

/** Pairs grow with the square of this. */
const MOST_COMPARED = 10_000;

const spreadSchema = z
  .object({
    mean: z.number(),
    standardDeviation: z.number(),
    min: z.number(),
    max: z.number(),
    distribution: z.array(z.object({ total: z.number(), papers: z.int() })),
  })
  .nullable()
  .describe(
    "Of the papers' totals, by the questions as they now stand. Null if there is no paper, or a value is missing.",
  )
  .meta({ id: "Spread" });

export const examReportSchema = z
  .object({
    issued: z.int(),
    use: z.array(
      z.object({
        id: z.string(),
        section: z.int().nullable().describe("From 1; null if it is in no pool now."),
        count: z.int(),
      }),
    ),
    overlap: z.object({
      papers: z.int().describe(`How many were compared: all, or the latest ${MOST_COMPARED}.`),
      max: z.int(),
      mean: z.number(),
      distribution: z.array(z.object({ shared: z.int(), pairs: z.int() })),
    }),
    difficulty: spreadSchema,
    points: spreadSchema,
  })
  .meta({ id: "ExamReport" });

export type ExamReport = z.output<typeof examReportSchema>;

const rounded = (value: number) => Number(value.toFixed(3));

/** Of all its papers, or only of the `latest` so many. */
export async function reportOnExam(db: Db, bank: Bank, slug: string, latest?: number): Promise<ExamReport> {
  const exam = await getExam(db, bank, slug);
  const snapshot = await loadSnapshot(db, bank);
  const space = spaceOf(snapshot, exam);
  // One that was issued since the bank was read could hold a question that its catalog lacks.
  const sets = (await papersOfExam(db, bank, slug, latest))
    .map(({ slots }) => slots)
    .filter((slots) => slots.every((slot) => slot < bank.slotCount));
  const uses = new Map<number, { section: number | null; count: number }>(
    space.pools.flatMap(({ section, slots }) =>
      slots.map((slot) => [slot, { section: section + 1, count: 0 }] as const),
    ),
  );
  await eachWithPauses(sets, (slots) => {
    for (const slot of slots) (uses.get(slot) ?? uses.set(slot, { section: null, count: 0 }).get(slot)!).count++;
  });
  const totalsBy = (valueOf: (entry: CatalogEntry) => number) =>
    spreadOf(sets.map((slots) => slots.reduce((sum, slot) => sum + valueOf(snapshot.catalog[slot]!), 0)));
  return {
    issued: sets.length,
    use: Array.from(uses, ([slot, use]) => ({ id: snapshot.catalog[slot]!.id, ...use })),
    overlap: await overlapOf(sets.slice(-MOST_COMPARED), commonSlots(space)),
    difficulty: totalsBy(({ difficulty }) => difficultyValue(difficulty) ?? NaN),
    points: totalsBy(({ points }) => points),
  };
}

async function overlapOf(sets: readonly number[][], common: ReadonlySet<number>): Promise<ExamReport["overlap"]> {
  const index = createOverlapIndex(common);
  const counts = new Float64Array(sets.reduce((most, { length }) => Math.max(most, length), 0) + 1);
  await eachWithPauses(sets, (slots) => {
    for (const shared of index.overlaps(slots)) counts[shared]!++;
    index.add(slots);
  });
  const distribution = Array.from(counts.subarray(0, counts.findLastIndex(Boolean) + 1), (pairs, shared) => ({
    shared,
    pairs,
  }));
  const mean =
    distribution.reduce((sum, { shared, pairs }) => sum + shared * pairs, 0) /
    Math.max(1, (sets.length * (sets.length - 1)) / 2);
  return { papers: sets.length, max: Math.max(0, distribution.length - 1), mean: rounded(mean), distribution };
}

function spreadOf(totals: readonly number[]): ExamReport["points"] {
  const mean = totals.reduce((sum, total) => sum + total, 0) / totals.length;
  if (Number.isNaN(mean)) return null;
  const counts = new Map<number, number>();
  for (const total of totals) counts.set(rounded(total), (counts.get(rounded(total)) ?? 0) + 1);
  const distribution = Array.from(counts, ([total, papers]) => ({ total, papers })).sort((a, b) => a.total - b.total);
  const deviation = Math.sqrt(totals.reduce((sum, total) => sum + (total - mean) ** 2, 0) / totals.length);
  return {
    mean: rounded(mean),
    standardDeviation: rounded(deviation),
    min: distribution[0]!.total,
    max: distribution.at(-1)!.total,
    distribution,
  };
}
