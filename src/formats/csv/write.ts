import { stringify } from "csv-stringify/sync";

type Cell = string | number | boolean | null | readonly string[];

/** The first line of a file. The byte-order mark makes Excel read it as UTF-8. */
export function csvHeader(columns: readonly string[]): string {
  return `\ufeff${csvRows([columns])}`;
}

/** What a spreadsheet would run, and what would look as if it had been guarded. A plain number is neither. */
const FORMULA = /^(?![+-]?\d+(?:\.\d+)?$)'*\s*[=+\-@＝＋－＠]/;

const guarded = (text: string) => (FORMULA.test(text) ? `'${text}` : text);
export const withoutGuard = (text: string) => (text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text);

/** Lines of CSV. A text that a spreadsheet would run as a formula gets an apostrophe before it. */
export function csvRows(rows: readonly (readonly Cell[])[]): string {
  const textOf = (cell: Cell) => guarded(typeof cell === "object" ? joinWords(cell ?? []) : String(cell));
  // Quoting other separators keeps a cell whole, and so guarded, in a spreadsheet that splits on them.
  return stringify(
    rows.map((row) => row.map(textOf)),
    { record_delimiter: "windows", quoted_match: /[;\t\r\n]/ },
  );
}

/** A list in one cell, separated by spaces. An item that holds a space or a quote is quoted. */
function joinWords(words: readonly string[]): string {
  return words.map((word) => (/[\s"]/.test(word) ? JSON.stringify(word) : word)).join(" ");
}
