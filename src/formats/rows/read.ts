// Reads the rows of a CSV file or of a workbook's first sheet. It is for tables other than questions, such as class
// lists and responses.
import { QuizmintError } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import { partsOf } from "../../messages.js";
import { plural } from "../../wording.js";
import { describeLocation, UnreadableFile, type FileLocation, type Problem } from "../conversion/reading.js";
import { splitRows } from "../csv/read.js";
import type { RowCheck } from "../table/row-limit.js";
import { type TableRow } from "../table/table.js";
import { decodeText } from "../text/decode.js";
import { openWorkbook, type Workbook } from "../xlsx/open.js";
import { rejectUnsupportedFileType } from "../unsupported.js";
import { isZip, openZip } from "../zip/read.js";

export function toInvalidFileError(error: unknown): unknown {
  return error instanceof UnreadableFile
    ? new QuizmintError("invalid-file", partsOf(error.problem), { problems: [error.problem] })
    : error;
}

/** The error for a table that passes a limit at this place, such as the row of its 10,001st response. */
export function rowLimitError(place: FileLocation, limit: number, noun: string): QuizmintError {
  return new QuizmintError(
    "limit-exceeded",
    `${describeLocation(place)}: the file has more than ${plural(limit, noun)}, which is the limit. Split it into several files.`,
  );
}

/** For a table with one header row, and one item in each other row. */
export function limitRows(limit: number, noun: string): RowCheck {
  return (rows) => {
    if (rows.length > limit + 1) throw rowLimitError(rows.at(-1)!.place, limit, noun);
  };
}

/** Returns undefined for a text file. Throws if the file is neither a workbook nor text. */
export async function openIfWorkbook(
  file: string,
  bytes: Uint8Array,
  problems: Problem[],
): Promise<Workbook | undefined> {
  const zip = isZip(bytes) ? await openZip(file, bytes, { bytes: LIMITS.unpackedBytes }) : undefined;
  const workbook = openWorkbook(zip ?? bytes, { file, problems });
  if (workbook) return workbook;
  const description = "not a CSV, XLSX, XLS or ODS file. Save it in one of those formats";
  if (zip) throw new UnreadableFile({ file }, "unreadable", `this is ${description}.`);
  rejectUnsupportedFileType(file, bytes, description);
  return undefined;
}

/**
 * Returns the rows that are not empty. For a text file, `text` is its whole content. `checkRows` stops the reading as
 * soon as the table is too long.
 */
export async function readRows(
  file: string,
  bytes: Uint8Array,
  problems: Problem[] = [],
  checkRows?: RowCheck,
  encoding?: string,
): Promise<{ rows: TableRow[]; text?: string }> {
  const workbook = await openIfWorkbook(file, bytes, problems);
  if (workbook) {
    const [firstSheet] = workbook.readSheets(({ rows }) => checkRows?.(rows));
    return { rows: firstSheet?.rows ?? [] };
  }
  const text = decodeText(file, bytes, encoding, problems);
  return { rows: splitRows(file, text, undefined, checkRows).rows, text };
}
