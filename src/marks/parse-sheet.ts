// Parses a response sheet. Nothing here needs the database, so it can run in a worker thread.
import type { Problem } from "../formats/conversion/reading.js";
import { readResponseSheet, type ResponseRow } from "../formats/response-sheet.js";
import { limitRows, readRows, rowLimitError, toInvalidFileError } from "../formats/rows/read.js";
import { createRowCheck } from "../formats/table/row-limit.js";
import type { TableRow } from "../formats/table/table.js";
import { LIMITS } from "../limits.js";
import type { Upload } from "../workers.js";

export async function parseSheet({
  filename,
  bytes,
  encoding,
}: Upload & { encoding?: string }): Promise<{ rows: ResponseRow[]; problems: Problem[] }> {
  const { questionnairesPerRequest: limit, rowsPerResponseSheet } = LIMITS;
  function readWithinLimit(rows: readonly TableRow[]): ResponseRow[] {
    const responses = readResponseSheet(filename, rows);
    if (responses.length > limit) throw rowLimitError(responses[limit]!.place, limit, "response");
    return responses;
  }
  const checkResponses = createRowCheck<TableRow>(limit, (rows) => readWithinLimit(rows).length);
  const checkLength = limitRows(rowsPerResponseSheet, "row");
  function checkRows(rows: readonly TableRow[]): void {
    checkResponses(rows);
    checkLength(rows);
  }
  const problems: Problem[] = [];
  try {
    const table = await readRows(filename, bytes, problems, checkRows, encoding);
    return { rows: readWithinLimit(table.rows), problems };
  } catch (error) {
    throw toInvalidFileError(error);
  }
}
