import { basename } from "node:path";
import { Option, type Command } from "commander";
import { QuizmintError } from "../../errors.js";
import { splitRun } from "../../formats/response-sheet.js";
import { TABLE_FORMATS, type TableFormat } from "../../formats/rows/write.js";
import { getBankOfCode } from "../../ledger/questionnaire.js";
import { markPapers, percentOf, writeGradebook } from "../../marks/gradebook.js";
import { importResponses, readSheet, sheetOptionsSchema, tryCode } from "../../marks/import-responses.js";
import {
  getResult,
  handMarkSchema,
  markByHand,
  recordResponse,
  responseSchema,
  withdrawResponse,
} from "../../marks/responses.js";
import type { Result } from "../../marks/result.js";
import { adoptDifficulty, adoptionSchema, getStatistics, type Statistics } from "../../marks/statistics.js";
import { parse } from "../../validation.js";
import { plural, shorten } from "../../wording.js";
import { actor, withBank, withDatabase } from "../database.js";
import { filterOfFlags, queryOfFlags, withFilterFlags } from "../filter.js";
import { readInput, readJsonInput, wholeNumber } from "../input.js";
import { show } from "../output.js";
import { saveFile } from "../save.js";
import { printNote, table } from "../terminal.js";
import { wordForCli } from "../wording.js";

function tableOfResults(results: readonly Omit<Result, "questions">[]): string[] {
  const note = ({ pending }: Pick<Result, "pending">) => (pending > 0 ? `${plural(pending, "essay")} to mark` : "");
  return table(
    ["CODE", "CANDIDATE", "SCORE", "PERCENT", "NOTE"],
    results.map((one) => [one.code, one.candidate, `${one.score} of ${one.maxScore}`, percentOf(one), note(one)]),
  );
}

function describeResult(result: Result): string[] {
  const rows = result.questions.map(({ id, answer, score, maxScore, dropped }, place) => [
    place + 1,
    id,
    dropped ? "dropped" : `${score ?? "?"} of ${maxScore}`,
    shorten([answer].flat().join(" | "), 200),
  ]);
  return [...tableOfResults([result]), "", ...table(["NO.", "QUESTION", "SCORE", "ANSWER"], rows)];
}

function tableOfStatistics(statistics: readonly Statistics[]): string[] {
  const picks = ({ choices }: Statistics) =>
    choices.map(({ correct, picked }) => (correct ? `[${picked}]` : picked)).join(" ");
  const rows = statistics.map((one) => [
    one.id,
    one.responses,
    `${Math.round(100 * one.shareCorrect)}%`,
    one.discrimination?.toFixed(2) ?? "-",
    picks(one),
    shorten(one.text, 50),
  ]);
  return rows.length === 0
    ? ["No responses yet."]
    : table(["QUESTION", "RESPONSES", "CORRECT", "DISCRIMINATION", "PICKS [RIGHT]", "TEXT"], rows);
}

function addSheetCommand(program: Command): void {
  program
    .command("mark <file>")
    .description("record and mark a CSV or XLSX table of responses; its codes tell the bank")
    .option("--replace", "let a row take the place of a different earlier response")
    .option("--skip-invalid", "take the good rows and list the rest")
    .option("--dry-run", "mark them, and store nothing")
    .action(async (file: string, flags: object, command: Command) => {
      const options = queryOfFlags(sheetOptionsSchema, { ...flags, filename: basename(file) });
      const bytes = await readInput(file);
      const rows = await readSheet(options.filename, bytes);
      const code = rows.find((row) => typeof tryCode(row.code) !== "string")?.code ?? rows[0]?.code;
      if (code === undefined) throw new QuizmintError("invalid-file", `${file} holds no answers yet.`);
      const report = await withDatabase(async (db) =>
        importResponses(db, await getBankOfCode(db, code), bytes, options, actor()),
      );
      for (const problem of report.problems)
        printNote(`${problem.severity === "error" ? "skipped" : problem.severity}: ${wordForCli(problem)}`);
      await show(command, report, () => tableOfResults(report.results));
      const { added, replaced, unchanged, skipped, dryRun } = report;
      printNote(
        dryRun
          ? "This was a dry run: nothing was stored."
          : `${added} added, ${replaced} replaced, ${unchanged} unchanged, ${skipped} skipped.`,
      );
    });
}

function addResponseCommands(program: Command): void {
  const responses = program.command("response").description("record, show and mark one questionnaire's response");
  const run = async (
    command: Command,
    code: string,
    work: (...target: Parameters<typeof getResult>) => Promise<Result>,
  ) => {
    const result = await withDatabase(async (db) => work(db, await getBankOfCode(db, code), code));
    await show(command, result, () => describeResult(result));
  };
  responses
    .command("record <code>")
    .description("record and mark a response")
    .argument("<answers>", 'a run of letters such as "ABD-(AC)", or a JSON list')
    .option("--replace", "put it in the place of an earlier response")
    .action(async (code: string, given: string, flags: object, command: Command) => {
      const response = parse(responseSchema, {
        ...flags,
        answers: given.startsWith("[") ? await readJsonInput(given) : splitRun(given),
      });
      await run(command, code, (...target) => recordResponse(...target, response, actor()));
    });
  responses
    .command("show <code>", { isDefault: true })
    .description("print a response with its marks")
    .action((code: string, _flags: unknown, command: Command) => run(command, code, getResult));
  responses
    .command("withdraw <code>")
    .description("leave a questionnaire without a response; the one that it had stays on record")
    .action(async (code: string, _flags: unknown, command: Command) => {
      const outcome = await withDatabase(async (db) =>
        withdrawResponse(db, await getBankOfCode(db, code), code, actor()),
      );
      await show(command, outcome, () => [`${outcome.code} ${outcome.withdrawn ? "now has" : "had"} no response.`]);
    });
  responses
    .command("mark <code> <id> <points>")
    .description('mark an essay, or overrule a question\'s mark; "none" takes the mark back')
    .action((code: string, id: string, points: string, _flags: unknown, command: Command) => {
      const mark = parse(handMarkSchema, { points: points === "none" ? null : Number(points.replace(",", ".")) });
      return run(command, code, (...target) => markByHand(...target, id, mark, actor()));
    });
}

export function addCommands(program: Command): void {
  addSheetCommand(program);
  addResponseCommands(program);

  const gradebook = program
    .command("gradebook <bank>")
    .description("list the marks, or write them as a table")
    .option("-o, --out <file>", 'a CSV or XLSX file, or "-" for standard output')
    .addOption(new Option("-f, --format <format>", "(default: by the extension of --out)").choices(TABLE_FORMATS));
  withFilterFlags(gradebook).action(async (name: string, flags: { out?: string; format?: TableFormat }) => {
    const marked = await withBank(name, (db, bank) => markPapers(db, bank, filterOfFlags(flags)));
    const { out, format = out && (out.endsWith(".xlsx") ? "xlsx" : "csv") } = flags;
    if (format) return saveFile(gradebook, writeGradebook(marked, format), out);
    const data = marked.flatMap(({ result }) => result ?? []);
    return show(gradebook, { data }, () => [
      ...tableOfResults(data),
      `${data.length} of ${plural(marked.length, "paper")} answered.`,
    ]);
  });

  const statistics = program
    .command("statistics <bank>")
    .description("show each question's share correct, its discrimination and how often each choice was picked")
    .addOption(
      new Option("--adopt [as]", "make the measured difficulty each question's own")
        .choices(["level", "number"])
        .preset("level"),
    )
    .option("--min-responses <number>", "for --adopt (default: 10)", wholeNumber);
  withFilterFlags(statistics).action(async (name: string, flags: { adopt?: string; minResponses?: number }) => {
    const filter = filterOfFlags(flags);
    if (flags.adopt === undefined) {
      const data = await withBank(name, (db, bank) => getStatistics(db, bank, filter));
      return show(statistics, { data }, () => tableOfStatistics(data));
    }
    const adoption = parse(adoptionSchema, { as: flags.adopt, minResponses: flags.minResponses });
    const updated = await withBank(name, (db, bank) => adoptDifficulty(db, bank, filter, adoption));
    return show(statistics, { updated }, () => [`Changed the difficulty of ${plural(updated.length, "question")}.`]);
  });
}
