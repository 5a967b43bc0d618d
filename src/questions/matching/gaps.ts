// Cuts the text of a paper that no question explains into lines, and sets aside those that belong to its layout.
import { align, type Span } from "./align.js";
import { foldText, type FoldedText } from "./fold.js";
import { hasLineBreak, type Match } from "./match.js";
import { areAlike, correctWord, isPaperWord, unexplainedWords, wordsBesideLabels } from "./paper-words.js";

export const QUESTION_MARK = /[?¿؟]/;
export const MAX_HEADING_LENGTH = 80;

/** One line, or the part of a line, that lies between matched texts. */
export interface Fragment {
  span: Span;
  text: string;
  /** The words that are not labels. */
  words: string[];
  /** The number of the last question that starts before it, or -1. */
  after: number;
  /** Whether it lies inside that question, as the label of a choice does. */
  isInside: boolean;
  /** Whether a matched text is on the same line, before it or after it. */
  touchesLeft: boolean;
  touchesRight: boolean;
}

/** The fragments between two questions, or all those inside one question. */
export interface Gap {
  lines: Fragment[];
  /** The lines with words that nothing explains. */
  unexplained: Fragment[];
  /** Those of them that are not running headers. */
  unique: Fragment[];
  after: number;
  isInside: boolean;
}

function* splitFragments(paper: FoldedText, chosen: readonly Match[], blanked: string): Generator<void, Fragment[]> {
  const fragments: Fragment[] = [];
  const isLineEnd = (position: number) => blanked[position] === " " && hasLineBreak(paper, position, position + 1);
  function* addGap(from: number, to: number, after: number, isInside: boolean) {
    for (let start = from, end = from; end <= to; end++) {
      if (end < to && !isLineEnd(end)) continue;
      const text = blanked.slice(start, end).trim();
      const [touchesLeft, touchesRight] = [start === from && after >= 0, end === to && to < blanked.length];
      const words = wordsBesideLabels(text);
      if (text) fragments.push({ span: [start, end], text, words, after, isInside, touchesLeft, touchesRight });
      start = end + 1;
      yield;
    }
  }
  let end = 0;
  for (const [number, { spans }] of chosen.entries()) {
    for (const [i, span] of spans.entries()) {
      yield* addGap(end, span[0], i === 0 ? number - 1 : number, i > 0);
      end = span[1];
    }
  }
  yield* addGap(end, blanked.length, chosen.length - 1, false);
  return fragments;
}

/** Overwrites the known texts with dashes, wherever they stand as whole lines, or are long enough to be no accident. */
function* blankKnownTexts(paper: FoldedText, knownTexts: readonly string[]): Generator<void, string> {
  let { text } = paper;
  const isLineEdge = (at: number) => at < 0 || at >= text.length || hasLineBreak(paper, at, at + 1);
  for (const known of [...new Set(knownTexts.map(foldText))].filter(Boolean).sort((a, b) => b.length - a.length)) {
    const blank = (length: number) => "-".repeat(length);
    text = text.replaceAll(known, (found, at: number) =>
      known.length >= 20 || (isLineEdge(at - 1) && isLineEdge(at + found.length)) ? blank(found.length) : found,
    );
    // A long text may have typing errors. It is looked for once, where its start stands.
    const at = known.length >= 20 ? text.indexOf(known.slice(0, 10)) : -1;
    const found = at === -1 ? undefined : align(known, text, [at, at], false);
    if (found?.spans.length === 1 && found.longestRun < 3)
      text = text.slice(0, found.start) + blank(found.end - found.start) + text.slice(found.end);
    yield;
  }
  return text;
}

/** Words such as "Vraag" or "Answer" that stand beside most questions belong to the layout, in any language. */
function findLayoutWords(fragments: readonly Fragment[], questionCount: number): string[] {
  const questionsByWord = new Map<string, Set<number>>();
  for (const { words, after } of fragments)
    for (const word of words.length <= 4 ? words : [])
      questionsByWord.set(word, (questionsByWord.get(word) ?? new Set<number>()).add(after));
  const needed = Math.max(3, 0.6 * questionCount);
  return [...questionsByWord].flatMap(([word, { size }]) => (size >= needed ? word : [])).slice(0, 50);
}

/** `minLetters` is the shortest text that cannot be a label with a typing error. */
function* groupIntoGaps(fragments: Fragment[], questionCount: number, minLetters: number): Generator<void, Gap[]> {
  const layoutWords = findLayoutWords(fragments, questionCount);
  const gaps = new Map<number, Gap>();
  const gapsByLine = new Map<string, Set<Gap>>();
  for (const line of fragments) {
    const { after, isInside } = line;
    const key = 2 * after + Number(!isInside);
    const gap = gaps.get(key) ?? { lines: [], unexplained: [], unique: [], after, isInside };
    gaps.set(key, gap);
    if (minLetters > 2 && line.text.length <= MAX_HEADING_LENGTH) line.words = line.words.map(correctWord);
    line.words = line.words.filter((word) => isPaperWord(word) || !layoutWords.some((other) => areAlike(word, other)));
    gap.lines.push(line);
    const unexplained = unexplainedWords(line.words).join("");
    if (unexplained.length >= (minLetters > 2 ? minLetters : 1)) gap.unexplained.push(line);
    gapsByLine.set(line.words.join(" "), (gapsByLine.get(line.words.join(" ")) ?? new Set<Gap>()).add(gap));
    yield;
  }
  const isRunningHeader = ({ words, text }: Fragment) =>
    gapsByLine.get(words.join(" "))!.size > 1 && words.length > 1 && !QUESTION_MARK.test(text) && !/[.=_]$/.test(text);
  for (const gap of gaps.values()) gap.unique = gap.unexplained.filter((line) => !isRunningHeader(line));
  return [...gaps.values()];
}

export function* findGaps(
  paper: FoldedText,
  chosen: readonly Match[],
  knownTexts: readonly string[],
  minLetters: number,
): Generator<void, Gap[]> {
  const fragments = yield* splitFragments(paper, chosen, yield* blankKnownTexts(paper, knownTexts));
  return yield* groupIntoGaps(fragments, chosen.length, minLetters);
}
