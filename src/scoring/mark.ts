// The share of a question's points that an answer earns.
import {
  isTypedPart,
  matchOptions,
  type Choice,
  type ChoicePart,
  type Question,
  type QuestionOf,
  type TypedPart,
} from "../questions/question.js";
import type { StoredAnswer } from "./answer.js";
import { creditOf } from "./credit.js";
import { markTyped } from "./typed.js";

/** For each of a question's choice lists, the choice that stands at each place on the paper. */
export type Orders = readonly (readonly number[])[];

/** The choices that these letters stand for. */
export function pickedChoices(letters: string | null, order: readonly number[]): number[] {
  return Array.from(letters ?? "", (letter) => order[letter.charCodeAt(0) - 65]!);
}

/** 1 for all the points, and below 0 only where a wrong choice has a penalty. Null for an essay. */
export function markAnswer(question: Question, orders: Orders, answer: StoredAnswer): number | null {
  if (question.type === "essay") return null;
  const parts = [answer].flat();
  if (question.type === "matching") {
    const options = matchOptions(question);
    const isRight = (match: string, place: number) =>
      pickedChoices(parts[place] ?? null, orders[0]!).join() === String(options.indexOf(match));
    return question.pairs.filter(({ match }, place) => isRight(match, place)).length / question.pairs.length;
  }
  if (question.type !== "fill-in-blanks") return markPart(question, orders[0], parts[0] ?? null);

  let [list, earned, total] = [0, 0, 0];
  const areWeighted = question.blanks.some(({ weight }) => weight !== 0);
  question.blanks.forEach((blank, place) => {
    const weight = areWeighted ? (blank.weight ?? 1) : 1;
    earned += weight * markPart(blank, blank.type === "single" ? orders[list++] : undefined, parts[place] ?? null);
    total += weight;
  });
  return Math.max(0, earned / total);
}

function markPart(part: ChoicePart | TypedPart, order: readonly number[] | undefined, given: string | null): number {
  if (given === null) return 0;
  if (isTypedPart(part)) return markTyped(part, given).share;
  const picked = pickedChoices(given, order!).map((source) => part.choices[source]!);
  return part.type === "multiple" ? markMultiple(part, picked) : markSingle(part, picked);
}

/** Two picks earn nothing and cost nothing. A credit that the author gave to a choice overrides negative marking. */
function markSingle(part: ChoicePart, [choice, ...others]: readonly Choice[]): number {
  if (!choice || others.length > 0) return 0;
  const penalty = ("scoring" in part && part.scoring?.wrong) || 0;
  return choice.credit ?? (choice.correct ? 1 : 0 - penalty);
}

function markMultiple({ choices, scoring }: QuestionOf<"multiple">, picked: readonly Choice[]): number {
  if (scoring?.multiple === "all-or-nothing")
    return Number(choices.every((choice) => choice.correct === picked.includes(choice)));
  const earnedBy = (some: readonly Choice[]) => some.reduce((sum, choice) => sum + creditOf(choice, choices, true), 0);
  // Three thirds that were each rounded still make the whole.
  const share = earnedBy(picked) / earnedBy(choices.filter(({ correct }) => correct));
  return Math.min(1, Math.max(0, Number(share.toFixed(9))));
}
