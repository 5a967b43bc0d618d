// Reads the text of a paper that no question explains. It matters whether that text can be a question, because a paper
// with one more question is another set.
import type { Span } from "./align.js";
import type { FoldedText } from "./fold.js";
import { findGaps, MAX_HEADING_LENGTH, QUESTION_MARK, type Fragment, type Gap } from "./gaps.js";
import type { Match } from "./match.js";
import { isPaperWord, splitWords, unexplainedWords } from "./paper-words.js";

export interface UnplacedText {
  /** Its start and end in the folded text. */
  span: Span;
  mayBeQuestion: boolean;
}

const QUESTION_NUMBER = /(?:^| )(?:\(?(?:q|#|question |第)(\d{1,3})(?!\d)|\(?(\d{1,3}) ?[.):、](?!\d))/g;
const CHOICE_LABEL = /(?:^| )\(?[a-h][.)](?= |$)/g;
const SENTENCE_END = /[.:!。।]\W{0,3}$|\p{L}{3}[.!。] /u;

const numbersIn = (text: string) => Array.from(text.matchAll(QUESTION_NUMBER), ([, a, b]) => Number(a ?? b));

const isHeading = ({ words }: Fragment) => words.some(isPaperWord);
const countChoiceLabels = (lines: readonly Fragment[]) =>
  lines.flatMap(({ text }) => text.match(CHOICE_LABEL) ?? []).length;

/** Returns the line that numbers the question after a gap, and that number. A page header can stand between them. */
function findLabel({ lines, unique }: Gap): { line: Fragment; number: number } | undefined {
  for (const line of lines.slice(-3).reverse()) {
    const isBare = line.touchesRight && /^\d{1,3}$/.test(line.text);
    const number = isBare ? Number(line.text) : numbersIn(line.text.slice(-MAX_HEADING_LENGTH)).at(-1);
    if (number !== undefined && (line === lines.at(-1) || !unique.includes(line))) return { line, number };
  }
  return undefined;
}

/** Whether a line is a question although it has few words or none, as "12 + 5 = ?" is. */
function isTerseQuestion({ text, touchesLeft }: Fragment): boolean {
  const start = text.slice(0, MAX_HEADING_LENGTH);
  return (
    /\d ?[+*×÷=<>^] ?[\d?_]/.test(start) || (!touchesLeft && QUESTION_MARK.test(text) && splitWords(start).length > 1)
  );
}

/** Whether the unexplained lines read like a question or a choice, rather than like a heading or an instruction. */
function readsLikeQuestion({ unique, after }: Gap, isNumbered: boolean, isPreamble: boolean): boolean {
  if (unique.some(({ text }) => QUESTION_MARK.test(text)) || countChoiceLabels(unique) > 1) return true;
  if (isPreamble) return false;
  const prose = unique.filter(
    // "Name the capital." has a word of a heading, but it is a sentence.
    ({ words, text }) => words.filter(isPaperWord).length < (/\p{L}{3}\.$/u.test(text) ? 0.6 : 0.3) * words.length,
  );
  const isSentence = ({ text, words }: Fragment) =>
    (SENTENCE_END.test(text) && (!isNumbered || words.join("").length > 10)) ||
    /[=_]/.test(text) ||
    text.length > MAX_HEADING_LENGTH;
  // Without numbers, nothing else marks a question. So after the title, any line that is no heading may be one.
  const mayBeAnyLine = after >= 0 && (!isNumbered || countChoiceLabels(prose) > 0);
  return prose.length >= 3 || prose.some((line) => isSentence(line) || (mayBeAnyLine && !isHeading(line)));
}

/** For each question, counts the unexplained letters that share a line with it, as "In winter," before its stem would. */
function countStrayLetters(gaps: readonly Gap[], questionCount: number): number[] {
  const counts = new Array<number>(questionCount).fill(0);
  // A short word is no label with a typing error, if nothing but a space lies between it and the question.
  const adjoinsAsWord = ({ text, words, touchesLeft, touchesRight }: Fragment) =>
    unexplainedWords(words).some(
      (word) => word.length > 2 && ((touchesRight && text.endsWith(word)) || (touchesLeft && text.startsWith(word))),
    );
  const strays = gaps.flatMap(({ lines, unexplained, unique }) => {
    const long = new Set(unexplained);
    return [...unique, ...lines.filter((line) => !long.has(line) && adjoinsAsWord(line))];
  });
  for (const line of strays) {
    const { words, text, after, isInside, touchesLeft, touchesRight } = line;
    if (isHeading(line) && !QUESTION_MARK.test(text) && /\d|:/.test(text)) continue;
    const letters = unexplainedWords(words).join("").length;
    const endsInLabel = numbersIn(text.slice(-6)).length > 0 && /[.):、]$/.test(text);
    if (touchesLeft || (touchesRight && isInside)) counts[after]! += letters;
    else if (touchesRight && !endsInLabel) counts[after + 1]! += letters;
  }
  return counts;
}

export function* readLeftovers(
  paper: FoldedText,
  chosen: readonly Match[],
  knownTexts: readonly string[],
  minLetters: number,
) {
  const gaps = yield* findGaps(paper, chosen, knownTexts, minLetters);
  const labels = new Map(
    gaps.flatMap((gap) => {
      const label = gap.isInside || gap.after === chosen.length - 1 ? undefined : findLabel(gap);
      return label ? [[gap.after + 1, label] as const] : [];
    }),
  );
  const isNumbered = labels.size > chosen.length / 2;

  const unplaced: UnplacedText[] = [];
  for (const gap of gaps) {
    const { lines, unexplained, unique, after, isInside } = gap;
    const [previous, next] = isInside ? [] : [labels.get(after), labels.get(after + 1)];
    const isPreamble = isNumbered && after < 0 && next?.number === 1;
    // A number of its own marks a question, even one that is only a picture.
    const otherNumbers = lines.flatMap(({ text }) => numbersIn(text)).filter((number) => number !== next?.number);
    // The printed number of a blank looks the same, but the numbering then leaves no room for a question.
    const hasRoom = previous === undefined || previous.number + 1 !== next?.number;
    const isInSequence = (number: number) =>
      hasRoom && (number - 1 === previous?.number || number + 1 === next?.number);
    const hasNumber =
      isNumbered &&
      !isInside &&
      !isPreamble &&
      otherNumbers.some((number) => unique.length > 0 || isInSequence(number));
    const hasChoices =
      !isInside &&
      countChoiceLabels(lines) > 1 &&
      chosen[after]?.parts.length === chosen[after]?.wording.parts.length &&
      !isPreamble;
    const hasFormOfQuestion = hasNumber || hasChoices || lines.some(isTerseQuestion);
    const mayBeQuestion = hasFormOfQuestion || readsLikeQuestion(gap, isNumbered, isPreamble);

    const isOnlyLabel = (line: Fragment) => line === next?.line && lines.length > 1 && !unexplained.includes(line);
    const listed =
      hasFormOfQuestion && !isInside
        ? lines.filter((line) => !isOnlyLabel(line))
        : unexplained.length > 0
          ? unexplained
          : lines.filter(isTerseQuestion);
    if (isInside) unplaced.push(...listed.map(({ span }) => ({ span, mayBeQuestion })));
    else if (listed.length > 0) unplaced.push({ span: [listed[0]!.span[0], listed.at(-1)!.span[1]], mayBeQuestion });
    yield;
  }
  const repeatsNumbers = isNumbered && [...labels.values()].filter(({ number }) => number === 1).length > 1;
  return { unplaced, strayLetters: countStrayLetters(gaps, chosen.length), repeatsNumbers };
}
