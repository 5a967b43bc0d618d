import type { SourceFile } from "../conversion/reading.js";
import type { Zip } from "../zip/read.js";
import { isOds, isXls, odsReader, xlsReader } from "./other-workbooks.js";
import { readSheets, WORKBOOK_PATH, type SheetReader } from "./sheets.js";

export interface Workbook {
  format: "xlsx" | "xls" | "ods";
  readSheets: SheetReader;
}

/** Returns undefined if the zip or the bytes are not a workbook. */
export function openWorkbook(
  content: Zip | Uint8Array,
  source: Pick<SourceFile, "file" | "problems">,
): Workbook | undefined {
  if (!(content instanceof Map))
    return isXls(content) ? { format: "xls", readSheets: xlsReader(content, source) } : undefined;
  if (content.has(WORKBOOK_PATH)) return { format: "xlsx", readSheets: (onRow) => readSheets(content, source, onRow) };
  return isOds(content) ? { format: "ods", readSheets: odsReader(content, source) } : undefined;
}
