import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import type { Bank } from "../banks/banks.js";
import { importOptionsSchema } from "../banks/import/options.js";
import type { Db } from "../db/client.js";
import { inTransaction } from "../db/transaction.js";
import { QuizmintError } from "../errors.js";
import { problemAt, problemSchema, warningAt, type Problem } from "../formats/conversion/reading.js";
import type { ResponseRow } from "../formats/response-sheet.js";
import { partsOf, phrase, setOption } from "../messages.js";
import { forEachInTimeSlices } from "../time-slicing.js";
import { flagSchema } from "../validation.js";
import { quote } from "../wording.js";
import { checkForCopiedKeys, type SheetAnswers } from "./copied-keys.js";
import { lockPapers, type LockedPaper } from "./lock.js";
import { readRowAnswers, readSheet, tryParseCode } from "./read-sheet.js";
import { describeEarlierResponse, markNextResponse, toResponseEvent } from "./responses.js";
import { buildResult, resultSchema } from "./result.js";
import { createReview, reviewCountsSchema } from "./review.js";
import { storeMarks, type MarkedResponse } from "./store-marks.js";
import { unlessWithdrawn, type HandMarks } from "./stored-responses.js";

export const sheetOptionsSchema = importOptionsSchema.pick({ filename: true }).extend({
  dryRun: flagSchema.default(false).describe("If true, the responses are marked, but nothing is stored."),
  skipInvalid: flagSchema.default(false).describe("If true, the valid rows are stored, and the other rows are listed."),
  replace: flagSchema
    .default(false)
    .describe("If true, a row may replace an earlier response that has different answers."),
  allCorrect: flagSchema
    .optional()
    .describe("Confirms that a file in which every answer is exactly the key holds real responses."),
});

type SheetOptions = z.output<typeof sheetOptionsSchema>;

export const sheetReportSchema = z
  .object({
    dryRun: z.boolean(),
    found: z.int().describe("The number of rows that have at least one answer."),
    added: z.int(),
    replaced: z.int(),
    unchanged: z.int(),
    skipped: z.int(),
    toReview: reviewCountsSchema,
    problems: z.array(problemSchema),
    results: z.array(resultSchema.omit({ questions: true })),
  })
  .meta({ id: "ResponseReport" });

export type SheetReport = z.output<typeof sheetReportSchema>;

interface ValidRow extends SheetAnswers, LockedPaper {
  marks: HandMarks;
}

/** Finds each row's paper and reads its answers. What is wrong with a row is added to `problems`. */
async function matchRows(
  tx: Db,
  bank: Bank,
  rows: readonly ResponseRow[],
  actor: string,
  problems: Problem[],
): Promise<ValidRow[]> {
  const parsedCodes = new Map(rows.map((row) => [row, tryParseCode(row.code)]));
  const codes = [...parsedCodes.values()].flatMap((parsed) => (typeof parsed === "string" ? [] : parsed.code));
  const papers = await lockPapers(tx, bank, codes);
  const byCode = new Map(papers.map((locked) => [locked.paper.view.code, locked]));
  const candidates = new Set(papers.map(({ paper }) => paper.view.candidate));
  const rowOfCode = new Map<string, number | undefined>();

  function matchRow(row: ResponseRow): ValidRow | string {
    const parsed = parsedCodes.get(row)!;
    if (typeof parsed === "string") return parsed;
    const { code } = parsed;
    const locked = byCode.get(code);
    if (!locked) return `no questionnaire of this bank has the code ${code}.`;
    const { candidate, voided } = locked.paper.view;
    if (voided) return `${code} is void, so it takes no response.`;
    if (rowOfCode.has(code)) return `${code} is also in row ${rowOfCode.get(code)!}.`;
    rowOfCode.set(code, row.place.row);
    if (row.candidate && candidate !== null && row.candidate !== candidate) {
      const mismatch = `the row names ${quote(row.candidate)}, but ${code} was issued to ${quote(candidate)}`;
      // If names have changed places, as when only one column was sorted, nobody knows whose answers these are.
      if (candidates.has(row.candidate)) return `${mismatch}. Correct the name or the code.`;
      problems.push(warningAt(row.place, "doubtful", `${mismatch}, who gets the mark.`));
    }
    const read = row.error ?? readRowAnswers(row, locked.paper, actor);
    return typeof read === "string" ? read : { row, ...locked, ...read };
  }

  const valid: ValidRow[] = [];
  await forEachInTimeSlices(rows, (row) => {
    const matched = matchRow(row);
    if (typeof matched === "string") problems.push(problemAt(row.place, "invalid-response", matched));
    else valid.push(matched);
  });
  return valid;
}

/** Compares a row with the paper's earlier response. Returns undefined if the row may not replace that one. */
function markRow(row: ValidRow, { replace }: SheetOptions, actor: string) {
  const earlier = unlessWithdrawn(row.latest);
  const newMarks = Object.entries(row.marks).filter(
    ([position, mark]) => earlier?.marks[Number(position)]?.points !== mark!.points,
  );
  const hasSameAnswers = isDeepStrictEqual(earlier?.answers, row.answers);
  if (hasSameAnswers && newMarks.length === 0) return { outcome: "unchanged", response: earlier! } as const;
  // Filling in an essay's mark later adds to a response, and overwrites nothing.
  const overwrites = !hasSameAnswers || newMarks.some(([position]) => earlier!.marks[Number(position)]);
  if (earlier && overwrites && !replace) return undefined;
  const next = markNextResponse(row, row.answers, actor);
  const response = {
    ...next,
    shares: hasSameAnswers ? earlier!.shares : next.shares,
    marks: { ...next.marks, ...Object.fromEntries(newMarks) },
  };
  const event = hasSameAnswers
    ? { by: actor, reason: "An essay was marked in a response sheet." }
    : toResponseEvent(row, actor);
  return { outcome: earlier ? "replaced" : "added", response, event } as const;
}

/** Stores and marks a table of responses: all of them, or none. Importing it again changes nothing. */
export async function importResponses(
  db: Db,
  bank: Bank,
  bytes: Uint8Array,
  options: SheetOptions,
  actor: string,
): Promise<SheetReport> {
  const fileProblems: Problem[] = [];
  const rows = await readSheet(options.filename, bytes, fileProblems);
  const found = rows.length;

  return inTransaction(db, async (tx) => {
    const problems = [...fileProblems];
    const valid = await matchRows(tx, bank, rows, actor, problems);
    const copiedKeys = options.allCorrect ? undefined : checkForCopiedKeys(options.filename, valid);
    if (copiedKeys?.severity === "error")
      throw new QuizmintError("invalid-file", partsOf(copiedKeys), { found, problems: [copiedKeys] });
    if (copiedKeys) problems.push(copiedKeys);

    const counts = { added: 0, replaced: 0, unchanged: 0 };
    const [marked, results]: [MarkedResponse[], SheetReport["results"]] = [[], []];
    const review = createReview();
    await forEachInTimeSlices(valid, (row) => {
      const { paper } = row;
      const { outcome, response, event } = markRow(row, options, actor) ?? {};
      if (!outcome || !response)
        return void problems.push(
          problemAt(row.row.place, "invalid-response", describeEarlierResponse(paper, row.latest!)),
        );
      counts[outcome]++;
      if (event) marked.push({ paper, response, event });
      review.add(paper, response);
      const { questions, ...result } = buildResult(paper, response);
      results.push(result);
    });

    problems.sort((a, b) => (a.row ?? 0) - (b.row ?? 0));
    const errors = problems.filter(({ severity }) => severity === "error");
    if (errors.length > 0 && !options.skipInvalid) {
      const message = phrase`${partsOf(errors[0]!)} Nothing was stored.${setOption("skipInvalid", { goal: "To store the good rows" })}`;
      throw new QuizmintError("invalid-file", message, { found, problems });
    }
    if (!options.dryRun) await storeMarks(tx, bank, marked);
    return {
      dryRun: options.dryRun,
      found,
      ...counts,
      skipped: errors.length,
      toReview: review.count(),
      problems,
      results,
    };
  });
}
