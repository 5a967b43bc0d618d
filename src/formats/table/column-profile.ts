// Describes what the cells of each column look like, from a sample of the rows.
import { positionOfLetter } from "./alphabets.js";
import { hintOfHeading } from "./heading-hints.js";
import { cellText, type Cell, type Column, type TableRow } from "./table.js";
import { parseYesNo, type Role } from "./vocabulary.js";

const SAMPLE_ROWS = 200;
const MAX_COLUMNS_PROFILED = 60;

/** A counter is a column of row numbers. Digits and letters are short enough to be the labels of choices. */
export type ColumnKind = "empty" | "counter" | "letters" | "digits" | "files" | "list" | "text";

export interface ColumnProfile extends Column {
  position: number;
  /** The column's role, or else what its heading suggests. */
  hint: Role | undefined;
  cells: (Cell | undefined)[];
  /** The cells that are not empty. */
  texts: string[];
  kind: ColumnKind;
  /** The share of the rows that have a cell. */
  filled: number;
  /** The number of different texts, as a share of all texts. */
  distinct: number;
  meanLength: number;
  /** The share of the texts that are worded like a question. */
  asking: number;
}

export const shareOf = <T>(items: readonly T[], test: (item: T, position: number) => unknown) =>
  items.length === 0 ? 0 : items.filter(test).length / items.length;

export const median = (values: readonly number[]) => values.toSorted((a, b) => a - b)[(values.length - 1) >> 1] ?? 0;

export const isWordedAsQuestion = (text: string) => /[?？؟¿]|___|[(（]\s?[)）]|(?:[:：…=]|\.\.)$/.test(text);

export const hinted = (columns: readonly ColumnProfile[], ...hints: (Role | undefined)[]) =>
  columns.filter(({ hint }) => hints.includes(hint));

export const holdsFlags = ({ texts }: ColumnProfile) => shareOf(texts, (text) => parseYesNo(text) !== undefined) === 1;

/** The first rows, and rows from all over the rest of the table. */
export function sampleRows(rows: readonly TableRow[]): readonly TableRow[] {
  if (rows.length <= SAMPLE_ROWS) return rows;
  const half = SAMPLE_ROWS / 2;
  const step = (rows.length - half) / half;
  return Array.from({ length: SAMPLE_ROWS }, (_, n) => rows[n < half ? n : half + Math.floor((n - half) * step)]!);
}

export function isLetters(text: string): boolean {
  if (text.length > 12) return false;
  const parts = text.split(/[\s,;|/.()，、]/).filter(Boolean);
  const isLabel = (part: string) => positionOfLetter(part) !== undefined || /^A?B?C?D?E?F?$/.test(part);
  return parts.length > 0 && parts.every(isLabel);
}

function kindOf(cells: readonly (Cell | undefined)[], texts: readonly string[]): ColumnKind {
  const areMost = (test: (text: string) => boolean) => shareOf(texts, test) >= 0.85;
  if (texts.length === 0) return "empty";
  const numbers = texts.map((text) => Number(/^[Qq#]?(\d{1,9})[.)]?$/.exec(text)?.[1]));
  const countsUp = shareOf(numbers.slice(1, SAMPLE_ROWS / 2), (number, before) => number === numbers[before]! + 1);
  if (countsUp >= 0.8 && (numbers.length > 4 || (numbers[0]! <= 1 && numbers.length > 1))) return "counter";
  if (areMost(isLetters)) return "letters";
  if (areMost((text) => /^\d(?:[,;|. ] ?\d){0,5}$/.test(text))) return "digits";
  if (areMost((text) => /^https?:\/\/\S+$|\.(?:png|jpe?g|gif|svg|webp|mp[34])$/i.test(text))) return "files";
  const isList = (cell: Cell | undefined) =>
    Array.isArray(cell)
      ? cell.length > 1
      : /[|\n]|^\[\s*["']|;.{1,200};|^\(?a[.)] .{1,300} \(?b[.)] /i.test(cell ?? "");
  return cells.filter(isList).length >= 0.6 * texts.length ? "list" : "text";
}

export function profileColumns(columns: readonly Column[], sample: readonly TableRow[]): ColumnProfile[] {
  return columns.slice(0, MAX_COLUMNS_PROFILED).map(({ heading, role }, position) => {
    const cells = sample.map((row) => row.cells[position]);
    const texts = cells.map(cellText).filter(Boolean);
    return {
      heading,
      role,
      position,
      hint: role ?? hintOfHeading(heading),
      cells,
      texts,
      kind: kindOf(cells, texts),
      filled: texts.length / Math.max(1, sample.length),
      distinct: new Set(texts).size / Math.max(1, texts.length),
      meanLength: texts.reduce((sum, text) => sum + text.length, 0) / Math.max(1, texts.length),
      asking: shareOf(texts, isWordedAsQuestion),
    };
  });
}
