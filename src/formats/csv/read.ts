import { CsvError, parse } from "csv-parse/sync";
import { plural } from "../../wording.js";
import { UnreadableFile, type ParsedFile, type SourceFile } from "../conversion/reading.js";
import { findTable, headerScore, isOwnTable } from "../table/columns.js";
import { readTable } from "../table/read-table.js";
import { isBlank, MAX_COLUMNS, textOf, type TableRow } from "../table/table.js";
import { withoutGuard } from "./write.js";

const SEPARATORS = [",", ";", "\t", "|"];
/** Too common in text to be taken for a separator unless a header shows it. */
const RARE_SEPARATORS = [":", "~", "^", "#"];

const NEVER_CLOSED = "a quote opens here and is never closed.";

function split(text: string, delimiter: string): string[][] {
  return parse(text, {
    delimiter,
    record_delimiter: "\n",
    relax_quotes: true,
    relax_column_count: true,
    ltrim: delimiter.trim() !== "",
  });
}

/** The separator that brings out a header, or else the one that gives the most rows of one width. */
function findSeparator(text: string): string {
  const sample = text.slice(0, 20_000);
  const scores = [...SEPARATORS, ...RARE_SEPARATORS].map((separator) => {
    const options = {
      delimiter: separator,
      relax_quotes: true,
      relax_column_count: true,
      skip_records_with_error: true,
      skip_empty_lines: true,
      to: 40,
    };
    const rows = parse(sample, options);
    const header = Math.max(0, ...rows.map(headerScore));
    const widths = rows.map((row) => row.length).filter((width) => width > 1);
    const regularity = Math.max(
      0,
      ...widths.map((width) => widths.filter((other) => other === width).length + width / 1000),
    );
    return { separator, score: (header > 1 ? 100 * header : 0) + (SEPARATORS.includes(separator) ? regularity : 0) };
  });
  return scores.reduce((best, other) => (other.score > best.score ? other : best)).separator;
}

/** A quote that is not closed takes in the lines up to the next quote. The parser, being lenient, then keeps it as text. */
function refuseRunawayQuote(rows: readonly TableRow[], body: string, separator: string): void {
  let from = 0;
  for (const { place, cells } of rows) {
    for (const cell of cells as string[]) {
      if (!cell.startsWith('"') || !cell.includes("\n") || !cell.split("\n", 1)[0]!.includes(separator)) continue;
      from = body.indexOf(`"${cell.replaceAll('"', '""')}"`, from);
      if (from === -1) throw new UnreadableFile(place, "unreadable", NEVER_CLOSED);
    }
  }
}

/** The rows of a CSV or TSV file, numbered as a spreadsheet shows them. */
export function splitRows(file: string, text: string, chosen?: string): { rows: TableRow[]; separator: string } {
  // Excel reads, and some programs write, a first line that names the separator.
  const [hint = "", hinted] = /^"?sep=(.)"?\n/.exec(text) ?? [];
  const body = text.slice(hint.length);
  const separator = (chosen === "tab" ? "\t" : chosen) ?? hinted ?? findSeparator(body);
  try {
    const rows = split(body, separator).map((cells, place): TableRow => ({ place: { file, row: place + 1 }, cells }));
    refuseRunawayQuote(rows, body, separator);
    const wide = rows.find(({ cells }) => cells.findLastIndex(Boolean) >= MAX_COLUMNS);
    if (wide)
      throw new UnreadableFile(wide.place, "unreadable", `the row has more than ${plural(MAX_COLUMNS, "cell")}.`);
    return { rows, separator };
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const what = error.code === "CSV_QUOTE_NOT_CLOSED" ? NEVER_CLOSED : `this is not valid CSV (${error.message}).`;
    throw new UnreadableFile({ file, row: Number(error.records) + 1 }, "unreadable", what);
  }
}

/** Whether one of the first rows names a question and something else. */
export function hasHeader(sample: string): boolean {
  const lines = sample.split("\n", 40).map((line) => line.replaceAll('"', ""));
  return SEPARATORS.some((separator) =>
    lines.some((line) => !/[{}]/.test(line) && headerScore(line.split(separator).map((cell) => cell.trim())) > 1),
  );
}

export function readCsv(text: string, source: SourceFile): ParsedFile {
  const { rows, separator } = splitRows(source.file, text, source.options.separator);
  const table = findTable({ file: source.file }, rows, source.options);
  flagShiftedRows(table.rows, table.columns.length, separator);
  // Only in a file of ours is a leading apostrophe known to be a guard against formulas.
  if (isOwnTable(table)) for (const row of table.rows) row.cells = row.cells.map((cell) => withoutGuard(textOf(cell)));
  return { format: separator === "\t" ? "tsv" : "csv", entries: readTable(table, source) };
}

/** An unquoted separator moves each later cell along, the key among them. Such a row is longer than the others. */
function flagShiftedRows(rows: readonly TableRow[], headerWidth: number, separator: string): void {
  const widths = rows
    .filter((row) => !isBlank(row))
    .map(({ cells }) => cells.length)
    .sort((a, b) => a - b);
  const usual = Math.max(headerWidth, widths[(widths.length - 1) >> 1] ?? 0);
  for (const row of rows) {
    if (row.cells.length <= usual && row.cells.slice(headerWidth).every((cell) => textOf(cell) === "")) continue;
    row.fault = `the row has ${plural(row.cells.length, "cell")}, but the table has ${plural(headerWidth, "column")}. Put quotes around any text that holds ${JSON.stringify(separator)}.`;
  }
}
