// Works out which character separates the cells of a text table.
import { parse } from "csv-parse/sync";
import { median, shareOf } from "../table/column-profile.js";
import { scoreHeader } from "../table/columns.js";
import { isClearFromCells } from "../table/find-tables.js";

export const SEPARATORS = [",", ";", "\t", "|"];
/**
 * These characters also appear in ordinary text, so one counts as the separator only if it splits a row into headings,
 * or is the only character that splits the rows evenly.
 */
const RARE_SEPARATORS = [":", "~", "^", "#"];

export const parseSample = (text: string, delimiter: string): string[][] =>
  parse(text.slice(0, 20_000), {
    delimiter,
    relax_quotes: true,
    relax_column_count: true,
    skip_records_with_error: true,
    skip_empty_lines: true,
    to: 40,
  });

/** Whether nearly every row has the same number of cells, and at least `minWidth` of them. */
export function areEven(rows: readonly string[][], minWidth: number): boolean {
  const usual = median(rows.map(({ length }) => length));
  return rows.length > 1 && usual >= minWidth && shareOf(rows, ({ length }) => length === usual) >= 0.8;
}

/** A rare separator that splits the rows evenly. In "#fff,#000" and "C#,F#", it is only a part of the cells. */
function findRareSeparator(text: string): string | undefined {
  return RARE_SEPARATORS.filter((separator) => separator !== ":").find((separator) => {
    const rows = parseSample(text, separator);
    const touchesOther = (cell: string) => [cell.trim().at(0), cell.trim().at(-1)].some((c) => SEPARATORS.includes(c!));
    return areEven(rows, 3) && shareOf(rows, (cells) => cells[0] === "" || cells.some(touchesOther)) < 0.5;
  });
}

/**
 * Prefers the separator that splits a row into known headings, and then the one that gives the most rows of equal
 * width.
 */
export function detectSeparator(text: string): string {
  const scores = [...SEPARATORS, ...RARE_SEPARATORS].map((separator) => {
    const rows = parseSample(text, separator);
    const bestHeaderScore = Math.max(0, ...rows.map(scoreHeader));
    const widths = rows.map((row) => row.length).filter((width) => width > 1);
    const equalWidthScore = Math.max(
      0,
      ...widths.map((width) => widths.filter((other) => other === width).length + width / 1000),
    );
    return {
      separator,
      isConvincing: bestHeaderScore > 1 || areEven(rows, 3),
      score: (bestHeaderScore > 1 ? 100 * bestHeaderScore : 0) + (SEPARATORS.includes(separator) ? equalWidthScore : 0),
    };
  });
  const { separator, isConvincing } = scores.reduce((best, other) => (other.score > best.score ? other : best));
  return isConvincing ? separator : (findRareSeparator(text) ?? separator);
}

/** The separators to suggest if a table makes no sense with `used`. In "Capital?;Rome, Oslo, Bern;Rome", two fit. */
export function findOtherSeparators(text: string, used: string): string[] {
  const clear = SEPARATORS.filter((separator) => {
    const rows = parseSample(text, separator);
    return areEven(rows, 3) && isClearFromCells(rows.map((cells, n) => ({ place: { file: "", row: n + 1 }, cells })));
  });
  return [...clear, findRareSeparator(text) ?? used].filter((separator) => separator !== used);
}
