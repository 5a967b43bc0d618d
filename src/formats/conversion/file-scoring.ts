// Compares how a file scores a question with how a bank can, and warns about what is lost.
import { LIMITS } from "../../limits.js";
import type { QuestionFields } from "../../questions/edit.js";
import { buildChoices, type WeightedAnswer } from "./credit.js";
import type { Warn } from "./reading.js";

export const SCORING_WARNINGS = {
  unknownRule:
    "the file scores this question by a rule that Quizmint cannot follow. The key was kept, but check the credit for other answers.",
  belowZero:
    "the file lets this question score below 0. In Quizmint, a question with several answers never scores below 0.",
  otherShares:
    "the file gives partly right answers other shares of the points than Quizmint can. In Quizmint, the right choices together earn the full points, and each earns its share. Check the credit of each choice.",
  largePenalty:
    "in the file, a wrong answer costs more than the question's points. In Quizmint it costs only those points.",
  lostPenalty:
    "in the file, a wrong answer to this question costs points. Quizmint cannot keep that for this type of question, so a wrong answer earns 0.",
  allOrNothing:
    "the file gives points only if every part of this question is right. Quizmint cannot keep that for matching or blanks, so each right part earns its share.",
  unequalParts:
    "the file gives the parts of this question different shares of the points. In Quizmint, each right part earns the same share.",
};

/** Files round their scores, and the errors add up over several choices. */
export const isSameShare = (a: number, b: number) => Math.abs(a - b) < 0.011;

export const sum = (values: readonly number[]) => values.reduce((total, value) => total + value, 0);

/** Sets of picks that tell scoring rules apart: every choice, each choice alone, and the key with one mistake. */
function listProbes(key: readonly number[], count: number): number[][] {
  const all = Array.from({ length: count }, (_, position) => position);
  const toggle = (changed: number) => all.filter((position) => key.includes(position) !== (position === changed));
  return [all, [...key], ...all.map((position) => [position]), ...all.map(toggle)].filter((picks) => picks.length > 0);
}

/**
 * Builds a multiple-answer question, with the rule that gives the same marks as the file. `scoreInFile` returns the
 * file's score for the choices at these positions.
 */
export function buildMultipleQuestion(
  answers: readonly WeightedAnswer[],
  scoreInFile: (picked: readonly number[]) => number,
  warn: Warn,
): QuestionFields {
  const partial = { type: "multiple", choices: buildChoices("multiple", answers), scoring: null };
  if (answers.length > 2 * LIMITS.choicesPerQuestion) return partial;
  const key = answers.flatMap(({ credit }, position) => (credit > 0 ? position : []));
  const fullScore = scoreInFile(key);
  const addCredits = (picked: readonly number[]) => sum(picked.map((position) => answers[position]!.credit));
  const probes = listProbes(key, answers.length).map((picked) => ({
    inFile: scoreInFile(picked) / fullScore,
    ifPartial: Math.max(0, addCredits(picked) / addCredits(key)),
    ifExact: Number(picked.join() === key.join()),
  }));
  const fits = (rule: "ifPartial" | "ifExact") =>
    probes.every((probe) => isSameShare(Math.max(0, probe.inFile), probe[rule]));
  if (probes.some(({ inFile }) => inFile < -0.001)) warn(SCORING_WARNINGS.belowZero);
  if (fits("ifPartial")) return partial;
  if (fits("ifExact")) return buildAllOrNothingQuestion(answers);
  warn(probes.some(({ inFile }) => Number.isNaN(inFile)) ? SCORING_WARNINGS.unknownRule : SCORING_WARNINGS.otherShares);
  return partial;
}

export function buildAllOrNothingQuestion(answers: readonly WeightedAnswer[]): QuestionFields {
  const choices = buildChoices("multiple", answers).map((choice) => ({ ...choice, credit: undefined }));
  return { type: "multiple", choices, scoring: { multiple: "all-or-nothing" } };
}

/** Moodle adds up the fractions of the picked choices, and keeps the sum between 0 and 1. */
export function buildMoodleChoiceQuestion(
  type: "single" | "multiple",
  answers: readonly WeightedAnswer[],
  warn: Warn,
): QuestionFields {
  const choices = buildChoices(type, answers);
  const total = sum(answers.map(({ credit }) => Math.max(0, credit)));
  if (type === "multiple" && !isSameShare(total, 1))
    warn(
      `the right choices add up to ${Math.round(100 * total)}%, not 100%. Quizmint scales them so that together they earn the full points, and Moodle does not. Check the credit of each choice.`,
    );
  return { type, choices };
}

/** Gives each blank the weight that it has in the file. Matching has no weights, so different scores get a warning. */
export function weighParts(fields: QuestionFields, scores: readonly number[], warn: Warn): QuestionFields {
  const lowest = scores.reduce((min, score) => Math.min(min, score), Infinity);
  if (scores.every((score) => Math.abs(score - lowest) <= 0.05 * lowest)) return fields;
  const blanks = fields.blanks as QuestionFields[] | undefined;
  if (blanks?.length === scores.length && lowest >= 0)
    return {
      ...fields,
      blanks: blanks.map((blank, position) => ({ ...blank, weight: Number(scores[position]!.toFixed(6)) })),
    };
  warn(SCORING_WARNINGS.unequalParts);
  return fields;
}
