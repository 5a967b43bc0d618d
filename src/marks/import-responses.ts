import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import { refuseIfArchived, type Bank } from "../banks/banks.js";
import { importOptionsSchema } from "../banks/import/options.js";
import type { Db } from "../db/client.js";
import { forgetCachedPlans, inTransaction, withSavepoint } from "../db/transaction.js";
import { QuizmintError } from "../errors.js";
import { problemAt, problemSchema, type Problem } from "../formats/conversion/reading.js";
import type { ResponseRow } from "../formats/response-sheet.js";
import { partsOf, phrase, setOption } from "../messages.js";
import { forEachInTimeSlices } from "../time-slicing.js";
import { flagSchema } from "../validation.js";
import { addKeyEvidence, checkForCopiedKeys, createKeyEvidence } from "./copied-keys.js";
import { matchRows, type ValidRow } from "./match-rows.js";
import { readSheet } from "./read-sheet.js";
import { describeEarlierResponse, markNextResponse, toResponseEvent } from "./responses.js";
import { buildResult, resultSchema } from "./result.js";
import { createReview, reviewCountsSchema } from "./review.js";
import { storeMarks, type MarkedResponse } from "./store-marks.js";
import { unlessWithdrawn } from "./stored-responses.js";

export const sheetOptionsSchema = importOptionsSchema.pick({ filename: true, encoding: true }).extend({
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
  const rows = await readSheet(options, bytes, fileProblems);
  refuseIfArchived(bank);
  const mark = (tx: Db) => markSheet(tx, bank, rows, [...fileProblems], options, actor);
  // Each batch is stored as it is marked. The savepoint takes them back, also in a caller's transaction that goes on.
  const outcome = options.dryRun
    ? await mark(db)
    : await inTransaction(db, (tx) =>
        withSavepoint(
          tx,
          () => mark(tx),
          (result) => !(result instanceof QuizmintError),
        ),
      );
  if (outcome instanceof QuizmintError) throw outcome;
  return outcome;
}

const isError = ({ severity }: Problem) => severity === "error";

/** Returns the report, or the error that refuses the whole sheet. */
async function markSheet(
  tx: Db,
  bank: Bank,
  rows: readonly ResponseRow[],
  problems: Problem[],
  options: SheetOptions,
  actor: string,
): Promise<SheetReport | QuizmintError> {
  const { dryRun, skipInvalid } = options;
  const found = rows.length;
  const counts = { added: 0, replaced: 0, unchanged: 0 };
  const resultByRow = new Map<ResponseRow, SheetReport["results"][number]>();
  const keyEvidence = createKeyEvidence();
  const review = createReview();
  if (!dryRun && found > 100) await forgetCachedPlans(tx);
  for await (const batch of matchRows(tx, bank, rows, { actor, dryRun, problems })) {
    const marked: MarkedResponse[] = [];
    await forEachInTimeSlices(batch, (row) => {
      const { paper } = row;
      if (!options.allCorrect) addKeyEvidence(keyEvidence, row);
      const { outcome, response, event } = markRow(row, options, actor) ?? {};
      if (!outcome || !response)
        return void problems.push(
          problemAt(row.row.place, "invalid-response", describeEarlierResponse(paper, row.latest!)),
        );
      counts[outcome]++;
      if (event) marked.push({ paper, response, event });
      if (!review.isFull()) review.add(paper, response);
      const { questions, ...result } = buildResult(paper, response);
      resultByRow.set(row.row, result);
    });
    if (!dryRun && (skipInvalid || !problems.some(isError))) await storeMarks(tx, bank, marked);
  }

  const copiedKeys = checkForCopiedKeys(options.filename, keyEvidence);
  if (copiedKeys?.severity === "error")
    return new QuizmintError("invalid-file", partsOf(copiedKeys), { found, problems: [copiedKeys] });
  if (copiedKeys) problems.push(copiedKeys);
  problems.sort((a, b) => (a.row ?? 0) - (b.row ?? 0));
  const errors = problems.filter(isError);
  if (errors.length > 0 && !skipInvalid) {
    const message = phrase`${partsOf(errors[0]!)} Nothing was stored.${setOption("skipInvalid", { goal: "To store the good rows" })}`;
    return new QuizmintError("invalid-file", message, { found, problems });
  }
  const results = rows.flatMap((row) => resultByRow.get(row) ?? []);
  return { dryRun, found, ...counts, skipped: errors.length, toReview: review.count(), problems, results };
}
