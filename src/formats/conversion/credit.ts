// A bank says which choices are right and which are wrong, but an LMS gives each choice a fraction of the points (its
// credit). These functions convert between the two.
import { readQuantities } from "../../questions/number.js";
import { isAllOrNothing, wrongChoiceCost } from "../../questions/penalty.js";
import type { ChoicePart } from "../../questions/question.js";
import { creditOf } from "../../scoring/credit.js";
import { quote } from "../../wording.js";
import { InvalidQuestion } from "./reading.js";
import { isEmpty, toHtml, type TextOrHtml } from "./rich-text.js";

export { rangeToTolerance, removeFloatError } from "../../questions/number.js";

export interface WeightedAnswer {
  text: TextOrHtml;
  /** The fraction of the question's points that this answer earns, from −1 to 1. */
  credit: number;
  feedback?: TextOrHtml;
  fixed?: boolean;
}

/** Files round their fractions, so 33.33% and 33.33333% must count as equal. */
export const isCloseTo = (a: number, b: number) => Math.abs(a - b) < 0.0005;

const roundCredit = (credit: number) => Number(credit.toFixed(7));

export const undefinedIfEmpty = (text: TextOrHtml | undefined) => (isEmpty(text) ? undefined : text);

/** The optional fields of a typed answer. Full credit is the default, so it is left out. */
export function toCreditAndFeedback({ credit, feedback }: Omit<WeightedAnswer, "text">) {
  return { credit: isCloseTo(credit, 1) ? undefined : roundCredit(credit), feedback: undefinedIfEmpty(feedback) };
}

/**
 * Turns weighted answers into right and wrong choices. A choice keeps its credit only if the credit differs from what
 * the default scoring would give it.
 */
export function buildChoices(type: "single" | "multiple", answers: readonly WeightedAnswer[]) {
  const options = answers.filter(({ text, credit }) => credit > 0 || !isEmpty(text));
  const isCorrect = (credit: number) => (type === "single" ? isCloseTo(credit, 1) : credit > 0);
  const correctCount = options.filter(({ credit }) => isCorrect(credit)).length;
  if (correctCount === 0)
    throw new InvalidQuestion(
      `no choice is marked as ${options.some(({ credit }) => credit > 0) ? "fully " : ""}right.`,
    );
  const hasDefaultCredits = options.every(({ credit }) =>
    isCloseTo(credit, (isCorrect(credit) ? 1 : -1) / correctCount),
  );
  const mustKeepCredit = (credit: number) =>
    type === "multiple" ? !hasDefaultCredits : isCorrect(credit) ? correctCount > 1 : credit !== 0;
  return options.map(({ text, credit, feedback, fixed }) => ({
    text,
    correct: isCorrect(credit),
    fixed,
    credit: mustKeepCredit(credit) ? (isCloseTo(credit, 1) ? 1 : roundCredit(credit)) : undefined,
    feedback: undefinedIfEmpty(feedback),
  }));
}

/** Reads a short answer as Moodle writes it: * matches any characters, and \* is a literal asterisk. */
export function fromMoodlePattern(text: string) {
  return /(?<!\\)\*/.test(text) ? { text, wildcard: true } : { text: text.replaceAll("\\*", "*") };
}

export function toMoodlePattern({ text, wildcard }: { text: string; wildcard?: boolean }): string {
  return wildcard ? text : text.replaceAll("*", "\\*");
}

export function parseNumber(text: string, description = "the answer"): number {
  const [quantity] = readQuantities(text);
  if (quantity?.unit === "") return quantity.value;
  throw new InvalidQuestion(`${description} is ${quote(text.trim())}, which is not a number.`);
}

/** The percentages that Moodle allows. It refuses the whole file if one answer has any other percentage. */
const MOODLE_PERCENTS = [
  100, 90, 83.33333, 80, 75, 70, 66.66667, 60, 50, 40, 33.33333, 30, 25, 20, 16.66667, 14.28571, 12.5, 11.11111, 10, 5,
  0,
];

/** The nearest percentage that Moodle allows. Partial credit is never rounded to 0 or to 100. */
export function toMoodlePercent(credit: number): number {
  const magnitude = Math.abs(100 * credit);
  const allowed = magnitude > 0 && magnitude < 100 ? MOODLE_PERCENTS.slice(1, -1) : MOODLE_PERCENTS;
  return (
    Math.sign(credit) *
      allowed.reduce((best, percent) =>
        Math.abs(percent - magnitude) < Math.abs(best - magnitude) ? percent : best,
      ) || 0
  );
}

export const toMoodleCredit = (credit: number) => toMoodlePercent(credit) / 100;

/**
 * Returns the choices, each with the fraction of the points that a candidate earns by picking it. Fractions cannot say
 * all-or-nothing. The nearest that they come is that a wrong choice takes all the points away.
 */
export function withCredits(part: ChoicePart) {
  const { type, choices } = part;
  const cost = wrongChoiceCost(part);
  return choices.map((choice) => {
    if (isAllOrNothing(part))
      return { ...choice, credit: choice.correct ? 1 / choices.filter(({ correct }) => correct).length : -1 };
    const isPenalised = cost > 0 && !choice.correct && choice.credit === undefined;
    return { ...choice, credit: isPenalised ? -cost : creditOf(choice, choices, type === "multiple") };
  });
}

/** A match whose prompt is empty becomes a distractor, unless another prompt has the same match. */
export function buildMatchingQuestion(rows: readonly { prompt: TextOrHtml; match: TextOrHtml }[]) {
  const pairs = rows.filter(({ prompt }) => !isEmpty(prompt));
  const seenMatches = new Set(pairs.map(({ match }) => toHtml(match).trim()));
  const addIfUnseen = (match: TextOrHtml) =>
    !isEmpty(match) && seenMatches.size < seenMatches.add(toHtml(match).trim()).size;
  return { type: "matching", pairs, distractors: rows.map(({ match }) => match).filter(addIfUnseen) };
}
