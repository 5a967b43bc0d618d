// Reads the rows of a CSV file or of a workbook's first sheet. It is for tables other than questions, such as class
// lists and responses.
import { QuizmintError } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import { partsOf } from "../../messages.js";
import { UnreadableFile, type Problem } from "../conversion/reading.js";
import { splitRows } from "../csv/read.js";
import { rejectUnsupportedFileType } from "../detect.js";
import { isBlankRow, type TableRow } from "../table/table.js";
import { decodeText } from "../text/decode.js";
import { readSheets, WORKBOOK_PATH } from "../xlsx/sheets.js";
import { isZip, openZip } from "../zip/read.js";

export function toInvalidFileError(error: unknown): unknown {
  return error instanceof UnreadableFile
    ? new QuizmintError("invalid-file", partsOf(error.problem), { problems: [error.problem] })
    : error;
}

/** Returns the rows that are not empty. For a text file, `text` is its whole content. */
export async function readRows(
  file: string,
  bytes: Uint8Array,
  problems: Problem[] = [],
): Promise<{ rows: TableRow[]; text?: string }> {
  if (isZip(bytes)) {
    const zip = await openZip(file, bytes, { bytes: LIMITS.uploadBytes });
    if (!zip.has(WORKBOOK_PATH))
      throw new UnreadableFile(
        { file },
        "unreadable",
        "this is not a CSV or XLSX file. Save it in one of those formats.",
      );
    return { rows: readSheets(zip, { file, problems }).find(({ rows }) => rows.length > 0)?.rows ?? [] };
  }
  rejectUnsupportedFileType(file, bytes, "not a CSV or XLSX file. Save it in one of those formats");
  const text = decodeText(file, bytes, undefined, problems);
  return { rows: splitRows(file, text).rows.filter((row) => !isBlankRow(row)), text };
}
