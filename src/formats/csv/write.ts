import { stringify } from "csv-stringify/sync";

type CsvValue = string | number | boolean | null | readonly string[];

export interface CsvStyle {
  hasByteOrderMark?: boolean;
  quotesEveryCell?: boolean;
}

/** The first line of a file. The byte-order mark makes Excel read it as UTF-8. */
export function csvHeader(columns: readonly string[], style: CsvStyle = {}): string {
  return `${style.hasByteOrderMark === false ? "" : "\ufeff"}${csvRows([columns], style)}`;
}

/**
 * Matches a text that a spreadsheet would run as a formula, such as =A1. It also matches one that looks already
 * escaped, such as '=A1, so that unescaping gives the original back. A plain number such as -5 does not match.
 */
const FORMULA = /^(?![+-]?\d+(?:\.\d+)?$)'*\s*[=+\-@＝＋－＠]/;

const escapeFormula = (text: string) => (FORMULA.test(text) ? `'${text}` : text);
export const unescapeFormula = (text: string) => (text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text);

/** Writes rows as lines of CSV. A text that a spreadsheet would run as a formula gets an apostrophe before it. */
export function csvRows(rows: readonly (readonly CsvValue[])[], { quotesEveryCell = false }: CsvStyle = {}): string {
  const formatCell = (cell: CsvValue) => escapeFormula(typeof cell === "object" ? joinList(cell ?? []) : String(cell));
  // Some spreadsheets split on semicolons or tabs. Quotes keep such a cell whole, so no part of it can start a formula.
  return stringify(
    rows.map((row) => row.map(formatCell)),
    { record_delimiter: "windows", quoted_match: /[;\t\r\n]/, quoted: quotesEveryCell },
  );
}

/** Reads a cell that `joinList` wrote. Returns undefined if its quotes are damaged. */
export function splitList(cell: string): string[] | undefined {
  try {
    return (cell.match(/"(?:[^"\\]|\\.)*"?|\S+/g) ?? []).map((item) =>
      item.startsWith('"') ? (JSON.parse(item) as string) : item,
    );
  } catch {
    return undefined;
  }
}

/** Writes a list in one cell, with spaces between the items. An item that contains a space or a quote is quoted. */
function joinList(items: readonly string[]): string {
  return items.map((item) => (/[\s"]/.test(item) ? JSON.stringify(item) : item)).join(" ");
}
