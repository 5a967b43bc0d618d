// The rows of a CSV file or of a workbook's first sheet, for tables that hold no questions.
import { QuizmintError } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import { partsOf } from "../../messages.js";
import { UnreadableFile, type Problem } from "../conversion/reading.js";
import { splitRows } from "../csv/read.js";
import { refuseIfForeign } from "../detect.js";
import { isBlank, type TableRow } from "../table/table.js";
import { decodeText } from "../text/decode.js";
import { readSheets, WORKBOOK } from "../xlsx/sheets.js";
import { isZip, openZip } from "../zip/read.js";

export function asInvalidFile(error: unknown): unknown {
  return error instanceof UnreadableFile
    ? new QuizmintError("invalid-file", partsOf(error.problem), { problems: [error.problem] })
    : error;
}

/** Without the empty ones. `text` is the whole of a file that is text. */
export async function readRows(
  file: string,
  bytes: Uint8Array,
  notes: Problem[] = [],
): Promise<{ rows: TableRow[]; text?: string }> {
  if (isZip(bytes)) {
    const zip = await openZip(file, bytes, { bytes: LIMITS.uploadBytes });
    if (!zip.has(WORKBOOK)) throw new UnreadableFile({ file }, "unreadable", "this is not a CSV or XLSX file.");
    return { rows: readSheets(zip, { file, notes }).find(({ rows }) => rows.length > 0)?.rows ?? [] };
  }
  refuseIfForeign(file, bytes, "not a CSV or XLSX file");
  const text = decodeText(file, bytes, undefined, notes);
  return { rows: splitRows(file, text).rows.filter((row) => !isBlank(row)), text };
}
