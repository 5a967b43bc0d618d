// What the cells of a class list look like.
import { shorten } from "../../wording.js";
import type { FileLocation } from "../conversion/reading.js";
import { unescapeFormula } from "../csv/write.js";
import { cellText, type TableRow } from "../table/table.js";

export interface ListRow {
  place: FileLocation & { row: number };
  cells: string[];
}

/** Removes invisible characters, and the marks with which a file keeps a spreadsheet from reading 007 as a number. */
function cleanCell(text: string): string {
  return unescapeFormula(text)
    .replace(/[\u200b\u200e\u200f\u202a-\u202e\ufeff]/g, "")
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim()
    .replace(/^=?"([^"]*)"$|^'(?=\d)/, "$1")
    .normalize();
}

export function toListRows(rows: readonly TableRow[]): ListRow[] {
  return rows
    .map(({ place, cells }) => ({
      place: { ...place, row: place.row! },
      cells: cells.map((cell) => cleanCell(cellText(cell))),
    }))
    .filter(({ cells }) => cells.some(Boolean));
}

export const describeCells = (cells: readonly string[]) => shorten(cells.filter(Boolean).join(", "), 100);
export const countFilled = ({ cells }: ListRow) => cells.filter(Boolean).length;
export const valuesOf = (rows: readonly ListRow[], column: number) => rows.flatMap(({ cells }) => cells[column] || []);

/** Whether more than half of the items pass the test. */
export const mostly = <Item>(items: readonly Item[], test: (item: Item) => boolean) =>
  2 * items.filter(test).length > items.length;

export const isEmail = (text: string) => /^[^\s@]+@[^\s@]+$/.test(text);
/** A number, a date, or a word with a digit, such as 7B or s1234567. */
export const isCode = (text: string) => /\d/.test(text) && (!text.includes(" ") || !/\p{L}/u.test(text));
export const isWords = (text: string) => /\p{L}/u.test(text) && !isEmail(text) && !isCode(text);
/** Has at least four digits, or three that start with a zero, and is not a date or a score. */
export const looksLikeId = (text: string) =>
  /^#?[\p{L}\d-]{3,30}$/u.test(text) && /\d{4}|^0\d\d/.test(text) && !/^\d{1,4}-\w{1,3}-\d{1,4}$/.test(text);

/** Whether the values count upwards in ones, as the numbers of rows do. They may start again at 1. */
export function isRunningNumber(values: readonly string[]): boolean {
  const numbers = values.map((value) => (/^(?:[1-9]\d{0,4}|0\d)[.)]?$/.test(value) ? parseInt(value, 10) : NaN));
  return (
    numbers.find((number) => !Number.isNaN(number))! < 100 &&
    mostly(
      numbers.map((number, at) => number === 1 || number === numbers[at - 1]! + 1),
      Boolean,
    )
  );
}
