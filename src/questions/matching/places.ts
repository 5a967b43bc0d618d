// Decides which question stands at each place of a paper, and how sure that is.
import { COST, maxCostOf, SCORE_PER_LETTER } from "./align.js";
import { countLetters, type FoldedText } from "./fold.js";
import { readLeftovers, type UnplacedText } from "./leftovers.js";
import type { Match } from "./match.js";

/**
 * Why a question is not certain. "ambiguous": other questions fit as well. "reworded": the text differs by more than
 * typing errors. "repeated": the question stands earlier in the text too.
 */
export const DOUBTS = ["ambiguous", "reworded", "repeated"] as const;
export type Doubt = (typeof DOUBTS)[number];

export interface Place {
  /** The best match comes first. The others are the questions, or other revisions of it, that fit about as well. */
  matches: Match[];
  doubt: Doubt | undefined;
}

export interface PaperReading {
  places: Place[];
  unplaced: UnplacedText[];
  /** Whether a question number is used twice, as when a document holds several papers. */
  repeatsNumbers: boolean;
  score: number;
}

/** Weighted interval scheduling: the matches that do not overlap and have the highest total score. */
function* chooseMatches(matches: readonly Match[], textLength: number): Generator<void, Match[]> {
  const byEnd = matches.toSorted((a, b) => a.end - b.end || a.wording.slot - b.wording.slot);
  const bestUpTo = new Float64Array(textLength + 1);
  const lastUpTo = new Array<Match | undefined>(textLength + 1);
  for (let end = 1, next = 0; end <= textLength; end++) {
    bestUpTo[end] = bestUpTo[end - 1]!;
    lastUpTo[end] = lastUpTo[end - 1];
    for (; next < byEnd.length && byEnd[next]!.end <= end; next++) {
      const match = byEnd[next]!;
      const total = bestUpTo[match.start]! + match.score;
      if (match.start < end && total > bestUpTo[end]!) [bestUpTo[end], lastUpTo[end]] = [total, match];
    }
    if (end % 4096 === 0) yield;
  }
  const chosen: Match[] = [];
  for (let match = lastUpTo[textLength]; match; match = lastUpTo[match.start]) chosen.push(match);
  return chosen.reverse();
}

/** What the typing errors in the rest of a paper can explain in one of its questions. */
interface Tolerance {
  /** This many wrong letters in a row are another word. It is 2 in a clean paper, and 4 at 2% of errors. */
  run: number;
  allowsNumberEdits: boolean;
  /** A question whose score is this close to the best fits as well. */
  margin: number;
}

/** A difference is put down to typing if such errors would cause it in at least this share of papers. */
const MIN_CHANCE = 0.01;
const MAX_RUN = 5;

function toleranceOf(edits: number, length: number, digits: number): Tolerance {
  const rate = edits / Math.max(length, 200);
  let run = 2;
  while (run < MAX_RUN && length * rate ** run >= MIN_CHANCE) run++;
  // With many errors, one lost character may have turned a question into its twin.
  const margin = rate >= MIN_CHANCE ? COST.letter + SCORE_PER_LETTER : 0;
  return { run, allowsNumberEdits: run > 2 && digits * rate >= MIN_CHANCE, margin };
}

function isReworded(match: Match, tolerance: Tolerance, isStemEnough: boolean): boolean {
  const missing = isStemEnough ? [] : match.wording.parts.filter((part) => !match.parts.includes(part));
  // A few typing errors can make one short choice unrecognisable.
  const isSpoilt = (text: string) => tolerance.run > 2 && maxCostOf(text) < COST.replacement * (tolerance.run - 2);
  return (
    match.longestRun >= tolerance.run ||
    match.hasOtherWord ||
    (match.numberEdits > 0 && !tolerance.allowsNumberEdits) ||
    missing.length > 1 ||
    missing.some(({ text }) => !isSpoilt(text))
  );
}

/** `knownTexts` are texts that may stand on a paper and are not questions, such as the titles of the bank's exams. */
export function* readPlaces(
  paper: FoldedText,
  matches: readonly Match[],
  knownTexts: readonly string[],
): Generator<void, PaperReading> {
  const chosen = yield* chooseMatches(matches, paper.text.length);
  const sum = (valueOf: (match: Match) => number) => chosen.reduce((total, match) => total + valueOf(match), 0);
  const textOf = ({ start, end }: Match) => paper.text.slice(start, end);
  const [edits, length] = [sum((match) => match.edits), sum((match) => countLetters(textOf(match)))];
  const digits = sum((match) => textOf(match).replace(/\D/g, "").length);
  const { run } = toleranceOf(edits, length, digits);
  const { unplaced, strayLetters, repeatsNumbers } = yield* readLeftovers(paper, chosen, knownTexts, run);
  const hasOnlyStems = chosen.every(({ parts }) => parts.length === 0);

  const byStart = matches.toSorted((a, b) => a.start - b.start);
  const [places, seen] = [[] as Place[], new Set<number>()];
  let next = 0;
  for (const [number, best] of chosen.entries()) {
    const tolerance = toleranceOf(edits - best.edits, length, digits);
    const margin = Math.max(tolerance.margin, best.edits > 0 ? COST.separator : 0);
    const rivals: Match[] = [];
    for (; next < byStart.length && byStart[next]!.start < best.end; next++) {
      const match = byStart[next]!;
      const fits = match.end > best.start && match.end <= (chosen[number + 1]?.start ?? Infinity);
      if (fits && match.wording !== best.wording && match.score >= best.score - margin) rivals.push(match);
    }
    const { slot } = best.wording;
    let doubt: Doubt | undefined;
    if (rivals.some(({ wording }) => wording.slot !== slot)) doubt = "ambiguous";
    else if (isReworded(best, tolerance, hasOnlyStems) || strayLetters[number]! >= Math.min(3, tolerance.run))
      doubt = "reworded";
    else if (seen.has(slot)) doubt = "repeated";
    if (doubt !== "ambiguous") seen.add(slot);
    places.push({ matches: [best, ...rivals.sort((a, b) => b.score - a.score)], doubt });
    yield;
  }
  return { places, unplaced, repeatsNumbers, score: sum((match) => match.score) };
}
