// Matches one wording at one place of a paper: first its stem, and then its parts in whatever order they come.
import {
  addDifferences,
  align,
  COST,
  MAX_GAP,
  SCORE_PER_LETTER,
  type Alignment,
  type Differences,
  type Span,
} from "./align.js";
import { countLetters, type FoldedText } from "./fold.js";
import type { Part, Wording } from "./wording.js";

/** Room for a label such as " (b) " before a choice. */
const LABEL_LENGTH = 8;
const STEM_SLACK = 12;
/** A stem with fewer letters is found by chance too often, so it needs its choices or its exact spelling. */
const MIN_LETTERS_WITH_ERRORS = 10;

export interface Match extends Differences {
  wording: Wording;
  start: number;
  end: number;
  spans: Span[];
  /** The parts that were found, in the order of the paper. */
  parts: Part[];
  /** Grows with the text that the match explains, and falls with each difference. */
  score: number;
}

function scoreOf(pattern: string, { cost }: Alignment): number {
  return Math.max(1, (SCORE_PER_LETTER - 1) * countLetters(pattern) + pattern.length - cost);
}

export function hasLineBreak({ source, offsets }: FoldedText, from: number, to: number): boolean {
  return source.slice(offsets[from], offsets[to] ?? source.length).includes("\n");
}

/** In "1. 2", the choice is 2, even if another choice of the question is 1. */
function isLabel(paper: FoldedText, { start, end }: Alignment): boolean {
  return end - start <= 2 && /^[.)] ./.test(paper.text.slice(end, end + 3)) && !hasLineBreak(paper, end, end + 2);
}

function findNextPart(paper: FoldedText, parts: readonly Part[], from: number, reach: number) {
  const found = parts.flatMap((part) => {
    let alignment = align(part.text, paper.text, [from, from + reach], false);
    if (alignment && isLabel(paper, alignment))
      alignment = align(part.text, paper.text, [alignment.end, from + reach], false);
    return alignment ? [{ part, alignment, score: scoreOf(part.text, alignment) }] : [];
  });
  // The part that ends first comes next, unless another one explains the same stretch of the paper better.
  const firstEnd = Math.min(...found.map(({ alignment }) => alignment.end));
  return found.filter(({ alignment }) => alignment.start < firstEnd).sort((a, b) => b.score - a.score)[0];
}

/**
 * Returns a match of the stem alone, then one with the first part too, and so on. Which of them is right depends on
 * the questions around it: a part that is found far away may belong to the next question.
 */
export function* matchWording(
  paper: FoldedText,
  wording: Wording,
  start: number,
  isThorough: boolean,
): Generator<void, Match[]> {
  const slack = STEM_SLACK + (wording.stem.length >> 6);
  const stem = align(wording.stem, paper.text, [start - slack, start + slack], isThorough);
  if (!stem) return [];
  let match: Match = { ...stem, wording, parts: [], score: scoreOf(wording.stem, stem) };
  const isEnough = countLetters(wording.stem) >= MIN_LETTERS_WITH_ERRORS || stem.cost === 0;
  const matches = isEnough ? [match] : [];
  for (let left = wording.parts; left.length > 0;) {
    yield;
    const { end } = match;
    let next = findNextPart(paper, left, end, LABEL_LENGTH);
    // A poor fit is often a similar choice, while the right one stands after a page header or is cut in two by it.
    const fitsWell = next !== undefined && next.alignment.longestRun < 2 && next.alignment.cost < COST.gap;
    if (!fitsWell && (isThorough || stem.cost === 0)) {
      const far = findNextPart(paper, left, end, MAX_GAP);
      if (!next || (far && far.alignment.start < next.alignment.end + 2 * LABEL_LENGTH)) next = far;
    }
    if (!next) break;
    const { part, alignment, score } = next;
    match = {
      ...match,
      ...addDifferences(match, alignment),
      end: alignment.end,
      spans: [...match.spans, ...alignment.spans],
      parts: [...match.parts, part],
      score: match.score + score - Math.min(score / 2, Math.max(0, alignment.start - end - LABEL_LENGTH) / 8),
    };
    matches.push(match);
    left = left.filter((other) => other !== part);
  }
  return matches;
}
