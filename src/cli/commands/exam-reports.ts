import type { Command } from "commander";
import { planExam, planQuerySchema } from "../../exams/plan.js";
import { reportOnExam, type ExamReport } from "../../exams/report.js";
import { parse } from "../../validation.js";
import { formatNumber, plural } from "../../wording.js";
import { withBank } from "../database.js";
import { show } from "../output.js";

const BAR_WIDTH = 40;

function bars(rows: readonly [label: number, count: number][]): string[] {
  const most = rows.reduce((high, [, count]) => Math.max(high, count), 1);
  return rows.map(
    ([label, count]) =>
      `${String(label).padStart(8)}  ${"█".repeat(Math.ceil((BAR_WIDTH * count) / most)).padEnd(BAR_WIDTH)}  ${formatNumber(count)}`,
  );
}

function describeSpread(name: string, spread: ExamReport["points"]): string[] {
  if (!spread) return [];
  const { min, max, mean, standardDeviation, distribution } = spread;
  if (min === max) return ["", `Total ${name}: ${min} on every paper.`];
  const rows = distribution.length > 20 ? [] : bars(distribution.map(({ total, papers }) => [total, papers]));
  return [
    "",
    `Papers by total ${name}: ${min} to ${max}, mean ${mean}, standard deviation ${standardDeviation}`,
    ...rows,
  ];
}

function describeReport({ issued, use, overlap, difficulty, points }: ExamReport): string[] {
  if (issued === 0) return ["The exam has issued nothing yet."];
  const byUses = new Map<number, number>();
  for (const { count } of use) byUses.set(count, (byUses.get(count) ?? 0) + 1);
  return [
    `${plural(issued, "questionnaire")}. --json has the use of each question.`,
    "",
    "Questions by the number of papers that have them",
    ...bars([...byUses].sort((a, b) => a[0] - b[0])),
    "",
    `Pairs of ${overlap.papers < issued ? `the latest ${formatNumber(overlap.papers)} ` : ""}papers by the questions that they share: at most ${overlap.max}, mean ${overlap.mean}`,
    ...bars(overlap.distribution.map(({ shared, pairs }) => [shared, pairs])),
    ...describeSpread("difficulty", difficulty),
    ...describeSpread("points", points),
  ];
}

export function addExamReportCommands(exams: Command): void {
  exams
    .command("plan <bank> <slug>")
    .description("tell how many papers the rules allow at most, and how low the overlap can be")
    .option("--candidates <number>", "look for the lowest overlap that serves this many")
    .option("--time-limit <seconds>", "for that search (default: 8)")
    .action(async (name: string, slug: string, flags: object, command: Command) => {
      const query = parse(planQuerySchema, flags);
      const plan = await withBank(name, (db, bank) => planExam(db, bank, slug, query));
      const { remaining, upperBound } = plan.capacity;
      const { found, proven } = plan.lowestMaxOverlap ?? {};
      const lowest =
        found === null
          ? "no batch was found"
          : `--max-overlap ${found ?? 0} was reached; ${found === proven ? "no lower is possible" : `below ${proven ?? 0} is impossible`}`;
      await show(command, plan, () => [
        `The exam has room for ${upperBound ? "at most " : ""}${plural(BigInt(remaining), "more paper")}.`,
        ...(query.candidates === undefined ? [] : [`For ${plural(query.candidates, "candidate")}, ${lowest}.`]),
      ]);
    });
  exams
    .command("report <bank> <slug>")
    .description("show the use of questions, the overlap and the difficulty of what an exam has issued")
    .action(async (name: string, slug: string, _flags: unknown, command: Command) => {
      const report = await withBank(name, (db, bank) => reportOnExam(db, bank, slug));
      await show(command, report, () => describeReport(report));
    });
}
