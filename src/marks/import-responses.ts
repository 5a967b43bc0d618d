import { z } from "zod";
import { parseCode } from "../assembly/code.js";
import type { Bank } from "../banks/banks.js";
import { importOptionsSchema } from "../banks/import/options.js";
import type { Db } from "../db/client.js";
import { queueGradesOfPapers } from "../db/outbox.js";
import { inTransaction } from "../db/transaction.js";
import { QuizmintError } from "../errors.js";
import { problemAt, problemSchema, warningAt, type Problem } from "../formats/conversion/reading.js";
import { readResponseSheet, type ResponseRow } from "../formats/response-sheet.js";
import { readRows, toInvalidFileError } from "../formats/rows/read.js";
import { loadPapersByCode, type IssuedPaper } from "../ledger/papers.js";
import { LIMITS } from "../limits.js";
import { partsOf, phrase, setOption, type Message } from "../messages.js";
import type { StoredAnswer } from "../scoring/answer.js";
import { forEachInTimeSlices } from "../time-slicing.js";
import { describeFieldErrors, flagSchema } from "../validation.js";
import { formatNumber, plural, quote } from "../wording.js";
import { counting, describeEarlierResponse, lockResponses, nextResponse, readAnswers } from "./responses.js";
import { buildResult, resultSchema, type HandMarks } from "./result.js";

export const sheetOptionsSchema = importOptionsSchema.pick({ filename: true }).extend({
  dryRun: flagSchema.default(false).describe("Marks the responses, and stores nothing."),
  skipInvalid: flagSchema.default(false).describe("Takes the good rows and lists the rest."),
  replace: flagSchema.default(false).describe("Lets a row take the place of a different earlier response."),
});

export const sheetReportSchema = z
  .object({
    dryRun: z.boolean(),
    found: z.int().describe("Rows with any answer."),
    added: z.int(),
    replaced: z.int(),
    unchanged: z.int(),
    skipped: z.int(),
    problems: z.array(problemSchema),
    results: z.array(resultSchema.omit({ questions: true })),
  })
  .meta({ id: "ResponseReport" });

export type SheetReport = z.output<typeof sheetReportSchema>;

export async function readSheet(filename: string, bytes: Uint8Array, notes: Problem[] = []): Promise<ResponseRow[]> {
  try {
    const rows = readResponseSheet(filename, (await readRows(filename, bytes, notes)).rows);
    if (rows.length <= LIMITS.questionnairesPerRequest) return rows;
    throw new QuizmintError(
      "limit-exceeded",
      `${filename} has more than ${formatNumber(LIMITS.questionnairesPerRequest)} responses. Split it.`,
    );
  } catch (error) {
    throw toInvalidFileError(error);
  }
}

/** The code, or why it is none. */
export function tryParseCode(typed: string): ReturnType<typeof parseCode> | string {
  try {
    return parseCode(typed);
  } catch (error) {
    // The reason follows the place of the row, so it starts in lower case.
    if (error instanceof QuizmintError) return error.message.charAt(0).toLowerCase() + error.message.slice(1);
    throw error;
  }
}

/** A row's answers, or what is wrong with them. In an essay's cell, a number is its mark. */
function readRow(
  { answers: cells, isAnswerString }: ResponseRow,
  paper: IssuedPaper,
  by: string,
): { answers: StoredAnswer[]; marks: HandMarks } | string {
  const length = isAnswerString ? cells.length : Math.max(paper.items.length, cells.findLastIndex(Boolean) + 1);
  const given = Array.from({ length }, (_, place) => cells[place] ?? "");
  const marks: HandMarks = {};
  for (const [place, { question }] of paper.items.entries()) {
    if (isAnswerString && given[place] === "-") given[place] = "";
    if (question.type !== "essay" || !/^\d+(?:[.,]\d+)?$/.test(given[place] ?? "")) continue;
    const points = Number(given[place]!.replace(",", "."));
    if (points > question.points)
      return `the essay at number ${place + 1} is given ${points}, but has only ${plural(question.points, "point")}.`;
    [marks[place], given[place]] = [{ points, by }, ""];
  }
  const { answers, errors } = readAnswers(paper, given);
  return errors.length > 0
    ? describeFieldErrors(errors, "") +
        (isAnswerString && length < paper.items.length ? " Write - for a question that was left out." : "")
    : { answers, marks };
}

/** Stores and marks a table of responses: all of them, or none. Importing it again changes nothing. */
export async function importResponses(
  db: Db,
  bank: Bank,
  bytes: Uint8Array,
  options: z.output<typeof sheetOptionsSchema>,
  actor: string,
): Promise<SheetReport> {
  const problems: Problem[] = [];
  const rows = (await readSheet(options.filename, bytes, problems)).map((row) => ({
    ...row,
    parsed: tryParseCode(row.code),
  }));
  const codes = rows.flatMap(({ parsed }) => (typeof parsed === "string" ? [] : parsed.code));
  const papers = await loadPapersByCode(db, bank, codes);
  const byCode = new Map(papers.map((paper) => [paper.view.code, paper]));
  const candidates = new Set(papers.map(({ view }) => view.candidate));

  return inTransaction(db, async (tx) => {
    const stored = await lockResponses(tx, bank, papers);
    const report: SheetReport = {
      dryRun: options.dryRun,
      found: rows.length,
      added: 0,
      replaced: 0,
      unchanged: 0,
      skipped: 0,
      problems: [...problems],
      results: [],
    };
    const fresh: ReturnType<typeof nextResponse>[] = [];
    const rowOfCode = new Map<string, number | undefined>();

    /** What is wrong with a row, if it cannot be taken. */
    function take(row: (typeof rows)[number]): Message | undefined {
      if (typeof row.parsed === "string") return row.parsed;
      const { code } = row.parsed;
      const paper = byCode.get(code);
      if (!paper) return `no questionnaire of this bank has the code ${code}.`;
      if (paper.view.voided) return `${code} is void, so it takes no response.`;
      if (rowOfCode.has(code)) return `${code} is also in row ${rowOfCode.get(code)!}.`;
      rowOfCode.set(code, row.place.row);
      const { candidate } = paper.view;
      if (row.candidate && candidate !== null && row.candidate !== candidate) {
        const what = `the row names ${quote(row.candidate)}, but ${code} was issued to ${quote(candidate)}`;
        // Names that have changed places, as when one column is sorted, leave it open whose answers these are.
        if (candidates.has(row.candidate)) return `${what}. Correct the name or the code.`;
        report.problems.push(warningAt(row.place, "doubtful", `${what}, who gets the mark.`));
      }
      const read = row.error ?? readRow(row, paper, actor);
      if (typeof read === "string") return read;

      const earlier = counting(stored.get(paper.position));
      const marksBefore = (earlier?.marks ?? {}) as HandMarks;
      const changed = Object.entries(read.marks).filter(
        ([place, mark]) => marksBefore[Number(place)]?.points !== mark!.points,
      );
      const isSame = JSON.stringify(earlier?.answers) === JSON.stringify(read.answers);
      // Filling in an essay's mark later adds to a response, and overwrites nothing.
      const overwrites = !isSame || changed.some(([place]) => marksBefore[Number(place)]);
      if (earlier && overwrites && !options.replace) return describeEarlierResponse(paper, earlier);
      const isUnchanged = isSame && changed.length === 0;
      if (!isUnchanged)
        fresh.push(nextResponse(bank, paper, stored.get(paper.position), read.answers, read.marks, actor));
      report[isUnchanged ? "unchanged" : earlier ? "replaced" : "added"]++;
      const { questions, ...result } = buildResult(paper, isUnchanged ? earlier! : fresh.at(-1)!);
      report.results.push(result);
      return undefined;
    }

    await forEachInTimeSlices(rows, (row) => {
      const fault = take(row);
      if (fault !== undefined) report.problems.push(problemAt(row.place, "invalid-response", fault));
    });
    const errors = report.problems.filter(({ severity }) => severity === "error");
    if (errors.length > 0 && !options.skipInvalid) {
      const message = phrase`${partsOf(errors[0]!)} Nothing was stored.${setOption("skipInvalid", { goal: "To store the good rows" })}`;
      throw new QuizmintError("invalid-file", message, { found: rows.length, problems: report.problems });
    }
    if (!options.dryRun) {
      await tx.response.createMany({ data: fresh });
      await queueGradesOfPapers(
        tx,
        bank.id,
        fresh.map(({ position }) => position),
      );
    }
    return { ...report, skipped: errors.length };
  });
}
