import { joinIntoChunks, type Items } from "../../time-slicing.js";
import { csvHeader, csvRows, type CsvStyle } from "../csv/write.js";
import { packageXlsx } from "../xlsx/write.js";
import { writeZip, type Chunk } from "../zip/write.js";

export const TABLE_FORMATS = ["xlsx", "csv"] as const;
export type TableFormat = (typeof TABLE_FORMATS)[number];

export const TABLE_MEDIA_TYPES = {
  xlsx: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
  csv: "text/csv; charset=utf-8",
};

export interface WrittenFile {
  filename: string;
  mediaType: string;
  content: AsyncIterable<Chunk> | Uint8Array;
  /** What the user should know before they use the file, in whole sentences. */
  warnings?: string[];
  /** The ids of the questions that the format cannot hold. An LMS that imports the file will not see them. */
  leftOut?: string[];
  /** The ids of the questions that an LMS will score by another rule than Quizmint does. */
  scoredDifferently?: string[];
  /** The characters that a PDF shows as empty boxes, because no font on this machine has them. */
  missingCharacters?: string[];
}

type Rows = Items<readonly (string | number)[]>;

async function* writeCsv(rows: Rows, style?: CsvStyle): AsyncGenerator<string> {
  let isFirst = true;
  for await (const row of rows) {
    yield isFirst ? csvHeader(row.map(String), style) : csvRows([row], style);
    isFirst = false;
  }
}

/** Writes rows as a CSV or XLSX file. The first row is the header. */
export function writeRows(name: string, format: TableFormat, rows: Rows, style?: CsvStyle) {
  const content: AsyncIterable<Chunk> =
    format === "csv" ? joinIntoChunks(writeCsv(rows, style)) : writeZip(packageXlsx(rows));
  return { filename: `${name}.${format}`, mediaType: TABLE_MEDIA_TYPES[format], content };
}
