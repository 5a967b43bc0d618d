// Between a bank's right and wrong choices and an LMS's fraction for each.
import type { Question } from "../../questions/question.js";
import { creditOf } from "../../scoring/credit.js";
import { quote } from "../../wording.js";
import { InvalidQuestion } from "./reading.js";
import { isEmpty, toHtml, type Rich } from "./rich-text.js";

export interface Weighted {
  text: Rich;
  /** The share of the points, from −1 to 1. */
  credit: number;
  feedback?: Rich;
  fixed?: boolean;
}

/** Files round their fractions, 33.33% and 33.33333% alike. */
const isAbout = (a: number, b: number) => Math.abs(a - b) < 0.0005;

const rounded = (credit: number) => Number(credit.toFixed(7));

/** Drops what arithmetic in binary adds, as in 3.1414999999999997. */
export const tidy = (value: number) => Number(value.toPrecision(14));

export const unlessEmpty = (text: Rich | undefined) => (isEmpty(text) ? undefined : text);

/** What an answer carries beside its value. Full credit goes without saying. */
export function outcomeOf({ credit, feedback }: Omit<Weighted, "text">) {
  return { credit: isAbout(credit, 1) ? undefined : rounded(credit), feedback: unlessEmpty(feedback) };
}

/** Choices with their key. Credits are kept only where they differ from what the key alone would give. */
export function choicesOf(type: "single" | "multiple", all: readonly Weighted[]) {
  const options = all.filter(({ text, credit }) => credit > 0 || !isEmpty(text));
  const isRight = (credit: number) => (type === "single" ? isAbout(credit, 1) : credit > 0);
  const right = options.filter(({ credit }) => isRight(credit)).length;
  if (right === 0)
    throw new InvalidQuestion(
      `no choice is marked as ${options.some(({ credit }) => credit > 0) ? "fully " : ""}right.`,
    );
  const isUsual = options.every(({ credit }) => isAbout(credit, (isRight(credit) ? 1 : -1) / right));
  const matters = (credit: number) => (type === "multiple" ? !isUsual : isRight(credit) ? right > 1 : credit !== 0);
  return options.map(({ text, credit, feedback, fixed }) => ({
    text,
    correct: isRight(credit),
    fixed,
    credit: matters(credit) ? (isAbout(credit, 1) ? 1 : rounded(credit)) : undefined,
    feedback: unlessEmpty(feedback),
  }));
}

/** A typed answer in Moodle's spelling, where * stands for any characters and \* for itself. */
export function fromMoodlePattern(text: string) {
  return /(?<!\\)\*/.test(text) ? { text, wildcard: true } : { text: text.replaceAll("\\*", "*") };
}

export function toMoodlePattern({ text, wildcard }: { text: string; wildcard?: boolean }): string {
  return wildcard ? text : text.replaceAll("*", "\\*");
}

export function numberOf(text: string, what = "the answer"): number {
  const digits = text.trim().replace(",", ".");
  if (digits !== "" && Number.isFinite(Number(digits))) return Number(digits);
  throw new InvalidQuestion(`${what} is ${quote(text.trim())}, which is not a number.`);
}

/** The value and the tolerance that accept exactly the numbers from low to high. */
export function between(low: number, high: number): { value: number; tolerance: number } {
  const value = tidy((low + high) / 2);
  // The difference of two close numbers has only as many good digits as the larger has to spare.
  const places = 13 - Math.floor(Math.log10(Math.max(Math.abs(low), Math.abs(high), 1e-80)));
  return { value, tolerance: Number((Math.abs(high - low) / 2).toFixed(Math.max(0, places))) };
}

/** Moodle refuses a whole file that has any other percentage. */
const MOODLE_PERCENTS = [
  100, 90, 83.33333, 80, 75, 70, 66.66667, 60, 50, 40, 33.33333, 30, 25, 20, 16.66667, 14.28571, 12.5, 11.11111, 10, 5,
  0,
];

/** The nearest that Moodle takes. What earns something still does, and what is partly right stays so. */
export function moodlePercent(credit: number): number {
  const size = Math.abs(100 * credit);
  const allowed = size > 0 && size < 100 ? MOODLE_PERCENTS.slice(1, -1) : MOODLE_PERCENTS;
  return (
    Math.sign(credit) *
      allowed.reduce((best, percent) => (Math.abs(percent - size) < Math.abs(best - size) ? percent : best)) || 0
  );
}

/** Each choice with the share of the points that picking it earns. */
export function withCredits({ type, choices }: Pick<Question, "type" | "choices">) {
  return choices.map((choice) => ({ ...choice, credit: creditOf(choice, choices, type === "multiple") }));
}

/** A matching question. A match with an empty prompt is a distractor, unless it is also some prompt's match. */
export function matchingOf(sides: readonly { prompt: Rich; match: Rich }[]) {
  const pairs = sides.filter(({ prompt }) => !isEmpty(prompt));
  const taken = new Set(pairs.map(({ match }) => toHtml(match).trim()));
  const isNew = (match: Rich) => !isEmpty(match) && taken.size < taken.add(toHtml(match).trim()).size;
  return { type: "matching", pairs, distractors: sides.map(({ match }) => match).filter(isNew) };
}
