// How alike two questions are, by the runs of three characters that they share.
import { matchOptions, type Blank, type Question } from "./question.js";
import { imagesAsked, inPlainText } from "./texts.js";

/** Of a long passage only the end is compared, which is where the question stands. */
const MAX_LENGTH = 600;
export const RUN_BITS = 22;

/** What a question is compared by, with case, accents and punctuation folded. */
export interface Outline {
  stem: string;
  /** The right answers. */
  key: string;
  choices: string;
  images: string;
  /** Its key is one of a few words, and says nothing of its subject. */
  isYesOrNo: boolean;
}

function fold(text: string): string {
  const bare = text
    .slice(-MAX_LENGTH)
    .toLowerCase()
    .normalize("NFKD")
    .replace(/(?<=[a-z])\p{M}+|['’]/gu, "");
  return bare.replace(/[^\p{L}\p{N}\p{M}\p{Sm}]+/gu, " ").trim();
}

function rightAnswers(part: Question | Blank): string[] {
  if (part.type === "matching") return part.pairs.map(({ prompt, match }) => `${prompt} ${match}`);
  if (part.type === "fill-in-blanks") return part.blanks.flatMap(rightAnswers);
  if (part.type === "numerical") return [String(part.answers[0]!.value)];
  if (part.type === "short-answer") return [part.answers[0]!.text];
  return part.choices.filter(({ correct }) => correct).map(({ text }) => text);
}

export function outline(stored: Question): Outline {
  const question = inPlainText(stored);
  const choices = question.type === "matching" ? matchOptions(question) : question.choices.map(({ text }) => text);
  return {
    stem: fold(question.text),
    key: fold(rightAnswers(question).sort().join(" ")),
    choices: fold(choices.sort().join(" ")),
    images: imagesAsked(stored)
      .map(({ name }) => name)
      .sort()
      .join(),
    isYesOrNo: question.type === "true-false" || question.type === "essay",
  };
}

/** Calls `visit` with a hash of each run. */
export function eachRun(text: string, visit: (run: number) => void): void {
  let [first, second] = [32, text.charCodeAt(0)];
  for (let place = 1; place <= text.length; place++) {
    const third = text.charCodeAt(place) || 32;
    visit(Math.imul((first << 20) ^ (second << 10) ^ third, 0x9e3779b1) >>> (32 - RUN_BITS));
    first = second;
    second = third;
  }
}

let marks: Uint32Array | undefined;
let round = 0;

/** Dice's coefficient of two texts' runs, from 0 to 1. */
export function dice(a: string, b: string, weightOf: (run: number) => number = () => 1): number {
  if (a === b) return 1;
  const seen = (marks ??= new Uint32Array(2 ** RUN_BITS));
  // Each comparison marks with numbers of its own, so the table is never cleared.
  const [inA, inB] = [(round = (round + 2) % 2 ** 31) + 1, round + 2];
  let [shared, total] = [0, 0];
  eachRun(a, (run) => {
    if (seen[run] !== inA) total += weightOf(run);
    seen[run] = inA;
  });
  eachRun(b, (run) => {
    if (seen[run] !== inB) total += weightOf(run);
    if (seen[run] === inA) shared += weightOf(run);
    seen[run] = inB;
  });
  return total === 0 ? 0 : (2 * shared) / total;
}

/** From 0 to 1, whatever their keys are: the less alike of the two stems and the two lists of choices. */
export function similarity(a: Outline, b: Outline): number {
  return Math.min(dice(a.stem, b.stem), dice(a.choices, b.choices));
}

/** Whether nothing suggests that one question is an edit of the other. */
export function areUnrelated(a: Question, b: Question): boolean {
  const [ours, theirs] = [outline(a), outline(b)];
  return (
    dice(ours.stem, theirs.stem) < 0.5 &&
    (ours.isYesOrNo || ours.choices === "" || dice(ours.choices, theirs.choices) < 0.5)
  );
}
