// The ways in which Brightspace marks answers. Its CSV and its QTI share them.
import type { QuestionFields } from "../../questions/edit.js";
import { quote } from "../../wording.js";
import { buildChoices, type WeightedAnswer } from "../conversion/credit.js";
import { buildAllOrNothingQuestion, SCORING_WARNINGS } from "../conversion/file-scoring.js";
import { UnsupportedType, type Warn } from "../conversion/reading.js";

export type Grading = "all-or-nothing" | "right-minus-wrong" | "right-answers";

/** Both of Brightspace's rules for partial credit also reward a wrong choice that is left blank, which a bank cannot. */
export function buildMultiSelect(
  answers: readonly WeightedAnswer[],
  grading: Grading | undefined,
  warn: Warn,
): QuestionFields {
  if (grading === "all-or-nothing") return buildAllOrNothingQuestion(answers);
  if (grading) warn(SCORING_WARNINGS.otherShares);
  return {
    type: "multiple",
    choices: buildChoices("multiple", answers).map((choice) => ({ ...choice, credit: undefined })),
  };
}

export function warnOfMatchingRule(grading: Grading | undefined, warn: Warn): void {
  if (grading === "all-or-nothing") warn(SCORING_WARNINGS.allOrNothing);
  if (grading === "right-minus-wrong") warn(SCORING_WARNINGS.lostPenalty);
}

/** The texts of a regular expression that only lists them, such as "^(cat|kitten)$". A bank can hold no other. */
export function listPatternTexts(pattern: string, warn: Warn): string[] {
  const list = pattern.replace(/^\^|(?<!\\)\$$/g, "").replace(/^\((?:\?:)?([^()]*)\)$/, "$1");
  const texts = list.split(/(?<!\\)\|/);
  if (texts.some((text) => /[\\^$.*+?()[\]{}]/.test(text.replace(/\\\W/g, ""))))
    throw new UnsupportedType(`a question whose answer is the regular expression ${quote(pattern)}`);
  if (!pattern.startsWith("^") || !pattern.endsWith("$"))
    warn(
      `Brightspace accepts any answer that contains ${quote(pattern)}. In Quizmint, the answer must have no other words.`,
    );
  return texts.map((text) => text.replace(/\\(\W)/g, "$1"));
}
