// Reads the rows of an exported ledger or of a key table. Nothing here looks at the bank.
import { z } from "zod";
import { parseCode } from "../../assembly/code.js";
import { QuizmintError } from "../../errors.js";
import { problemAt, UnreadableFile, type FileLocation, type Problem } from "../../formats/conversion/reading.js";
import { splitList, unescapeFormula } from "../../formats/csv/write.js";
import { limitRows, readRows, toInvalidFileError } from "../../formats/rows/read.js";
import { cellText, type TableRow } from "../../formats/table/table.js";
import { LIMITS } from "../../limits.js";
import { questionIdSchema } from "../../questions/question.js";
import { candidateEmailSchema, candidateIdSchema } from "../../requests/candidate.js";
import { forEachInTimeSlices } from "../../time-slicing.js";
import { describeFieldErrors, labelSchema, requiredText, slugSchema, validate } from "../../validation.js";
import { parseUpload, type Upload } from "../../workers.js";
import { checksumOfRow } from "../checksums.js";

const SPREADSHEET_ADVICE =
  "A spreadsheet rounds long numbers when it saves a file, so import the file as Quizmint wrote it";

const bigNumberSchema = z.string().regex(/^\d{1,20000}$/, `is not a whole number. ${SPREADSHEET_ADVICE}`);
const timeSchema = z.iso
  .datetime("must be a time such as 2026-05-31T09:00:00.000Z")
  .regex(/^[1-8]/, "must be in a year from 1000 to 8999");

/** A key table lists ids as JSON, and a ledger lists them with spaces between them. */
function parseIds(cell: string, isKeyTable: boolean): unknown {
  try {
    return isKeyTable ? JSON.parse(cell) : splitList(cell);
  } catch {
    return undefined;
  }
}

const rowSchema = z.object({
  code: z.string(),
  index: bigNumberSchema,
  questionIds: z.array(questionIdSchema).min(1).max(LIMITS.questionsPerQuestionnaire),
  issuedAt: timeSchema,
  issuedBy: z.string().max(1000).optional(),
  exam: slugSchema.optional(),
  candidate: labelSchema.optional(),
  candidateId: candidateIdSchema.optional(),
  candidateEmail: candidateEmailSchema.optional(),
  registered: z.stringbool().default(false),
  voidedAt: timeSchema.optional(),
  voidedBy: z.string().max(1000).optional(),
  voidReason: requiredText(2000).optional(),
  bankVersion: z.coerce.number().int().min(0).optional(),
  arrangement: bigNumberSchema.optional(),
  questionHashes: z
    .string()
    .transform((cell) => cell.split(" "))
    .optional(),
  checksum: z.string().optional(),
});

/** `arrangement` and `questionHashes` are both there, or both missing: the first release did not export them. */
export type LedgerFileRow = z.output<typeof rowSchema> & { place: FileLocation; codePrefix: number };

function findColumns(file: string, heading: TableRow | undefined): Map<string, number> {
  const names = heading?.cells.map(cellText) ?? [];
  const columns = new Map(
    Object.keys(rowSchema.shape).flatMap((name) =>
      names.includes(name) ? [[name, names.indexOf(name)] as const] : [],
    ),
  );
  const exactColumns = ["arrangement", "questionHashes", "checksum"];
  const required = [
    "code",
    "index",
    "questionIds",
    "issuedAt",
    ...(exactColumns.some((name) => columns.has(name)) ? exactColumns : []),
  ];
  const missing = required.filter((name) => !columns.has(name));
  if (missing.length === 0) return columns;
  const message =
    columns.has("code") && !columns.has("questionIds")
      ? "this table does not say which questions its papers have. Use the CSV export of the ledger, or a key table that has the column questionIds."
      : `this is not a whole ledger or key table from Quizmint, because it lacks these columns: ${missing.join(", ")}.`;
  throw new UnreadableFile({ file }, "unreadable", message);
}

function readRow({ place, cells }: TableRow, columns: Map<string, number>, isText: boolean): LedgerFileRow | string {
  const fields: Record<string, unknown> = {};
  for (const [name, column] of columns) {
    const text = isText ? unescapeFormula(cellText(cells[column])) : cellText(cells[column]);
    if (text.includes("\0")) return `${name} has a character that is not text.`;
    if (text !== "")
      fields[name] = name === "questionIds" ? parseIds(text, !columns.has("issuedBy") && text.startsWith('["')) : text;
  }
  const result = validate(rowSchema, fields);
  if ("errors" in result) return describeFieldErrors(result.errors, "the row");
  const { code, bankId } = parseCode(result.value.code);
  const row = { ...result.value, place, code, codePrefix: bankId };
  if (new Set(row.questionIds).size < row.questionIds.length) return "the paper has the same question twice.";
  if (row.candidate === undefined && (row.candidateId ?? row.candidateEmail) !== undefined)
    return "the row has a candidate's id or email, but no name. Fill in the name, or clear all three.";
  const { arrangement = "", questionHashes = [] } = row;
  if (columns.has("checksum") && row.checksum !== checksumOfRow({ ...row, arrangement }, questionHashes))
    return `the row's code, index, arrangement or hashes were changed after the export. ${SPREADSHEET_ADVICE}.`;
  if (columns.has("checksum") && questionHashes.length !== row.questionIds.length)
    return "the row's list of questions was changed after the export.";
  return row;
}

export function readLedgerFile(filename: string, bytes: Uint8Array): ReturnType<typeof parseLedgerFile> {
  return parseUpload("ledger/import/worker.js", parseLedgerFile, { filename, bytes });
}

export async function parseLedgerFile({
  filename: file,
  bytes,
}: Upload): Promise<{ rows: LedgerFileRow[]; problems: Problem[] }> {
  try {
    const {
      rows: [heading, ...table],
      text,
    } = await readRows(file, bytes, [], limitRows(LIMITS.papersPerLedgerImport, "paper"));
    const columns = findColumns(file, heading);
    const [rows, problems]: [LedgerFileRow[], Problem[]] = [[], []];
    await forEachInTimeSlices(table, (tableRow) => {
      let row: LedgerFileRow | string;
      try {
        row = readRow(tableRow, columns, text !== undefined);
      } catch (error) {
        if (!(error instanceof QuizmintError)) throw error;
        row = error.message;
      }
      if (typeof row === "string") problems.push(problemAt(tableRow.place, "unreadable", row));
      else rows.push(row);
    });
    return { rows, problems };
  } catch (error) {
    throw toInvalidFileError(error);
  }
}
