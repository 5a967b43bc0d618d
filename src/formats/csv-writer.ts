import { stringify } from "csv-stringify/sync";

type Cell = string | number | boolean | null | readonly string[];

/** The first line of a file. The byte-order mark makes Excel read it as UTF-8. */
export function csvHeader(columns: readonly string[]): string {
  return `\ufeff${csvRows([columns])}`;
}

/** Lines of CSV. A text that a spreadsheet would run as a formula gets an apostrophe before it. */
export function csvRows(rows: readonly (readonly Cell[])[]): string {
  const cells = rows.map((row) =>
    row.map((cell) => (typeof cell === "object" && cell !== null ? joinWords(cell) : cell)),
  );
  // Quoting other separators keeps a cell whole, and so escaped, in a spreadsheet that splits on them.
  return stringify(cells, {
    record_delimiter: "windows",
    quoted_match: /[;\t\r\n]/,
    escape_formulas: true,
    cast: { boolean: String },
  });
}

/** A list in one cell, separated by spaces. An item that holds a space or a quote is quoted. */
function joinWords(words: readonly string[]): string {
  return words.map((word) => (/[\s"]/.test(word) ? JSON.stringify(word) : word)).join(" ");
}
