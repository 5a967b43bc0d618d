// Reports on an exam's issued papers: how often each question was used, how much papers overlap, and their totals.
import { z } from "zod";
import { divideIntoPools } from "../assembly/pools.js";
import { createOverlapIndex } from "../assembly/rules/overlap-index.js";
import { findUncountedSlots } from "../assembly/rules/overlap-rule.js";
import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { difficultyValue } from "../questions/question.js";
import { forEachInTimeSlices } from "../time-slicing.js";
import { plural } from "../wording.js";
import { loadExamSnapshot } from "./avoid-exams.js";
import { getExam } from "./exams.js";
import { readExamPapers } from "./history.js";

/** The overlap is computed for every pair of papers, so the work grows with the square of this number. */
const MAX_PAPERS_COMPARED = 10_000;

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
    "Statistics of the papers' totals, computed from the current values of the questions. It is null if the " +
      "exam has no papers, or if a question has no value.",
  )
  .meta({ id: "Spread" });

export const examReportSchema = z
  .object({
    issued: z.int().describe("The number of papers in the report."),
    use: z.array(
      z.object({
        id: z.string(),
        section: z
          .int()
          .nullable()
          .describe(
            "The number of the question's section, counted from 1. It is null if the question is no longer in any " +
              "section's pool.",
          ),
        count: z.int().describe("The number of papers that contain the question."),
      }),
    ),
    overlap: z.object({
      papers: z
        .int()
        .describe(
          `The number of papers that were compared. If the exam has more than ${MAX_PAPERS_COMPARED}, only that many of ` +
            "the newest papers are compared.",
        ),
      uncounted: z
        .int()
        .describe(
          "The number of questions that the exam puts on every paper. As for `maxOverlap`, they are left out of `max`, " +
            "`mean` and `distribution`.",
        ),
      max: z.int().describe("The largest number of questions that two papers share."),
      mean: z.number().describe("The average number of questions that two papers share."),
      distribution: z.array(z.object({ shared: z.int(), pairs: z.int() })),
    }),
    difficulty: spreadSchema,
    points: spreadSchema,
  })
  .meta({ id: "ExamReport" });

export type ExamReport = z.output<typeof examReportSchema>;

const round = (value: number) => Number(value.toFixed(3));

/** Reports on all of the exam's papers. If `latest` is given, it reports on only that many of the newest papers. */
export async function reportOnExam(db: Db, bank: Bank, slug: string, latest?: number): Promise<ExamReport> {
  const exam = await getExam(db, bank, slug);
  const snapshot = await loadExamSnapshot(db, bank, exam);
  const pools = [...divideIntoPools(exam.sections, snapshot.catalog)];
  const uses = new Map<number, { section: number | null; count: number }>(
    pools.flatMap(({ section, slots }) => slots.map((slot) => [slot, { section: section + 1, count: 0 }] as const)),
  );
  const { catalog } = snapshot;
  const [difficulties, points]: [number[], number[]] = [[], []];
  const uncounted = findUncountedSlots(pools, []);
  let newestSets: number[][] = [];
  for await (const page of readExamPapers(db, bank, slug, latest)) {
    // A paper that was issued after `bank` was read may contain a question that is not in the snapshot, so it is skipped.
    const papers = page.filter(({ slots }) => slots.every((slot) => slot < bank.slotCount));
    await forEachInTimeSlices(papers, ({ slots }) => {
      for (const slot of slots) (uses.get(slot) ?? uses.set(slot, { section: null, count: 0 }).get(slot)!).count++;
      difficulties.push(slots.reduce((sum, slot) => sum + (difficultyValue(catalog[slot]!.difficulty) ?? NaN), 0));
      points.push(slots.reduce((sum, slot) => sum + catalog[slot]!.points, 0));
    });
    const uncountedInPage = findUncountedSlots(pools, papers);
    for (const slot of uncounted) if (!uncountedInPage.has(slot)) uncounted.delete(slot);
    newestSets = newestSets.concat(papers.map(({ slots }) => slots)).slice(-MAX_PAPERS_COMPARED);
  }
  return {
    issued: points.length,
    use: Array.from(uses, ([slot, use]) => ({ id: catalog[slot]!.id, ...use })),
    overlap: await measureOverlap(newestSets, uncounted),
    difficulty: summariseTotals(difficulties),
    points: summariseTotals(points),
  };
}

async function measureOverlap(
  sets: readonly number[][],
  uncounted: ReadonlySet<number>,
): Promise<ExamReport["overlap"]> {
  const overlapIndex = createOverlapIndex(uncounted);
  const counts = new Float64Array(sets.reduce((max, { length }) => Math.max(max, length), 0) + 1);
  await forEachInTimeSlices(sets, (slots) => {
    for (const shared of overlapIndex.overlaps(slots)) counts[shared]!++;
    overlapIndex.add(slots);
  });
  const distribution = Array.from(counts.subarray(0, counts.findLastIndex(Boolean) + 1), (pairs, shared) => ({
    shared,
    pairs,
  }));
  const mean =
    distribution.reduce((sum, { shared, pairs }) => sum + shared * pairs, 0) /
    Math.max(1, (sets.length * (sets.length - 1)) / 2);
  const max = Math.max(0, distribution.length - 1);
  return { papers: sets.length, uncounted: uncounted.size, max, mean: round(mean), distribution };
}

export function describeOverlap({ papers, uncounted, max, mean }: ExamReport["overlap"]): string {
  if (papers < 2) return "There are no two papers to compare yet.";
  const shared = `share at most ${max}, and on average ${Number(mean.toFixed(1))}, of their`;
  return uncounted === 0
    ? `Two papers ${shared} questions.`
    : `The exam puts ${plural(uncounted, "question")} on every paper. Two papers also ${shared} other questions.`;
}

function summariseTotals(totals: readonly number[]): ExamReport["points"] {
  const mean = totals.reduce((sum, total) => sum + total, 0) / totals.length;
  if (Number.isNaN(mean)) return null;
  const counts = new Map<number, number>();
  for (const total of totals) counts.set(round(total), (counts.get(round(total)) ?? 0) + 1);
  const distribution = Array.from(counts, ([total, papers]) => ({ total, papers })).sort((a, b) => a.total - b.total);
  const deviation = Math.sqrt(totals.reduce((sum, total) => sum + (total - mean) ** 2, 0) / totals.length);
  return {
    mean: round(mean),
    standardDeviation: round(deviation),
    min: distribution[0]!.total,
    max: distribution.at(-1)!.total,
    distribution,
  };
}
