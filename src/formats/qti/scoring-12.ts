// Keeps what the rules of a QTI 1.2 item say about wrong and partly right answers, or warns that it cannot.
import type { QuestionFields } from "../../questions/edit.js";
import { buildChoices, type WeightedAnswer } from "../conversion/credit.js";
import {
  buildAllOrNothingQuestion,
  buildMultipleQuestion,
  SCORING_WARNINGS,
  weighParts,
} from "../conversion/file-scoring.js";
import type { Warn } from "../conversion/reading.js";
import { findAll, type XmlElement } from "../xml/read.js";
import { positiveTests, scorePicks, type ScoreBounds, type ScoringRule } from "./conditions.js";

export interface ItemScoring {
  rules: ScoringRule[];
  bounds: ScoreBounds;
  /**
   * Set for an item from Canvas, which ignores the rules that it writes. They say that only the exact set of choices
   * scores, but Canvas gives partial credit as Quizmint does, unless the item's metadata names another way.
   */
  canvasRule?: "partial" | "all-or-nothing";
  warn: Warn;
}

export function readMultipleQuestion(
  { rules, bounds, canvasRule, warn }: ItemScoring,
  response: XmlElement,
  options: readonly WeightedAnswer[],
): QuestionFields {
  if (canvasRule === "all-or-nothing") return buildAllOrNothingQuestion(options);
  if (canvasRule) return { type: "multiple", choices: buildChoices("multiple", options) };
  const ids = findAll(response, "response_label").map(({ attributes }) => attributes.ident ?? "");
  // Respondus writes percentages in its rules, and points as the maximum. Such a maximum limits nothing.
  const max = rules.some(({ score = 0 }) => score > bounds.max) ? Infinity : bounds.max;
  const scoreInFile = (picked: readonly number[]) =>
    Math.min(
      max,
      Math.max(
        bounds.min,
        scorePicks(
          rules,
          picked.map((position) => ids[position]!),
          true,
        ),
      ),
    );
  return buildMultipleQuestion(options, scoreInFile, warn);
}

/** Checks the scoring of a question that is typed or has several parts. Returns its fields with the blanks' weights. */
export function applyPartScoring(
  { rules, bounds, canvasRule, warn }: ItemScoring,
  responses: readonly XmlElement[],
  fields: QuestionFields,
): QuestionFields {
  const penalties = rules.filter(({ score = 0 }) => score < 0);
  const isTyped = fields.answers !== undefined;
  if (isTyped && bounds.min < 0 && penalties.some((rule) => positiveTests(rule).length === 0))
    warn(SCORING_WARNINGS.lostPenalty);
  if (responses.length < 2) return fields;
  if (canvasRule === "all-or-nothing") warn(SCORING_WARNINGS.allOrNothing);
  if (canvasRule) return fields;
  if (penalties.length > 0) warn(SCORING_WARNINGS.lostPenalty);
  const scoreByResponse = new Map<string | undefined, number>();
  for (const rule of rules.filter(({ score = 0 }) => score > 0)) {
    const [tested, ...others] = new Set(positiveTests(rule).map(({ attributes }) => attributes.respident));
    if (others.length > 0) {
      warn(SCORING_WARNINGS.allOrNothing);
      return fields;
    }
    scoreByResponse.set(tested, Math.max(rule.score!, scoreByResponse.get(tested) ?? 0));
  }
  return weighParts(
    fields,
    responses.flatMap(({ attributes }) => scoreByResponse.get(attributes.ident) ?? []),
    warn,
  );
}
