import { CsvError, parse } from "csv-parse/sync";
import { plural } from "../../wording.js";
import { UnreadableFile, type ParsedFile, type SourceFile } from "../conversion/reading.js";
import { scoreHeader } from "../table/columns.js";
import { findTables } from "../table/find-tables.js";
import { hasHintedHeadings } from "../table/header.js";
import { createQuestionCheck, readTable } from "../table/read-table.js";
import { withoutRestartedIds } from "../table/restarted-ids.js";
import type { RowCheck } from "../table/row-limit.js";
import { cellText, isBlankRow, isQuizmintTable, MAX_COLUMNS, type Table, type TableRow } from "../table/table.js";
import { areEven, detectSeparator, findOtherSeparators, SEPARATORS } from "./separator.js";
import { findInnerSeparator, joinLine, splitLine } from "./wrapped-rows.js";
import { unescapeFormula } from "./write.js";

const UNCLOSED_QUOTE_MESSAGE = 'a quotation mark (") opens in this row and is never closed. Close it or delete it.';

const UNPAIRED_QUOTE_MESSAGE = 'the quotation marks (") in this row are not in pairs. Add the missing one.';

function parseCsv(file: string, text: string, delimiter: string, inner?: string, onRow?: RowCheck): TableRow[] {
  const rows: TableRow[] = [];
  let rowNumber = 0;
  parse(text, {
    delimiter,
    record_delimiter: "\n",
    relax_quotes: true,
    relax_column_count: true,
    skip_empty_lines: true,
    ltrim: delimiter.trim() !== "",
    on_record(record: string[], { empty_lines: emptyLines }) {
      const split = inner === undefined ? record : splitLine(joinLine(record, delimiter), inner);
      const cells = split ?? record;
      // The copy has no spare capacity, which a list has after it has grown.
      const row: TableRow = { place: { file, row: ++rowNumber + emptyLines }, cells: cells.slice() };
      if (isBlankRow(row)) return null;
      if (!split) row.error = UNPAIRED_QUOTE_MESSAGE;
      if (cells.findLastIndex(Boolean) >= MAX_COLUMNS)
        throw new UnreadableFile(
          row.place,
          "unreadable",
          `the row has more than ${plural(MAX_COLUMNS, "cell")}. Delete the columns that you do not need.`,
        );
      rows.push(row);
      onRow?.(rows);
      return null;
    },
  });
  return rows;
}

/**
 * A quote that is not closed swallows every line up to the next quote. The parser is lenient and keeps those lines as
 * the text of one cell, so this function looks for such cells and throws.
 */
function rejectUnclosedQuote(rows: readonly TableRow[], body: string, separator: string): void {
  let searchFrom = 0;
  for (const { place, cells } of rows) {
    for (const cell of cells as string[]) {
      if (!cell.startsWith('"') || !cell.includes("\n") || !cell.split("\n", 1)[0]!.includes(separator)) continue;
      searchFrom = body.indexOf(`"${cell.replaceAll('"', '""')}"`, searchFrom);
      if (searchFrom === -1) throw new UnreadableFile(place, "unreadable", UNCLOSED_QUOTE_MESSAGE);
    }
  }
}

/** The rows of a CSV or TSV file that are not blank, numbered as a spreadsheet shows them. */
export function splitRows(
  file: string,
  text: string,
  chosenSeparator?: string,
  onRow?: RowCheck,
): { rows: TableRow[]; separator: string } {
  // Excel reads, and some programs write, a first line that names the separator.
  const [hintLine = "", hintedSeparator] = /^"?sep=(.)"?\n/.exec(text) ?? [];
  const body = text.slice(hintLine.length);
  const separator = (chosenSeparator === "tab" ? "\t" : chosenSeparator) ?? hintedSeparator ?? detectSeparator(body);
  try {
    const inner = chosenSeparator === undefined ? findInnerSeparator(body, separator) : undefined;
    const rows = parseCsv(file, body, separator, inner, onRow);
    if (inner === undefined) rejectUnclosedQuote(rows, body, separator);
    return { rows, separator: inner ?? separator };
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const message =
      error.code === "CSV_QUOTE_NOT_CLOSED" ? UNCLOSED_QUOTE_MESSAGE : `this is not valid CSV (${error.message}).`;
    throw new UnreadableFile(
      { file, row: Number(error.records) + Number(error.empty_lines) + 1 },
      "unreadable",
      message,
    );
  }
}

/** Whether one of the first rows has a heading for the question and at least one other known heading. */
export function hasHeader(sample: string): boolean {
  const lines = sample.split("\n", 40).map((line) => line.replaceAll('"', ""));
  return SEPARATORS.some((separator) => {
    const rows = lines.map((line) => (/[{}]/.test(line) ? [] : line.split(separator).map((cell) => cell.trim())));
    const isTable = rows.filter((cells) => cells.length > 1).length > lines.filter(Boolean).length / 2;
    return rows.some((cells) => scoreHeader(cells) > 1 || (isTable && hasHintedHeadings(cells)));
  });
}

/** Whether nearly every line has the same number of cells, and enough of them for a question and its choices. */
export function hasEvenRows(sample: string): boolean {
  const lines = sample.split("\n", 40).filter((line) => line.trim() !== "");
  const splitLines = (separator: string) => lines.map((line) => line.split(separator));
  return [...SEPARATORS, "#"].some((separator) => areEven(splitLines(separator), 4));
}

export function readCsv(text: string, source: SourceFile): ParsedFile {
  const { file, options } = source;
  const checkRows = createQuestionCheck(source, (rows: readonly TableRow[]) => findTables({ file }, rows, options));
  const { rows, separator } = splitRows(file, text, options.separator, checkRows);
  try {
    const entries = findTables({ file }, rows, options).flatMap((table) => {
      flagShiftedRows(table.rows, widthOf(table), separator);
      // A leading apostrophe is known to be a formula escape only in a file that Quizmint wrote.
      if (isQuizmintTable(table))
        for (const row of table.rows) row.cells = row.cells.map((cell) => unescapeFormula(cellText(cell)));
      return readTable(table, source);
    });
    return { format: separator === "\t" ? "tsv" : "csv", entries: withoutRestartedIds(entries, source.problems) };
  } catch (error) {
    if (error instanceof UnreadableFile && error.problem.code === "unclear-columns" && !options.separator) {
      const others = findOtherSeparators(text, separator).map((other) => ({
        separator: other === "\t" ? "tab" : other,
      }));
      error.problem.suggestions = [...others, ...(error.problem.suggestions ?? [])];
    }
    throw error;
  }
}

/** Without a header, a table is as wide as nearly all of its rows, and at least as wide as the columns that are read. */
function widthOf({ headerRow, columns, rows }: Table): number {
  if (headerRow !== 0) return columns.length;
  const widths = rows.map(({ cells }) => cells.length).sort((a, b) => a - b);
  const lastRead = columns.findLastIndex(({ role }) => role !== undefined && role !== "skip");
  return Math.max(lastRead + 1, widths[Math.floor(0.75 * (widths.length - 1))] ?? 0);
}

/**
 * A separator inside an unquoted text moves all later cells to the right, including the answer. Such a row is longer
 * than the other rows, and is given an error.
 */
function flagShiftedRows(rows: readonly TableRow[], headerWidth: number, separator: string): void {
  const widths = rows
    .filter((row) => !isBlankRow(row))
    .map(({ cells }) => cells.length)
    .sort((a, b) => a - b);
  const expectedWidth = Math.max(headerWidth, widths[(widths.length - 1) >> 1] ?? 0);
  for (const row of rows) {
    if (row.cells.length <= expectedWidth && row.cells.slice(headerWidth).every((cell) => cellText(cell) === ""))
      continue;
    row.error = `the row has ${plural(row.cells.length, "cell")}, but the table has ${plural(headerWidth, "column")}. Put quotes around any text that contains ${JSON.stringify(separator)}.`;
  }
}
