import type { Command } from "commander";
import { planExam, planQuerySchema } from "../../exams/plan.js";
import { describeOverlap, reportOnExam, type ExamReport } from "../../exams/report.js";
import { parse } from "../../validation.js";
import { formatNumber, plural } from "../../wording.js";
import { withBank } from "../database.js";
import { printResult } from "../output.js";

const BAR_WIDTH = 40;

function formatBarChart(rows: readonly [label: number, count: number][]): string[] {
  const maxCount = rows.reduce((max, [, count]) => Math.max(max, count), 1);
  return rows.map(
    ([label, count]) =>
      `${String(label).padStart(8)}  ${"█".repeat(Math.ceil((BAR_WIDTH * count) / maxCount)).padEnd(BAR_WIDTH)}  ${formatNumber(count)}`,
  );
}

function describeTotals(name: string, totals: ExamReport["points"]): string[] {
  if (!totals) return [];
  const { min, max, mean, standardDeviation, distribution } = totals;
  if (min === max) return ["", `Total ${name}: ${min} on every paper.`];
  const rows = distribution.length > 20 ? [] : formatBarChart(distribution.map(({ total, papers }) => [total, papers]));
  return [
    "",
    `Number of papers by total ${name}: from ${min} to ${max}, mean ${mean}, standard deviation ${standardDeviation}`,
    ...rows,
  ];
}

function describeReport({ issued, use, overlap, difficulty, points }: ExamReport): string[] {
  if (issued === 0) return ["No questionnaires have been issued for this exam yet."];
  const questionsByUseCount = new Map<number, number>();
  for (const { count } of use) questionsByUseCount.set(count, (questionsByUseCount.get(count) ?? 0) + 1);
  return [
    `${plural(issued, "questionnaire")} issued. Add --json to see how often each question was used.`,
    "",
    "Question use (left: on how many papers a question appears; right: number of questions)",
    ...formatBarChart([...questionsByUseCount].sort((a, b) => a[0] - b[0])),
    "",
    `Overlap${overlap.papers < issued ? ` of the latest ${formatNumber(overlap.papers)} papers` : ""} (left: questions that two papers share; right: number of pairs of papers)`,
    describeOverlap(overlap),
    ...formatBarChart(overlap.distribution.map(({ shared, pairs }) => [shared, pairs])),
    ...describeTotals("difficulty", difficulty),
    ...describeTotals("points", points),
  ];
}

export function addExamReportCommands(exams: Command): void {
  exams
    .command("plan <bank> <slug>")
    .description("show the maximum number of papers that an exam's rules allow, and how low its overlap limit can be")
    .option("--candidates <number>", "search for the lowest overlap limit that gives this many candidates a paper each")
    .option("--time-limit <seconds>", "how long the search for --candidates may take (default: 8)")
    .action(async (name: string, slug: string, flags: object, command: Command) => {
      const query = parse(planQuerySchema, flags);
      const plan = await withBank(name, (db, bank) => planExam(db, bank, slug, query));
      const { remaining, upperBound } = plan.capacity;
      const { found, proven } = plan.lowestMaxOverlap ?? {};
      const overlapResult =
        found === null
          ? "the search found no way to make that many papers under the exam's rules"
          : `--max-overlap ${found ?? 0} was reached; ${found === proven ? "no lower limit is possible" : `a limit below ${proven ?? 0} is impossible`}`;
      await printResult(command, plan, () => [
        `The exam has room for ${upperBound ? "at most " : ""}${plural(BigInt(remaining), "more paper")}.`,
        ...(query.candidates === undefined ? [] : [`For ${plural(query.candidates, "candidate")}, ${overlapResult}.`]),
      ]);
    });
  exams
    .command("report <bank> <slug>")
    .description("show question use, overlap and difficulty for the papers that were issued for an exam")
    .action(async (name: string, slug: string, _flags: unknown, command: Command) => {
      const report = await withBank(name, (db, bank) => reportOnExam(db, bank, slug));
      await printResult(command, report, () => describeReport(report));
    });
}
