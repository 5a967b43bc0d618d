// Splits the rows of a file or a sheet into tables, and accounts for the rows that belong to none.
import { quote } from "../../wording.js";
import type { ReadOptions } from "../conversion/read-options.js";
import { UnreadableFile, warningAt, type FileLocation, type Problem } from "../conversion/reading.js";
import { assignRoles, scoreHeader } from "./columns.js";
import { joinContinuedRows } from "./continued-rows.js";
import { filledCells, findHeader, isLaterHeader } from "./header.js";
import { isQuestionWord } from "./heading-hints.js";
import { cellText, isBlankRow, type Table, type TableRow } from "./table.js";
import { detectRole, type Role } from "./vocabulary.js";

/** A row that has none of these is not a question. */
const CONTENT_ROLES = new Set<Role | undefined>([
  "question",
  "choice",
  "choices",
  "wrong",
  "answer",
  "answers",
  "accepted",
  "image",
  "extras",
] as const);
const MAX_TABLES = 1000;

function warnOfUnreadRows(rows: readonly TableRow[], reason: string): Problem[] {
  const [first] = rows;
  if (!first) return [];
  const numbers = rows.slice(0, 20).map(({ place }) => place.row);
  const which =
    rows.length === 1
      ? "this row"
      : `rows ${numbers.join(", ")}${rows.length > 20 ? ` and ${rows.length - 20} more` : ""}`;
  const sample = quote(filledCells(first).join(", "));
  return [warningAt(first.place, "ignored", `no question was read from ${which}, ${reason}: ${sample}.`)];
}

/** Leaves out the rows that have no question, choice or answer, such as the numbered empty rows of a template. */
function withoutSpareRows(table: Table): Table {
  const positions = table.columns.flatMap(({ role }, position) => (CONTENT_ROLES.has(role) ? position : []));
  const isSpare = ({ cells, error }: TableRow) => !error && positions.every((n) => cellText(cells[n]) === "");
  const spare = table.rows.filter(isSpare);
  if (spare.length === 0) return table;
  const withText = spare.filter((row) => filledCells(row).some((text) => !/^\d+\.?$/.test(text)));
  return {
    ...table,
    rows: table.rows.filter((row) => !isSpare(row)),
    notes: [...(table.notes ?? []), ...warnOfUnreadRows(withText, "where the question and its answers are empty")],
  };
}

function buildTable(place: FileLocation, header: TableRow | undefined, rows: TableRow[], options: ReadOptions): Table {
  // In a CSV file, a cell beyond the headings is the sign of a shifted row. In a sheet it is one more column.
  const width =
    header && place.sheet === undefined
      ? header.cells.length
      : rows.reduce((widest, row) => Math.max(widest, row.cells.length), header?.cells.length ?? 0);
  const headings = Array.from({ length: width }, (_, column) => cellText(header?.cells[column]));
  return withoutSpareRows(assignRoles({ place, rows, headerRow: header?.place.row ?? 0 }, headings, options));
}

/** Cuts a header such as "question, answer, question, answer" and its rows into tables that stand side by side. */
function splitSideBySide(header: TableRow, rows: TableRow[]): [TableRow, TableRow[]][] {
  const headings = header.cells.map(cellText);
  const question = headings.findIndex(isQuestionWord);
  const offset = question - headings.findIndex(Boolean);
  const starts = headings.flatMap((heading, column) => (heading === headings[question] ? column - offset : []));
  const cut = (row: TableRow, table: number): TableRow => {
    const cells = row.cells.slice(starts[table], starts[table + 1]);
    const numbers = cells.map((_, column) => [column, row.exactNumbers?.[starts[table]! + column]] as const);
    return { ...row, cells, exactNumbers: Object.fromEntries(numbers) };
  };
  if (starts.length < 2 || starts.some((_, table) => filledCells(cut(header, table)).length < 2))
    return [[header, rows]];
  return starts.map((_, table) => [
    cut(header, table),
    rows.map((row) => cut(row, table)).filter((row) => !isBlankRow(row)),
  ]);
}

/** Returns at least one table. The option `headerRow` counts from 1, as a spreadsheet does. */
export function findTables(place: FileLocation, allRows: readonly TableRow[], options: ReadOptions): Table[] {
  const rows = joinContinuedRows(allRows.filter((row) => !isBlankRow(row)));
  if (rows.length === 0) throw new UnreadableFile(place, "unreadable", "the file is empty.");
  const start = findHeader(place, rows, options);
  const header = rows[start.header];
  const isOwn = header?.cells.some((cell) => detectRole(cellText(cell)) === "extras");
  const parts = [{ header, rows: [] as TableRow[] }];
  let headings = header?.cells.map(cellText);
  for (const row of rows.slice(start.body)) {
    const part = parts.at(-1)!;
    if (headings?.every((heading, column) => cellText(row.cells[column]) === heading)) continue;
    if (isOwn || options.columns !== undefined || parts.length === MAX_TABLES || !isLaterHeader(row))
      part.rows.push(row);
    // Headings directly below the header explain or translate it.
    else if (part.rows.length > 0 || scoreHeader(row.cells.map(cellText)) > scoreHeader(headings ?? [])) {
      parts.push({ header: row, rows: [] });
      headings = row.cells.map(cellText);
    }
  }
  const tables = parts
    .filter((part, position) => part.rows.length > 0 || position === parts.length - 1)
    .flatMap(({ header: own, rows: body }): [TableRow | undefined, TableRow[]][] =>
      own && options.columns === undefined ? splitSideBySide(own, body) : [[own, body]],
    )
    .map(([own, body]) => buildTable(place, own, body, options));
  // One cell above a header is a title. Without a header, it may be a question that has lost its other cells.
  const above = rows
    .slice(0, header ? start.header : start.body)
    .filter((row) => !header || filledCells(row).length > 2);
  tables[0]!.notes = [...warnOfUnreadRows(above, "above the table"), ...(tables[0]!.notes ?? [])];
  return tables;
}

/** Whether the cells of these rows make it certain how to read them, even if they have no known headings. */
export function isClearFromCells(rows: readonly TableRow[]): boolean {
  if (rows.length === 0) return false;
  try {
    return findTables(rows[0]!.place, rows, {}).some((table) => table.rows.length > 0);
  } catch (error) {
    if (error instanceof UnreadableFile) return false;
    throw error;
  }
}
