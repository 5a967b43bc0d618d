// Splits the text of a class list into rows. A comma may be part of a name, so a list may have no separator at all.
import { parse } from "csv-parse/sync";
import { splitRows } from "../csv/read.js";
import type { RowCheck } from "../table/row-limit.js";
import type { TableRow } from "../table/table.js";
import { isCode, isEmail, mostly } from "./cells.js";
import { countHeadings } from "./headings.js";

const SEPARATORS = ["\t", ";", "|", ","];

function sampleRows(text: string, delimiter: string): string[][] {
  const options = { relax_quotes: true, relax_column_count: true, skip_records_with_error: true, to: 60 };
  return parse(text.slice(0, 50_000), { ...options, delimiter, record_delimiter: "\n" })
    .map((cells) => cells.map((cell) => cell.trim()))
    .filter((cells) => cells.some(Boolean));
}

function isTableWithoutHeadings(rows: readonly string[][], separator: string): boolean {
  const filled = rows.map((cells) => cells.filter(Boolean)).filter((cells) => cells.length > 1);
  if (separator === "\t") return filled.length > 0;
  if (2 * filled.length < rows.length) return false;
  return (
    separator !== "," ||
    mostly(filled, (cells) => cells.length > 2 || cells.some((cell) => isCode(cell) || isEmail(cell)))
  );
}

function detectSeparator(text: string): string | undefined {
  const samples = [...SEPARATORS, ":"].map((separator) => {
    const rows = sampleRows(text, separator);
    const wide = rows.slice(0, 30).filter((cells) => cells.filter(Boolean).length > 1);
    const isUsed = separator !== ":" || mostly(rows, (cells) => cells.length > 1);
    return { separator, rows, headings: isUsed ? Math.max(0, ...wide.map(countHeadings)) : 0 };
  });
  const best = samples.reduce((first, other) => (other.headings > first.headings ? other : first));
  // One known word proves little: "Student, A" is a name.
  if (best.headings > 1) return best.separator;
  const table = samples.slice(0, -1).find(({ rows, separator }) => isTableWithoutHeadings(rows, separator));
  const hasTightHeading = best.headings === 1 && !text.slice(0, 50_000).includes(`${best.separator} `);
  return table?.separator ?? (hasTightHeading ? best.separator : undefined);
}

function splitLines(file: string, text: string, onRow: RowCheck): TableRow[] {
  const rows: TableRow[] = [];
  for (const [position, line] of text.split("\n").entries()) {
    // A spreadsheet adds separators for empty columns, and quotes around a name that has a comma.
    const cell = line.replace(/^[\s,;|]+|(?<![\s,;|])[\s,;|]+$/g, "");
    if (cell === "") continue;
    const isQuoted = /^"(?:[^"]|"")*"$/.test(cell.slice(0, 1000));
    rows.push({
      place: { file, row: position + 1 },
      cells: [isQuoted ? cell.slice(1, -1).replaceAll('""', '"') : cell],
    });
    onRow(rows);
  }
  return rows;
}

export function splitClassList(file: string, text: string, chosen: string | undefined, onRow: RowCheck) {
  if (chosen !== undefined || /^"?sep=."?\n/.test(text)) return splitRows(file, text, chosen, onRow);
  // Columns that were copied from a web page or a PDF are often lined up with spaces.
  const lines = text.split("\n", 30).filter((line) => line.trim() !== "");
  const isAligned = lines.some((line) => countHeadings(line.trim().split(/ {2,}/)) > 1);
  const separator = isAligned ? "\t" : detectSeparator(text);
  return separator === undefined
    ? { rows: splitLines(file, text, onRow), separator }
    : splitRows(file, isAligned ? text.replace(/^ +/gm, "").replace(/ {2,}/g, "\t") : text, separator, onRow);
}
