// Moodle ignores the points of a cloze question. It adds up the weights of the blanks, which must be whole numbers.
import type { Question, QuestionOf } from "../../questions/question.js";
import { isCloseTo } from "./credit.js";

const sumOf = (numbers: readonly number[]) => numbers.reduce((sum, number) => sum + number, 0);

/** The weights to write. They add up to the question's points wherever whole numbers can do that. */
export function toClozeWeights({ blanks, points }: QuestionOf<"fill-in-blanks">): number[] {
  const weights = blanks.map(({ weight = 1 }) => weight);
  const total = sumOf(weights);
  const scaled = weights.map((weight) => (weight * points) / total);
  const canScale = scaled.every((weight) => Math.round(weight) > 0 && isCloseTo(weight, Math.round(weight)));
  return (canScale ? scaled : weights).map(Math.round);
}

export function keepsPointsInMoodle(question: Question): boolean {
  return question.type !== "fill-in-blanks" || sumOf(toClozeWeights(question)) === question.points;
}

/** Whether the written weights give each blank the same share of the points as it has in Quizmint. */
export function keepsSharesInMoodle(question: Question): boolean {
  if (question.type !== "fill-in-blanks") return true;
  const [weights, written] = [question.blanks.map(({ weight = 1 }) => weight), toClozeWeights(question)];
  const scale = sumOf(written) / sumOf(weights);
  return written.every((weight, position) => weight > 0 && isCloseTo(weight, weights[position]! * scale));
}

/** The extras that give each blank its own weight back on import, unless the written weight has been edited. */
export function pickWeightExtras(question: QuestionOf<"fill-in-blanks">) {
  const written = toClozeWeights(question);
  if (question.blanks.every(({ weight = 1 }, position) => Math.round(weight) === written[position])) return {};
  return { "weights#": { written, original: question.blanks.map(({ weight }) => weight ?? null) } };
}
