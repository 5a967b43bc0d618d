// Finds the columns of a table that hold the choices.
import { splitChoiceColumn } from "./choices.js";
import { hinted, median, shareOf, type ColumnProfile } from "./column-profile.js";
import { findNumberedHeadings, saysRight } from "./heading-hints.js";
import { normalizeForComparison } from "./key.js";
import { cellText, type Cell } from "./table.js";

export interface Choices {
  columns: ColumnProfile[];
  /** Whether headings or a list show where the choices start and end. */
  areNamed: boolean;
  byRow: string[][];
}

/** A few keys may be mistyped. Their rows are reported when the table is read. */
export const MIN_FIT = 0.8;

/** The column whose cell repeats another cell of its row, as a key that is written out does. */
function findRepeatingColumn(columns: readonly ColumnProfile[]): ColumnProfile | undefined {
  const texts = columns.map(({ cells }) => cells.map((cell) => normalizeForComparison(cellText(cell))));
  const repeating = columns.filter((column, own) => {
    const repeats = texts[own]!.filter(
      (text, row) => text && texts.some((other, n) => n !== own && other[row] === text),
    );
    return column.filled > 0.5 && new Set(repeats).size > 1 && repeats.length >= MIN_FIT * column.texts.length;
  });
  // If the right choice is always in one column, then that column and the key repeat each other.
  const [first, second] = repeating;
  return (
    hinted(repeating, "answer")[0] ?? (first && second?.position === first.position + 1 ? first : repeating.at(-1))
  );
}

/** Commas are common in texts, so "Rome, Oslo, Bern" is a list only if another column repeats one of its items. */
function findCommaList(columns: readonly ColumnProfile[]): ColumnProfile | undefined {
  return hinted(columns, undefined).find(({ cells }) => {
    const lists = cells.map((cell) => cellText(cell).split(",").map(normalizeForComparison));
    const isItem = (cell: Cell | undefined, row: number) =>
      lists[row]!.length > 2 && lists[row]!.includes(normalizeForComparison(cellText(cell)));
    return columns.some((key) => key.filled > 0.5 && shareOf(key.cells, isItem) >= MIN_FIT);
  });
}

/** The longest run of neighbouring columns whose cells look alike. A topic or an explanation stands out from choices. */
function findSimilarRun(columns: readonly ColumnProfile[]): ColumnProfile[] {
  const longestRun = (members: readonly ColumnProfile[]) => {
    const runs: ColumnProfile[][] = [];
    for (const column of members)
      if (runs.at(-1)?.at(-1)?.position === column.position - 1) runs.at(-1)!.push(column);
      else runs.push([column]);
    return runs.reduce((longest, run) => (run.length > longest.length ? run : longest), []);
  };
  const run = longestRun(columns.filter(({ kind }) => kind === "text" || kind === "list"));
  const [length, distinct] = [median(run.map((c) => c.meanLength)), median(run.map((c) => c.distinct))];
  const isNumeric = ({ texts }: ColumnProfile) => shareOf(texts, (text) => /^[\d.,]+$/.test(text));
  const numeric = median(run.map(isNumeric));
  return longestRun(
    run.filter(
      (column) =>
        column.meanLength <= 2 * length + 10 &&
        column.distinct >= 0.55 * distinct &&
        (isNumeric(column) < 1 || numeric > 0.4),
    ),
  );
}

/** Neighbours with one heading, such as "Other answer" three times, hold the same kind of thing. */
export const findColumnsWithSameHeading = (columns: readonly ColumnProfile[]) =>
  columns.filter(
    ({ heading, position }) =>
      heading !== "" && columns.some((other) => other.heading === heading && Math.abs(other.position - position) === 1),
  );

export const inCells = (found: ColumnProfile[], areNamed: boolean): Choices => ({
  columns: found,
  areNamed,
  byRow: found[0]!.cells.map((_, row) => found.map(({ cells }) => cellText(cells[row]))),
});
const inList = (list: ColumnProfile): Choices => ({
  columns: [list],
  areNamed: true,
  byRow: splitChoiceColumn(list.cells),
});

export function findChoices(question: ColumnProfile, columns: readonly ColumnProfile[]): Choices | undefined {
  const used = columns.filter(({ kind }) => kind !== "empty");
  const [namedList] = hinted(used, "choices", "answers");
  const sameHeading = used.filter(({ heading, hint }) => hint === "choices" && heading === namedList?.heading);
  const open = hinted(columns, undefined, "choice");
  const numbered = findNumberedHeadings(open.map(({ heading }) => heading)).map((position) => open[position]!);
  const named = open.filter((column) => column.hint === "choice" || numbered.includes(column));
  if (sameHeading.length > 1) return inCells(sameHeading, true);
  if (namedList && named.length < 2) return inList(namedList);
  if (named.length > 1) return inCells(hinted(named, "choice").length > 2 ? hinted(named, "choice") : named, true);

  const lists = hinted(used, undefined, "answer").filter(({ kind, role }) => kind === "list" && !role);
  const array = lists.find(({ cells, heading }) => cells.some(Array.isArray) && !saysRight(heading));
  if (array) return inList(array);
  const commaList = findCommaList(hinted(used, undefined, "answer"));
  if (commaList) return inList(commaList);
  const alike = findColumnsWithSameHeading(hinted(used, undefined));
  if (new Set(alike.map(({ heading }) => heading)).size === 1) return inCells(alike, false);
  const repeating = findRepeatingColumn(hinted(used, undefined, "answer").filter(({ kind }) => kind !== "counter"));
  const run = findSimilarRun(hinted(used, undefined).filter((column) => column !== repeating));
  if (run.length > 1 && run.filter(({ kind }) => kind === "list").length !== 1) return inCells(run, false);
  // Each choice may have its feedback beside it.
  const texts = hinted(used, undefined).filter(
    ({ kind, distinct, position }) => kind === "text" && distinct > 0.7 && position > question.position,
  );
  const alternate = texts.filter(({ position }) => (position - texts[0]!.position) % 2 === 0);
  if (texts.length >= 6 && !lists[0]) return inCells(alternate, false);
  return lists[0] && inList(lists[0]);
}
