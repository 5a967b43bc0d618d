// Measures how similar two questions are by the trigrams (runs of three characters) that they share.
import { matchOptions, type Blank, type Question } from "./question.js";
import { imagesShownToCandidate, toPlainTextQuestion } from "./texts.js";

/** Only the end of a long text is compared, because the question itself comes after any passage. */
const MAX_COMPARED_LENGTH = 600;
export const TRIGRAM_HASH_BITS = 22;

/** The parts of a question that are compared, in lower case and without accents or punctuation. */
export interface ComparableText {
  stem: string;
  /** The correct answers. */
  key: string;
  choices: string;
  images: string;
  passage: string | undefined;
  /** Whether the key says nothing about the question's subject, as with true-false questions and essays. */
  hasGenericKey: boolean;
}

function normaliseText(text: string): string {
  const withoutAccents = text
    .slice(-MAX_COMPARED_LENGTH)
    .toLowerCase()
    .normalize("NFKD")
    .replace(/(?<=[a-z])\p{M}+|['’]/gu, "");
  return withoutAccents.replace(/[^\p{L}\p{N}\p{M}\p{Sm}]+/gu, " ").trim();
}

function correctAnswers(part: Question | Blank): string[] {
  if (part.type === "matching") return part.pairs.map(({ prompt, match }) => `${prompt} ${match}`);
  if (part.type === "fill-in-blanks") return part.blanks.flatMap(correctAnswers);
  if (part.type === "numerical") return [String(part.answers[0]!.value)];
  if (part.type === "short-answer") return [part.answers[0]!.text];
  return part.choices.filter(({ correct }) => correct).map(({ text }) => text);
}

export function outline(stored: Question): ComparableText {
  const question = toPlainTextQuestion(stored);
  const choices = question.type === "matching" ? matchOptions(question) : question.choices.map(({ text }) => text);
  return {
    stem: normaliseText(question.text),
    key: normaliseText(correctAnswers(question).sort().join(" ")),
    choices: normaliseText(choices.sort().join(" ")),
    images: imagesShownToCandidate(stored)
      .map(({ name }) => name)
      .sort()
      .join(),
    passage: question.passage,
    hasGenericKey: question.type === "true-false" || question.type === "essay",
  };
}

/** Calls `visit` with a hash of each trigram of the text. */
export function forEachTrigram(text: string, visit: (trigram: number) => void): void {
  let [first, second] = [32, text.charCodeAt(0)];
  for (let position = 1; position <= text.length; position++) {
    const third = text.charCodeAt(position) || 32;
    visit(Math.imul((first << 20) ^ (second << 10) ^ third, 0x9e3779b1) >>> (32 - TRIGRAM_HASH_BITS));
    first = second;
    second = third;
  }
}

let seenTable: Uint32Array | undefined;
let stamp = 0;

/** Dice's coefficient of the trigrams of two texts, from 0 (nothing shared) to 1 (the same trigrams). */
export function diceCoefficient(a: string, b: string, weightOf: (trigram: number) => number = () => 1): number {
  if (a === b) return 1;
  const seen = (seenTable ??= new Uint32Array(2 ** TRIGRAM_HASH_BITS));
  // Each comparison writes two new numbers into the table, so the table never has to be cleared.
  const [inA, inB] = [(stamp = (stamp + 2) % 2 ** 31) + 1, stamp + 2];
  let [shared, total] = [0, 0];
  forEachTrigram(a, (trigram) => {
    if (seen[trigram] !== inA) total += weightOf(trigram);
    seen[trigram] = inA;
  });
  forEachTrigram(b, (trigram) => {
    if (seen[trigram] !== inB) total += weightOf(trigram);
    if (seen[trigram] === inA) shared += weightOf(trigram);
    seen[trigram] = inB;
  });
  return total === 0 ? 0 : (2 * shared) / total;
}

/** The same words ask something else about another passage. */
export const haveOtherPassages = (a: ComparableText, b: ComparableText) =>
  a.passage !== undefined && b.passage !== undefined && a.passage !== b.passage;

/** The similarity of the stems or of the choices, whichever is lower, from 0 to 1. The keys are not compared. */
export function similarity(a: ComparableText, b: ComparableText): number {
  if (haveOtherPassages(a, b)) return 0;
  return Math.min(diceCoefficient(a.stem, b.stem), diceCoefficient(a.choices, b.choices));
}

/** Whether nothing suggests that one question is an edit of the other. */
export function areUnrelated(a: Question, b: Question): boolean {
  const [textOfA, textOfB] = [outline(a), outline(b)];
  return (
    diceCoefficient(textOfA.stem, textOfB.stem) < 0.5 &&
    (textOfA.hasGenericKey || textOfA.choices === "" || diceCoefficient(textOfA.choices, textOfB.choices) < 0.5)
  );
}
