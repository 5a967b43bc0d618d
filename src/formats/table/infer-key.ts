// Finds the column of a table that holds the key, by trying each column against the choices of its rows.
import type { KeyStyle } from "../conversion/read-options.js";
import { createKeyTransliterator } from "./alphabets.js";
import { removeChoiceLabels } from "./choices.js";
import { hinted, median, shareOf, type ColumnProfile } from "./column-profile.js";
import { orderNumberStyles } from "./counting-base.js";
import { saysRight } from "./heading-hints.js";
import { MIN_FIT, type Choices } from "./infer-choices.js";
import { REFERENCE_STYLES, resolveInStyle, type ReferenceStyle, type RowWithKey } from "./key.js";
import { cellText } from "./table.js";
import { normalizeText } from "./vocabulary.js";

interface KeyFit {
  column: ColumnProfile;
  style: ReferenceStyle;
  /** For each row, the positions of the right choices, if its key fits. */
  keys: (number[] | undefined)[];
  share: number;
}

/** With this many rows, every choice column is expected to be right at least once. */
const ROWS_TO_USE_EVERY_CHOICE = 16;
const MIN_ROWS_WITHOUT_HEADINGS = 3;

function toKeyedRows(column: ColumnProfile, choices: Choices): RowWithKey[] {
  const headings = choices.columns.length > 1 ? choices.columns.map(({ heading }) => normalizeText(heading)) : [];
  const toLatin = createKeyTransliterator(column.texts, headings);
  return removeChoiceLabels(choices.byRow, false).map((texts, row) => ({
    key: column.cells[row],
    choices: texts,
    headings,
    toLatin,
  }));
}

/** How well a column's cells name the choices of their rows, in the style that fits best. */
export function fitKey(
  column: ColumnProfile,
  choices: Choices,
  styles: readonly ReferenceStyle[] = REFERENCE_STYLES,
): KeyFit {
  const rows = toKeyedRows(column, choices);
  const keyed = rows.filter((row) => cellText(row.key) !== "" && row.choices.some(Boolean)).length;
  return styles
    .map((style) => {
      const keys = rows.map((row) => (cellText(row.key) === "" ? undefined : resolveInStyle(row, style)));
      return { column, style, keys, share: keys.filter(Boolean).length / Math.max(1, keyed) };
    })
    .reduce((best, fit) => (fit.share > best.share ? fit : best));
}

const isNumberStyle = ({ style }: KeyFit) => style === "from-0" || style === "from-1";
const usedPositions = ({ keys }: KeyFit) => new Set(keys.flatMap((key) => key ?? []));
const agree = (a: KeyFit, b: KeyFit) =>
  shareOf(a.keys, (key, row) => key && b.keys[row] && key.join() !== b.keys[row].join()) < 1 - MIN_FIT;

/** The columns that could be the key, the most likely first. */
export function findKeys(columns: readonly ColumnProfile[], choices: Choices): KeyFit[] {
  const weigh = (fit: KeyFit) =>
    (fit.column.hint === "answer" ? 8 + Number(saysRight(fit.column.heading)) : 0) +
    (isNumberStyle(fit) ? 0 : 4) +
    (2 * usedPositions(fit).size) / Math.max(...choices.byRow.map(({ length }) => length)) +
    fit.share -
    Math.abs(fit.column.position - choices.columns.at(-1)!.position) / 100;
  return hinted(columns, undefined, "answer")
    .filter((column) => !choices.columns.includes(column) && column.filled >= (column.hint ? 0.1 : 0.4))
    .filter(({ kind, hint, position }) => kind !== "counter" || hint || position > choices.columns[0]!.position)
    .map((column) => fitKey(column, choices))
    .filter(({ share, column }) => share >= (column.hint ? 0.5 : MIN_FIT))
    .sort((a, b) => weigh(b) - weigh(a));
}

export function isCertainKey(fit: KeyFit, others: readonly KeyFit[], choices: Choices): boolean {
  const isNamed = fit.column.hint === "answer";
  const rivals = others.filter((other) => (isNamed ? other.column.hint === "answer" : !isNumberStyle(other)));
  if (rivals.some((rival) => !agree(fit, rival))) return false;
  const [rows, used] = [fit.column.texts.length, usedPositions(fit).size];
  // Small numbers may just as well be levels or points, and a column that never changes may be anything.
  if (!isNamed && (isNumberStyle(fit) || used < 2 || rows < MIN_ROWS_WITHOUT_HEADINGS)) return false;
  if (choices.areNamed && (isNamed || fit.style === "text")) return true;
  const usualColumns = choices.columns.filter(({ filled }) => filled > 0.5).length;
  const width = choices.columns.length === 1 ? median(choices.byRow.map(({ length }) => length)) : usualColumns;
  // If a column is never right, it may not be a choice, and then the letters would point at the wrong columns.
  return used >= width || (rows < ROWS_TO_USE_EVERY_CHOICE && (fit.style === "text" || choices.areNamed));
}

/** The styles to suggest with a key, the most likely first. `columns` are those beside the question. */
export function likelyStyles(
  fit: KeyFit,
  choices: Choices,
  columns: readonly ColumnProfile[],
): (KeyStyle | undefined)[] {
  if (!isNumberStyle(fit)) return [undefined];
  const others = columns.filter((column) => column !== fit.column && !choices.columns.includes(column));
  return orderNumberStyles({
    heading: fit.column.heading,
    rows: toKeyedRows(fit.column, choices).map((row, n) => ({ ...row, notes: others.map(({ cells }) => cells[n]) })),
    areInList: choices.columns[0]!.cells.some(Array.isArray),
  }).filter((style) => fitKey(fit.column, choices, [style]).share === fit.share);
}
