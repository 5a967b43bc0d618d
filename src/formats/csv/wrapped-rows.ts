// A spreadsheet that expects another separator puts each line of a CSV file into one cell, and saves it in quotes.
import { CsvError, parse } from "csv-parse/sync";
import { shareOf } from "../table/column-profile.js";
import { scoreHeader } from "../table/columns.js";
import { hasHintedHeadings } from "../table/header.js";
import { areEven, parseSample, SEPARATORS } from "./separator.js";

/** The line that was read into these cells. It was cut wherever it contained the spreadsheet's separator. */
export const joinLine = (cells: readonly string[], separator: string) =>
  cells.slice(0, cells.findLastIndex(Boolean) + 1).join(separator);

/** Returns the cells of a line, or undefined if its quotation marks leave them unclear. */
export function splitLine(line: string, delimiter: string): string[] | undefined {
  if (!line.includes('"')) return line.split(delimiter);
  try {
    return parse(line, { delimiter, record_delimiter: "\0", trim: delimiter !== "\t" })[0];
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // If every cell is in quotes, its ends are clear even if the quotes inside it were not doubled.
    const cells = line.slice(1, -1).split(`"${delimiter}"`);
    const isClear = cells.length > 1 && cells.every((cell) => cell.split('"').length % 2 === 1);
    return line.startsWith('"') && line.endsWith('"') && isClear ? cells : undefined;
  }
}

/** Returns the separator inside the cells, if the rows have one cell each and those cells make up a table. */
export function findInnerSeparator(text: string, outer: string): string | undefined {
  const rows = parseSample(text, outer).filter((cells) => cells.some(Boolean));
  if (shareOf(rows, (cells) => cells.filter(Boolean).length === 1) < 0.8) return undefined;
  const lines = rows.map((cells) => joinLine(cells, outer));
  return SEPARATORS.find((separator) => {
    const inner = lines.map((line) => splitLine(line, separator) ?? []);
    if (!areEven(inner, 2)) return false;
    const hasQuotedCells = shareOf(lines, (line) => line.includes(`"${separator}"`)) > 0.5;
    return hasQuotedCells || scoreHeader(inner[0]!) > 1 || hasHintedHeadings(inner[0]!);
  });
}
