// Finds a known text in a paper despite typing errors, by a weighted edit distance in which a long interruption, such
// as a page header, has an almost fixed cost. Libraries for approximate search offer neither weights nor such gaps.
import { countLetters, isDigit, isInsideWord, isSeparator } from "./fold.js";

export const COST = { separator: 4, letter: 12, slip: 14, replacement: 18, gap: 44, gapCharacter: 0.125 } as const;
export const SCORE_PER_LETTER = 4;
/** The longest interruption of a question that is looked past, in characters. */
export const MAX_GAP = 240;
const CHUNK_LENGTH = 160;
const SLACK = 14;

export type Span = [start: number, end: number];

/** The ways in which a paper differs from a known text. Spaces and hyphens are not counted. */
export interface Differences {
  edits: number;
  /** The largest number of letters that differ in a row. */
  longestRun: number;
  /** How many digits, signs and decimal points were lost, added or moved. */
  numberEdits: number;
  /** Whether a word was added or removed, or one digit stands in the place of another. Typing seldom does that. */
  hasOtherWord: boolean;
}

export interface Alignment extends Differences {
  start: number;
  end: number;
  /** The stretches of the paper that are the known text. There are several if it is interrupted. */
  spans: Span[];
  cost: number;
}

export const NO_DIFFERENCES: Differences = { edits: 0, longestRun: 0, numberEdits: 0, hasOtherWord: false };

export function addDifferences(a: Differences, b: Differences): Differences {
  return {
    edits: a.edits + b.edits,
    longestRun: Math.max(a.longestRun, b.longestRun),
    numberEdits: a.numberEdits + b.numberEdits,
    hasOtherWord: a.hasOtherWord || b.hasOtherWord,
  };
}

const [DIAGONAL, DELETE, INSERT, SWAP, GAP, START] = [0, 1, 2, 3, 4, 5];
const indelCost = (code: number) => (isSeparator(code) ? COST.separator : COST.letter);
const edgeCost = (text: string, position: number) => (isInsideWord(text, position) ? COST.slip : 0);

// The tables are kept between calls, because allocating them would take longer than filling them.
let [costs, moves, gapStarts] = [new Float32Array(0), new Uint8Array(0), new Uint16Array(0)];

/**
 * Fills the tables, with a row for each character of `pattern` and a column for each character of `window`. It stops and
 * returns false as soon as every alignment must cost more than `limit`.
 */
function fillTables(pattern: string, window: string, startCost: (column: number) => number, limit: number): boolean {
  const width = window.length + 1;
  const size = (pattern.length + 1) * width;
  if (costs.length < size)
    [costs, moves, gapStarts] = [new Float32Array(2 * size), new Uint8Array(2 * size), new Uint16Array(2 * size)];
  const [table, insertions] = [costs, new Uint8Array(width)];
  for (let column = 0; column < width; column++) {
    insertions[column] = column > 0 ? indelCost(window.charCodeAt(column - 1)) : 0;
    const [started, inserted] = [startCost(column), column > 0 ? table[column - 1]! + insertions[column]! : Infinity];
    table[column] = Math.min(started, inserted);
    moves[column] = started <= inserted ? START : INSERT;
  }
  // A swap skips one row, so every alignment passes through one of any two neighbouring rows.
  for (let row = 1, lowestBefore = 0; row <= pattern.length; row++) {
    const wanted = pattern.charCodeAt(row - 1);
    const wantedBefore = row > 1 ? pattern.charCodeAt(row - 2) : -1;
    const deletion = indelCost(wanted);
    let [cell, gapCost, gapStart, foundBefore] = [row * width, Infinity, 0, -2];
    let lowest = (table[cell] = table[cell - width]! + deletion);
    moves[cell++] = DELETE;
    for (let column = 1; column < width; column++, cell++) {
      const found = window.charCodeAt(column - 1);
      const insertion = insertions[column]!;
      let best = table[cell - width - 1]!;
      let move = DIAGONAL;
      if (found !== wanted)
        best += insertion !== deletion ? COST.slip : deletion === COST.letter ? COST.replacement : COST.separator;
      const left = table[cell - 1]!;
      if (table[cell - width]! + deletion < best) {
        best = table[cell - width]! + deletion;
        move = DELETE;
      }
      if (left + insertion < best) {
        best = left + insertion;
        move = INSERT;
      }
      if (found === wantedBefore && wanted === foundBefore && table[cell - 2 * width - 2]! + COST.slip < best) {
        best = table[cell - 2 * width - 2]! + COST.slip;
        move = SWAP;
      }
      // Of gaps that cost the same, one that starts at a space is taken, so that it cuts no word.
      const opened = left + COST.gap - (found === 32 ? 1 : 0);
      if (opened < gapCost) {
        gapCost = opened;
        gapStart = column - 1;
      }
      gapCost += COST.gapCharacter;
      if (gapCost < best) {
        best = gapCost;
        move = GAP;
        gapStarts[cell] = gapStart;
      }
      table[cell] = best;
      moves[cell] = move;
      foundBefore = found;
      if (best < lowest) lowest = best;
    }
    if (lowest > limit && lowestBefore > limit) return false;
    lowestBefore = lowest;
  }
  return true;
}

/** Whether a character is a digit, or the sign or the decimal point of a number. */
function isPartOfNumber(text: string, position: number): boolean {
  const [before, code, after] = [-1, 0, 1].map((step) => text.charCodeAt(position + step)) as [number, number, number];
  if (isDigit(code) || !isDigit(after)) return isDigit(code);
  return text[position] === "-" ? position === 0 || before === 32 : text[position] === "." && isDigit(before);
}

/** Reads the edits back from the tables, from the end of the alignment to its start. */
function traceBack(pattern: string, text: string, from: number, width: number, endColumn: number) {
  const differences = { ...NO_DIFFERENCES };
  const spans: Span[] = [[0, from + endColumn]];
  let [row, column, run] = [pattern.length, endColumn, 0];
  // The latest edits, as long as they are all insertions or all deletions. A few matches may lie between them,
  // because "when not" can be read as "whe[n ]n[ot]".
  let streak = { move: START, length: 0, letters: 0, matches: 0 };
  for (let move; (move = moves[row * width + column]!) !== START;) {
    if (move === GAP) {
      spans[0]![0] = from + column;
      column = gapStarts[row * width + column]!;
      spans.unshift([0, from + column]);
      continue;
    }
    const step = move === SWAP ? 2 : 1;
    const wanted = move === INSERT ? 32 : pattern.charCodeAt((row -= step));
    const found = move === DELETE ? 32 : text.charCodeAt(from + (column -= step));
    if (move === DIAGONAL && wanted === found) {
      run = 0;
      if (++streak.matches > 2) streak.move = START;
      continue;
    }
    if (move !== streak.move) streak = { move, length: 0, letters: 0, matches: 0 };
    const code = move === INSERT ? found : wanted;
    if (!isSeparator(code) && !isDigit(code)) streak.letters++;
    if (++streak.length > 2 && streak.letters > 1 && (move === INSERT || move === DELETE))
      differences.hasOtherWord = true;
    const changesNumber =
      move === INSERT
        ? isPartOfNumber(text, from + column) && /\d/.test(pattern.slice(Math.max(0, row - 1), row + 1))
        : isPartOfNumber(pattern, row);
    if (changesNumber) differences.numberEdits++;
    if (move === DIAGONAL && isDigit(wanted) && isDigit(found)) differences.hasOtherWord = true;
    if (changesNumber || [wanted, found].some((code) => code !== 32 && code !== 45)) differences.edits++;
    if (!isSeparator(wanted) || !isSeparator(found)) differences.longestRun = Math.max(differences.longestRun, ++run);
  }
  spans[0]![0] = from + column;
  return { ...differences, spans, start: from + column, end: from + endColumn };
}

/**
 * Aligns a chunk in `text[from, to)`, if that costs at most `limit`. A chunk that is not the first of its text starts
 * exactly at `from`.
 */
function alignChunk(
  chunk: string,
  text: string,
  [from, to]: Span,
  isFirst: boolean,
  isLast: boolean,
  limit: number,
): Alignment | undefined {
  const window = text.slice(from, to);
  const startCost = (column: number) => (isFirst ? edgeCost(text, from + column) : column === 0 ? 0 : Infinity);
  const endCost = (column: number) => (isLast ? edgeCost(text, from + column) : 0);
  for (let column = window.indexOf(chunk); column !== -1; column = window.indexOf(chunk, column + 1)) {
    const span: Span = [from + column, from + column + chunk.length];
    if (startCost(column) + endCost(column + chunk.length) === 0)
      return { ...NO_DIFFERENCES, start: span[0], end: span[1], spans: [span], cost: 0 };
  }
  if (!fillTables(chunk, window, startCost, limit)) return undefined;
  const width = window.length + 1;
  let [cost, endColumn] = [Infinity, 0];
  for (let column = 0; column < width; column++) {
    const total = costs[chunk.length * width + column]! + endCost(column);
    if (total < cost) [cost, endColumn] = [total, column];
  }
  if (cost > limit) return undefined;
  const traced = traceBack(chunk, text, from, width, endColumn);
  const cutsNumber = (position: number) => isDigit(text.charCodeAt(position - 1)) && isDigit(text.charCodeAt(position));
  if ((isFirst && cutsNumber(traced.start)) || (isLast && cutsNumber(traced.end))) traced.numberEdits++;
  return { ...traced, cost };
}

/** The highest cost at which a stretch of a paper still counts as this text: about one wrong letter in five. */
export function maxCostOf(pattern: string): number {
  const letters = countLetters(pattern);
  return letters < 3 ? letters * COST.separator : Math.max(COST.replacement + COST.separator, 3.6 * letters);
}

/**
 * Finds `pattern` in `text`, starting between `earliest` and `latest`. With `isThorough`, it also looks past an
 * interruption, which takes several times as long. A long pattern is aligned in chunks, so that the time is linear.
 */
export function align(
  pattern: string,
  text: string,
  [earliest, latest]: Span,
  isThorough: boolean,
): Alignment | undefined {
  const maxCost = maxCostOf(pattern);
  const chunkLength = Math.ceil(pattern.length / Math.ceil(pattern.length / CHUNK_LENGTH));
  let whole: Alignment | undefined;
  for (let offset = 0; offset < pattern.length; offset += chunkLength) {
    const chunk = pattern.slice(offset, offset + chunkLength);
    const [from, lastStart] = whole ? [whole.end, whole.end] : [Math.max(0, earliest), Math.max(0, latest)];
    const [to, isLast] = [lastStart + chunk.length, offset + chunkLength >= pattern.length];
    const limit = Math.min(maxCost, 8 * (offset + chunkLength) + COST.replacement) - (whole?.cost ?? 0);
    const wide: Span = [whole ? from : Math.max(0, from - MAX_GAP / 2), to + MAX_GAP];
    let next = alignChunk(chunk, text, [from, to + SLACK], !whole, isLast, isThorough ? COST.gap : limit);
    if (isThorough) next ??= alignChunk(chunk, text, wide, !whole, isLast, limit);
    if (!next || next.cost > limit) return undefined;
    if (whole) {
      whole.spans.at(-1)![1] = next.spans[0]![1];
      whole.spans.push(...next.spans.slice(1));
      whole = { ...whole, ...addDifferences(whole, next), end: next.end, cost: whole.cost + next.cost };
    } else whole = next;
  }
  return whole;
}
