import { basename } from "node:path";
import { Option, type Command } from "commander";
import { QuizmintError } from "../../errors.js";
import { ID_TYPES } from "../../formats/gradebook/lms-layouts.js";
import { splitAnswerString } from "../../formats/response-sheet.js";
import { TABLE_FORMATS, type TableFormat } from "../../formats/rows/write.js";
import { getBankOfCode } from "../../ledger/questionnaire.js";
import { selectPapers } from "../../ledger/select-papers.js";
import { percentOf, readMarkedPapers } from "../../marks/gradebook.js";
import { handMarkSchema, markByHand } from "../../marks/hand-marks.js";
import { importResponses, sheetOptionsSchema } from "../../marks/import-responses.js";
import { exportGradebookInLayout } from "../../marks/layouts/export.js";
import { ATTEMPTS, GRADEBOOK_LAYOUTS, layoutOptionsSchema, NEGATIVE_RULES } from "../../marks/layouts/options.js";
import { readSheet, tryParseCode } from "../../marks/read-sheet.js";
import { getResult, recordResponse, responseSchema, withdrawResponse } from "../../marks/responses.js";
import type { Result } from "../../marks/result.js";
import { adoptDifficulty, adoptionSchema, getStatistics, type Statistics } from "../../marks/statistics.js";
import { labelCandidate } from "../../requests/candidate.js";
import { parse } from "../../validation.js";
import { plural, quoteList, shorten } from "../../wording.js";
import { getActorName, withBank, withDatabase } from "../database.js";
import { addFilterFlags, parseFlags, parseLedgerFilter } from "../filter-flags.js";
import { parseWholeNumber, readInput, readJsonInput } from "../input.js";
import { printPages, printResult, wantsJson } from "../output.js";
import { saveFile } from "../save-file.js";
import { formatTable, print, printNote } from "../terminal.js";
import { wordForCli } from "../wording.js";

function formatResults(results: readonly Omit<Result, "questions">[]): string[] {
  const note = ({ pending }: Pick<Result, "pending">) => (pending > 0 ? `${plural(pending, "essay")} to mark` : "");
  return formatTable(
    ["CODE", "CANDIDATE", "SCORE", "PERCENT", "NOTE"],
    results.map((item) => [
      item.code,
      labelCandidate(item),
      `${item.score} of ${item.maxScore}`,
      percentOf(item),
      note(item),
    ]),
  );
}

function describeResult(result: Result): string[] {
  const rows = result.questions.map(({ id, answer, score, maxScore, dropped }, position) => [
    position + 1,
    id,
    dropped ? "dropped" : `${score ?? "?"} of ${maxScore}`,
    shorten([answer].flat().join(" | "), 200),
  ]);
  const comments = result.questions.flatMap(({ id, comment }) => (comment ? `Comment on ${id}: ${comment}` : []));
  return [...formatResults([result]), "", ...formatTable(["NO.", "QUESTION", "SCORE", "ANSWER"], rows), ...comments];
}

function formatStatistics(statistics: readonly Statistics[]): string[] {
  const formatPickCounts = ({ choices }: Statistics) =>
    choices.map(({ correct, picked }) => (correct ? `[${picked}]` : picked)).join(" ");
  const rows = statistics.map((item) => [
    item.id,
    item.responses,
    `${Math.round(100 * item.shareCorrect)}%`,
    item.discrimination?.toFixed(2) ?? "-",
    formatPickCounts(item),
    shorten(item.text, 50),
  ]);
  const warnings = statistics.flatMap(({ id, probablyWrongKey: found }) =>
    found
      ? `Check the key of ${id}: ${found.agreeing} of the ${found.strongest} strongest candidates answered ${quoteList(found.answer)}.`
      : [],
  );
  return rows.length === 0
    ? ["There are no responses yet."]
    : [
        ...formatTable(["QUESTION", "RESPONSES", "CORRECT", "DISCRIMINATION", "PICKS [RIGHT]", "TEXT"], rows),
        ...warnings,
      ];
}

function addMarkCommand(program: Command): void {
  program
    .command("mark <file>")
    .description("record and mark the responses in a CSV or XLSX file; the bank is found from the codes in the file")
    .option("--replace", "replace an earlier response when the file has different answers for it")
    .option("--skip-invalid", "record the valid rows, and list the rows that have errors")
    .option("--all-correct", "confirm that a file in which every answer is the key holds real responses")
    .option("--encoding <name>", "the text encoding of a file that is not Unicode, such as windows-1250")
    .option("--dry-run", "show the marks, but store nothing")
    .action(async (file: string, flags: object, command: Command) => {
      const options = parseFlags(sheetOptionsSchema, { ...flags, filename: basename(file) });
      const bytes = await readInput(file);
      const rows = await readSheet(options, bytes);
      const code = rows.find((row) => typeof tryParseCode(row.code) !== "string")?.code ?? rows[0]?.code;
      if (code === undefined)
        throw new QuizmintError(
          "invalid-file",
          `${file} contains no answers yet. Enter the candidates' answers in it first.`,
        );
      const report = await withDatabase(async (db) =>
        importResponses(db, await getBankOfCode(db, code), bytes, options, getActorName()),
      );
      for (const problem of report.problems)
        printNote(`${problem.severity === "error" ? "skipped" : problem.severity}: ${wordForCli(problem)}`);
      await printResult(command, report, () => formatResults(report.results));
      const { added, replaced, unchanged, skipped, dryRun } = report;
      printNote(
        dryRun
          ? "This was a dry run: nothing was stored."
          : `Responses: ${added} added, ${replaced} replaced, ${unchanged} unchanged, ${skipped} skipped.`,
      );
      const { answers, doubtful } = report.toReview;
      if (answers > 0)
        printNote(
          `Typed answers to look at: ${answers}, of which ${doubtful} may deserve points. To see them, run: quizmint review BANK`,
        );
    });
}

function addResponseCommands(program: Command): void {
  const responses = program.command("response").description("record, show and mark one questionnaire's response");
  const runAndPrintResult = async (
    command: Command,
    code: string,
    work: (...target: Parameters<typeof getResult>) => Promise<Result>,
  ) => {
    const result = await withDatabase(async (db) => work(db, await getBankOfCode(db, code), code));
    await printResult(command, result, () => describeResult(result));
  };
  responses
    .command("record <code>")
    .description("record and mark a response")
    .argument(
      "<answers>",
      'one letter for each question, such as "ABD-(AC)" where - is no answer and (AC) is two choices; or a JSON list',
    )
    .option("--replace", "replace the questionnaire's earlier response")
    .action(async (code: string, given: string, flags: object, command: Command) => {
      const response = parse(responseSchema, {
        ...flags,
        answers: given.startsWith("[") ? await readJsonInput(given) : splitAnswerString(given),
      });
      await runAndPrintResult(command, code, (...target) => recordResponse(...target, response, getActorName()));
    });
  responses
    .command("show <code>", { isDefault: true })
    .description("print a response with its marks")
    .action((code: string, _flags: unknown, command: Command) => runAndPrintResult(command, code, getResult));
  responses
    .command("withdraw <code>")
    .description("withdraw a questionnaire's response, so that it has no mark; the withdrawn response stays on record")
    .action(async (code: string, _flags: unknown, command: Command) => {
      const outcome = await withDatabase(async (db) =>
        withdrawResponse(db, await getBankOfCode(db, code), code, getActorName()),
      );
      await printResult(command, outcome, () => [
        outcome.withdrawn
          ? `Withdrew the response of ${outcome.code}.`
          : `${outcome.code} had no response to withdraw.`,
      ]);
    });
  responses
    .command("mark <code> <id> <points>")
    .description(
      'set the points for an essay or any other question by hand; give "none" to remove the points that were set by hand',
    )
    .option("--comment <text>", "a comment on the answer, which is kept with the mark")
    .action((code: string, id: string, points: string, flags: object, command: Command) => {
      const mark = parse(handMarkSchema, {
        ...flags,
        points: points === "none" ? null : Number(points.replace(",", ".")),
      });
      return runAndPrintResult(command, code, (...target) => markByHand(...target, id, mark, getActorName()));
    });
}

function addGradebookCommand(program: Command): void {
  const gradebook = program
    .command("gradebook <bank>")
    .description("list the marks, or write them to a CSV or XLSX file")
    .option("-o, --out <file>", 'the CSV or XLSX file to write, or "-" for standard output')
    .addOption(
      new Option("-f, --format <format>", "the file format (default: from the extension of --out)").choices(
        TABLE_FORMATS,
      ),
    );
  gradebook
    .addOption(
      new Option("--layout <layout>", "the table's columns, or the LMS that will import it").choices(GRADEBOOK_LAYOUTS),
    )
    .optionsGroup("For an LMS:")
    .addOption(new Option("--attempt <which>", "which paper counts if a candidate answered several").choices(ATTEMPTS))
    .option("--out-of <points>", "scale each mark to this maximum")
    .addOption(new Option("--negative <rule>", "write a mark below 0 as 0, or keep it").choices(NEGATIVE_RULES))
    .option("--skip-incomplete", "leave out papers with unmarked essays, and candidates without an id")
    .addOption(new Option("--id-type <type>", "what the ids are, if not the LMS's usual ids").choices(ID_TYPES))
    .option("--column <heading>", "the heading of the column of marks (default: the exam's title)");
  addFilterFlags(gradebook).action(async (name: string, flags: { out?: string; format?: TableFormat }) => {
    const filter = parseLedgerFilter(flags);
    const options = parseFlags(layoutOptionsSchema, flags);
    const { out, format = out?.endsWith(".xlsx") ? "xlsx" : "csv" } = flags;
    const wantsFile = Boolean(out ?? flags.format) || Object.keys(options).length > 0;
    await withBank(name, async (db, bank) => {
      if (wantsFile)
        return saveFile(gradebook, await exportGradebookInLayout(db, bank, filter, { ...options, format }), out);
      const selection = await selectPapers(db, bank, filter);
      async function* readResults() {
        for await (const { result } of readMarkedPapers(db, selection)) if (result) yield [result];
      }
      if (wantsJson(gradebook)) return printPages(gradebook, readResults(), formatResults, "");
      const totals: Omit<Result, "questions">[] = [];
      for await (const results of readResults()) totals.push(...results.map(({ questions, ...total }) => total));
      await print(
        [...formatResults(totals), `${totals.length} of ${plural(selection.papers.length, "paper")} answered.`].join(
          "\n",
        ),
      );
    });
  });
}

export function addCommands(program: Command): void {
  addMarkCommand(program);
  addResponseCommands(program);
  addGradebookCommand(program);

  const statistics = program
    .command("statistics <bank>")
    .description(
      "show for each question the percentage of right answers, its discrimination, and how often each choice was picked",
    )
    .addOption(
      new Option("--adopt [as]", "set each question's difficulty from the responses, as a level or as a number")
        .choices(["level", "number"])
        .preset("level"),
    )
    .option(
      "--min-responses <number>",
      "--adopt changes only questions with at least this many responses (default: 10)",
      parseWholeNumber,
    );
  addFilterFlags(statistics).action(async (name: string, flags: { adopt?: string; minResponses?: number }) => {
    const filter = parseLedgerFilter(flags);
    if (flags.adopt === undefined) {
      const data = await withBank(name, (db, bank) => getStatistics(db, bank, filter));
      return printResult(statistics, { data }, () => formatStatistics(data));
    }
    const adoption = parse(adoptionSchema, { as: flags.adopt, minResponses: flags.minResponses });
    const updated = await withBank(name, (db, bank) => adoptDifficulty(db, bank, filter, adoption));
    return printResult(statistics, { updated }, () => [
      `Changed the difficulty of ${plural(updated.length, "question")}.`,
    ]);
  });
}
