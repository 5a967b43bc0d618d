// Works out which columns hold the choices and the key of a column of questions. A layout is certain only if the cells
// leave no other reading. Any other layout is only suggested.
import type { KeyStyle } from "../conversion/read-options.js";
import { createKeyTransliterator } from "./alphabets.js";
import { removeChoiceLabels, splitChoiceColumn } from "./choices.js";
import { holdsFlags, median, shareOf, type ColumnProfile } from "./column-profile.js";
import { findNumberedHeadings, saysRight } from "./heading-hints.js";
import { normalizeForComparison, REFERENCE_STYLES, resolveInStyle, type ReferenceStyle } from "./key.js";
import { findMarkedChoices } from "./marked-choices.js";
import { cellText } from "./table.js";
import { normalizeText, type Role } from "./vocabulary.js";

export interface Layout {
  roles: Map<ColumnProfile, Role>;
  isCertain: boolean;
  answerAs?: KeyStyle;
}

interface Choices {
  columns: ColumnProfile[];
  /** Whether headings or a list show where the choices start and end. */
  areNamed: boolean;
  byRow: string[][];
}

interface KeyFit {
  column: ColumnProfile;
  style: ReferenceStyle;
  /** For each row, the positions of the right choices, if its key fits. */
  keys: (number[] | undefined)[];
  share: number;
}

/** A few keys may be mistyped. Their rows are reported when the table is read. */
const MIN_FIT = 0.8;
/** With this many rows, every choice column is expected to be right at least once. */
const ROWS_TO_USE_EVERY_CHOICE = 16;
const MIN_ROWS_WITHOUT_HEADINGS = 3;

const withRole = (columns: readonly ColumnProfile[], role: Role) => columns.map((column) => [column, role] as const);
const hinted = (columns: readonly ColumnProfile[], ...hints: (Role | undefined)[]) =>
  columns.filter(({ hint }) => hints.includes(hint));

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

function findChoices(question: ColumnProfile, columns: readonly ColumnProfile[]): Choices | undefined {
  const inCells = (found: ColumnProfile[], areNamed: boolean): Choices => ({
    columns: found,
    areNamed,
    byRow: found[0]!.cells.map((_, row) => found.map(({ cells }) => cellText(cells[row]))),
  });
  const inList = (list: ColumnProfile): Choices => ({
    columns: [list],
    areNamed: true,
    byRow: splitChoiceColumn(list.cells),
  });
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

/** How well a column's cells name the choices of their rows, in the style that fits best. */
function fitKey(column: ColumnProfile, choices: Choices, styles: readonly ReferenceStyle[] = REFERENCE_STYLES): KeyFit {
  const headings = choices.columns.length > 1 ? choices.columns.map(({ heading }) => normalizeText(heading)) : [];
  const toLatin = createKeyTransliterator(column.texts, headings);
  const rows = removeChoiceLabels(choices.byRow, false).map((texts, row) => ({
    key: column.cells[row],
    choices: texts,
    headings,
    toLatin,
  }));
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
function findKeys(columns: readonly ColumnProfile[], choices: Choices): KeyFit[] {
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

function isCertainKey(fit: KeyFit, others: readonly KeyFit[], choices: Choices): boolean {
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

/** The styles to suggest with a key. People count from 1, but programs that keep their choices in a list count from 0. */
function likelyStyles(fit: KeyFit, choices: Choices): (KeyStyle | undefined)[] {
  if (!isNumberStyle(fit)) return [undefined];
  const styles: ReferenceStyle[] = choices.columns[0]!.cells.some(Array.isArray)
    ? ["from-0", "from-1"]
    : ["from-1", "from-0"];
  return styles.filter((style) => fitKey(fit.column, choices, [style]).share === fit.share);
}

/** Columns of right answers beside columns of wrong answers, which only their headings can tell apart. */
function inferRightAndWrong(columns: readonly ColumnProfile[]): Layout | undefined {
  const [answers, wrong] = [hinted(columns, "answer"), hinted(columns, "wrong")];
  const right = answers.filter(({ heading, role }) => role ?? saysRight(heading));
  const keys = right.length > 0 ? right : answers;
  if (![keys, wrong].every((group) => group.some(({ filled }) => filled > 0.7))) return undefined;
  return {
    roles: new Map([...withRole(keys, "answer"), ...withRole(wrong, "wrong")]),
    isCertain: !keys.some(({ kind }) => kind === "letters") && hinted(columns, "choice").length === 0,
  };
}

/** Each choice has a column of its own that says yes or no. */
function inferFlags(columns: readonly ColumnProfile[]): Layout | undefined {
  const flags = hinted(columns, undefined, "answer").filter(holdsFlags);
  if (flags.length < 2) return undefined;
  const others = columns.filter((column) => !flags.includes(column));
  const before = hinted(others, undefined, "choice").filter((column) =>
    flags.some(({ position }) => position === column.position + 1),
  );
  const choices = before.length === flags.length ? before : hinted(others, "choice");
  const namedFlags = hinted(flags, "answer").filter(({ heading }) => /\d|[\W_][a-h](?![a-z])/i.test(heading));
  const paired = flags.length === choices.length ? flags : namedFlags;
  if (choices.length < 2 || paired.length !== choices.length) return undefined;
  return {
    roles: new Map([...withRole(choices, "choice"), ...withRole(paired, "flag")]),
    isCertain: before.length === flags.length || paired.every(({ heading }) => saysRight(heading)),
  };
}

/** Returns the possible layouts of the columns beside the question, the most likely first. */
export function inferLayouts(
  question: ColumnProfile,
  others: readonly ColumnProfile[],
  hasFlagsInRows: boolean,
): Layout[] {
  // Only a heading, or the wording of the questions, can show that answers stand before their question.
  const columns = others.filter(
    ({ position, hint, heading }) =>
      position > question.position || hint !== undefined || question.asking > 0.3 || (heading && question.hint),
  );
  const byHeadings = inferRightAndWrong(columns) ?? inferFlags(columns);
  if (byHeadings) return [byHeadings];
  const choices = findChoices(question, columns);
  const answers = hinted(columns, "answer").filter((column) => column.filled > 0 && !choices?.columns.includes(column));
  if (!choices)
    return inferWithoutChoices(
      columns.toSorted((a, b) => Number(a.position < question.position) - Number(b.position < question.position)),
      answers,
    );

  const choiceRoles = withRole(choices.columns, choices.columns.length === 1 ? "choices" : "choice");
  const layout = (keys: readonly ColumnProfile[], isCertain: boolean, answerAs?: KeyStyle): Layout => ({
    roles: new Map([...choiceRoles, ...withRole(keys, "answer")]),
    isCertain,
    answerAs,
  });
  if (hasFlagsInRows || findMarkedChoices(choices.byRow)) return [layout([], true)];
  const fits = findKeys(columns, choices);
  if (fits[0] && answers.length > 0 && !answers.includes(fits[0].column) && choices.areNamed)
    return [layout(answers.slice(0, 1), false), layout([fits[0].column], false)];
  if (fits.length > 0)
    return fits.flatMap((fit, rank) => {
      const isCertain = rank === 0 && isCertainKey(fit, fits.slice(1), choices);
      const styles = isCertain ? [undefined] : likelyStyles(fit, choices);
      return styles.map((style) => layout([fit.column], isCertain, style));
    });
  if (answers.length > 0) {
    if (choices.areNamed) return [layout(answers.slice(0, 1), answers.length === 1)];
    const typed = inferWithoutChoices([], answers).map((other) => ({ ...other, isCertain: false }));
    return answers[0]!.kind === "letters" ? [layout(answers, false)] : [layout(answers, false, "separate"), ...typed];
  }
  // Letters or digits that fit badly may still be the key, so the first choice is not suggested beside them.
  const labels = hinted(columns, undefined).filter(
    (column) => !choices.columns.includes(column) && column.filled > 0.4 && fitKey(column, choices).share >= 0.4,
  );
  const likelyKeys = labels.filter(({ kind }) => kind !== "counter");
  return likelyKeys.length > 0
    ? likelyKeys.map((column) => layout([column], false))
    : [layout([], choices.areNamed, "first")];
}

/** A question and its answer, to be typed. */
function inferWithoutChoices(columns: readonly ColumnProfile[], answers: readonly ColumnProfile[]): Layout[] {
  const open = hinted(columns, undefined).filter(({ kind, filled }) => !/counter|files/.test(kind) && filled > 0.5);
  return (answers.length > 0 ? answers : open).slice(0, 3).map((column) => ({
    roles: new Map([[column, "answer"]]),
    isCertain: answers.length === 1 && (open.length === 0 || !/letters|digits/.test(column.kind)),
  }));
}
