// Finds the row of a table that holds its headings, by their words or because it is unlike the rows below it.
import type { ReadOptions } from "../conversion/read-options.js";
import { UnreadableFile, type FileLocation } from "../conversion/reading.js";
import { isLetters, isWordedAsQuestion, median, profileColumns, sampleRows, shareOf } from "./column-profile.js";
import { scoreHeader } from "./columns.js";
import { findNumberedHeadings, hintOfHeading, isQuestionWord } from "./heading-hints.js";
import { cellText, type TableRow } from "./table.js";
import { detectRole, normalizeText } from "./vocabulary.js";

/** The header is searched for in this many rows, because titles and notes may come before it. */
const MAX_HEADER_SEARCH_ROWS = 30;

export const filledCells = ({ cells }: TableRow) => cells.map(cellText).filter(Boolean);

/** Whether a row has a heading for the question and one for an answer, in any language that gives hints. */
export function hasHintedHeadings(cells: readonly string[]): boolean {
  const hints = cells
    .slice(0, 60)
    .map((cell) => (cell.length > 2 || /[^\0-\x7f]/.test(cell) ? hintOfHeading(cell) : undefined));
  const hasAnswers = hints.some((hint) => /^(?:answer|choices?|wrong)$/.test(hint ?? ""));
  return hints.includes("question") && (hasAnswers || findNumberedHeadings(cells.slice(0, 60)).length > 2);
}

/** Whether a row in the middle of a table holds only headings. It is quick, because every row is tested. */
export function isLaterHeader({ cells }: TableRow): boolean {
  if (!cells.some((cell) => typeof cell === "string" && isQuestionWord(cell))) return false;
  const texts = cells.map(cellText).filter(Boolean);
  return (
    !texts.some((text) => /[?？؟]/.test(text)) &&
    (scoreHeader(texts) > 1 || hasHintedHeadings(texts)) &&
    shareOf(texts, (text) => detectRole(text) ?? hintOfHeading(text)) > 0.7 &&
    !/^(?:[a-h]|\d+)$/i.test(texts.length > 2 && findNumberedHeadings(texts).length === 0 ? texts.at(-1)! : "")
  );
}

function isUnlikeRest(first: TableRow, rest: readonly TableRow[]): boolean {
  const cells = first.cells.map(cellText);
  const columns = profileColumns(
    cells.map(() => ({ heading: "", role: undefined })),
    sampleRows(rest),
  );
  const longest = columns.reduce((best, column) => (column.meanLength > best.meanLength ? column : best));
  const question = columns.find(({ asking, filled }) => asking > 0.5 && filled > 0.5) ?? longest;
  const title = cells[question.position]!;
  if (title.length > 40 || (isWordedAsQuestion(title) && !title.endsWith(":"))) return false;
  const hasOtherKind = columns.some(({ kind, position }) => {
    const cell = cells[position]!;
    if (kind === "letters") return cell.length > 1 && !isLetters(cell);
    return (kind === "digits" || kind === "counter") && cell !== "" && !/\d/.test(cell);
  });
  const isShort = title.length < question.meanLength / 2 && title.split(" ").length <= 2;
  const isNumbered = findNumberedHeadings(cells.map((cell) => (/^[\d.,]+$/.test(cell) ? "" : cell))).length > 2;
  const isNamed = hintOfHeading(title) === "question";
  return isNamed || [hasOtherKind, isShort, isNumbered, isShort && question.asking > 0.8].filter(Boolean).length > 1;
}

/**
 * Choices such as "text" and "image", and a key such as "B", look like headings. Their row is not the header if an
 * earlier row has more headings, or if it has few headings and the rows above it are just as full.
 */
function continuesTable(cells: readonly string[], above: readonly string[][]): boolean {
  const score = scoreHeader(cells);
  if (score === 0) return false;
  const countHeadings = (row: readonly string[]) =>
    row.slice(0, 60).filter((cell) => detectRole(cell) ?? hintOfHeading(cell)).length;
  if (
    above.some((row) => scoreHeader(row) === 0 && hasHintedHeadings(row) && countHeadings(row) > countHeadings(cells))
  )
    return true;
  const width = cells.filter(Boolean).length;
  const fullRows = above.filter((row) => row.filter(Boolean).length >= width);
  return fullRows.length > 1 && score <= width / 2 && !cells.some((cell) => detectRole(cell) === "question");
}

/** Returns the position of the header, or -1, and the position of the first row below it or below any titles. */
export function findHeader(
  place: FileLocation,
  rows: readonly TableRow[],
  { headerRow, columns = "" }: ReadOptions,
): { header: number; body: number } {
  const at = (header: number) => ({ header, body: header + 1 });
  const top = rows.slice(0, MAX_HEADER_SEARCH_ROWS);
  const usualWidth = median(sampleRows(rows).map((row) => filledCells(row).length));
  const isTitle = (row: TableRow) => filledCells(row).length === 1 && usualWidth > 2;
  const firstWide = Math.max(
    0,
    top.findIndex((row) => !isTitle(row)),
  );
  if (headerRow === 0) return { header: -1, body: firstWide };
  if (headerRow !== undefined) {
    const found = rows.findIndex((row) => row.place.row === headerRow);
    if (found !== -1) return at(found);
    throw new UnreadableFile(place, "unclear-columns", `row ${headerRow} is empty, so it cannot be the header.`, {
      option: "headerRow",
      suggestions: [{ headerRow: rows[firstWide]!.place.row! }, { headerRow: 0 }],
    });
  }
  // In a table without headings, choices such as "Text" and "Image" must not make a header of a later row.
  const firstQuestion = top.findIndex((row) => {
    const texts = filledCells(row);
    return texts.length >= Math.max(3, usualWidth) && texts.some((text) => /[?？؟]$/.test(text) && text.length > 15);
  });
  const candidates = (firstQuestion === -1 ? top : top.slice(0, Math.max(1, firstQuestion))).map(({ cells }) =>
    cells.map(cellText),
  );
  const mappedHeadings = columns
    .split(",")
    .flatMap((entry) => /^(\d*\D.*):/.exec(entry.trim())?.slice(1).map(normalizeText) ?? []);
  const scores = candidates.map(
    (headings, position) =>
      (continuesTable(headings, candidates.slice(0, position)) ? 0 : scoreHeader(headings)) +
      2 * headings.filter((heading) => heading !== "" && mappedHeadings.includes(normalizeText(heading))).length,
  );
  const best = Math.max(...scores);
  if (best >= 2 || (best === 1 && scores[0] === 1)) return at(scores.indexOf(best));
  const hinted = candidates.findIndex(hasHintedHeadings);
  if (hinted !== -1) return at(hinted);
  // Either the question's column has an unknown heading, or there is no header. A row with other known headings, such
  // as a, b, c, shows that there is a header.
  const known = candidates.findIndex((headings, position) => {
    if (position === firstQuestion || position > firstWide + 2) return false;
    const knownHeadings = headings.filter((heading) => heading.length > 2 && detectRole(heading));
    return knownHeadings.length >= 3 || headings.map(normalizeText).join().includes(",a,b,c,");
  });
  if (known !== -1) return at(known);
  const hasHeader = rows.length > firstWide + 1 && isUnlikeRest(rows[firstWide]!, rows.slice(firstWide + 1));
  return hasHeader ? at(firstWide) : { header: -1, body: firstWide };
}
