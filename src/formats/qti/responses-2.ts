// Reads the key of one QTI 2 response, from its declaration or from simple rules in the item's <responseProcessing>.
import type { QuestionFields } from "../../questions/edit.js";
import { keepAnswerOrder } from "../conversion/answer-order.js";
import { parseNumber, toCreditAndFeedback } from "../conversion/credit.js";
import { InvalidQuestion } from "../conversion/reading.js";
import { childElements, findAll, findChild, textAt, textContent, type XmlElement } from "../xml/read.js";
import { readTemplate } from "./processing-2.js";

export interface ResponseKey {
  baseType: string;
  isMultiple: boolean;
  /** The score of each value. */
  scores: Map<string, number>;
  /** The score of any other value. It is set only if the item maps values to scores. */
  defaultScore?: number;
  caseSensitive: boolean;
}

const collapseSpaces = (value: string) => value.trim().replace(/\s+/g, " ");

export function readResponseKey(item: XmlElement, identifier: string | undefined): ResponseKey {
  const declaration = childElements(item, "responseDeclaration").find(
    ({ attributes }) => attributes.identifier === identifier,
  );
  const { baseType = "string", cardinality = "single" } = declaration?.attributes ?? {};
  const correct = findAll(findChild(declaration, "correctResponse"), "value")
    .map((value) => collapseSpaces(textContent(value)))
    .filter(Boolean);
  const mapping = findChild(declaration, "mapping");
  const entries = childElements(mapping, "mapEntry").map(({ attributes }) => attributes);
  // With several values the bound applies to their sum, and not to each of them.
  const lowestScore =
    cardinality === "single" && mapping?.attributes.lowerBound
      ? parseNumber(mapping.attributes.lowerBound, "the lower bound")
      : -Infinity;
  const mappedScores = new Map(
    entries.map(({ mapKey = "", mappedValue = "" }) => [
      collapseSpaces(mapKey),
      Math.max(lowestScore, parseNumber(mappedValue, "the score of an answer")),
    ]),
  );
  // The mapping is used unless the item's template is match_correct, which scores only the correct response.
  const usesMapping =
    [...mappedScores.values()].some((score) => score > 0) && !readTemplate(item).includes("match_correct");
  const lowerCaseValues = new Set([...mappedScores.keys()].map((value) => value.toLowerCase()));
  const scores = usesMapping
    ? mappedScores
    : new Map((correct.length > 0 ? correct : findCorrectValuesInRules(item, identifier)).map((value) => [value, 1]));
  if (scores.size === 0)
    throw new InvalidQuestion("the question has no right answer. Mark one as right, and export the question again.");
  return {
    baseType,
    isMultiple: cardinality !== "single",
    scores,
    defaultScore: usesMapping
      ? Math.max(lowestScore, parseNumber(mapping!.attributes.defaultValue ?? "0", "the score of an answer"))
      : undefined,
    caseSensitive:
      usesMapping &&
      entries.some(({ caseSensitive = String(lowerCaseValues.size < mappedScores.size) }) => caseSensitive === "true"),
  };
}

/** Finds the rules of the form "if the response passes this test, set the score to that number". */
function findScoringRules(item: XmlElement, identifier: string | undefined) {
  return findAll(findChild(item, "responseProcessing"), /^response(?:Else)?If$/).flatMap((rule) => {
    const [test] = childElements(rule);
    const setScore = childElements(rule, "setOutcomeValue").find(({ attributes }) =>
      attributes.identifier?.startsWith("SCORE"),
    );
    const score = Number(textAt(findAll(setScore, "baseValue")[0]));
    return test && findChild(test, "variable")?.attributes.identifier === identifier && !Number.isNaN(score)
      ? [{ test, score }]
      : [];
  });
}

function findCorrectValuesInRules(item: XmlElement, identifier: string | undefined): string[] {
  const rules = findScoringRules(item, identifier).filter(
    ({ test, score }) => /^(?:match|equal|stringMatch)$/.test(test.name) && score > 0,
  );
  const best = rules.reduce((max, { score }) => Math.max(max, score), 0);
  return rules
    .filter(({ score }) => score === best)
    .flatMap(({ test }) => findAll(test, "baseValue").map((value) => collapseSpaces(textContent(value))));
}

export const highestScore = ({ scores }: ResponseKey) =>
  [...scores.values()].reduce((max, score) => Math.max(max, score), 0);

/** Returns the fraction of the points that each of these values earns. */
export function toCredits(key: ResponseKey, values: readonly string[]): number[] {
  const maxScore = key.isMultiple
    ? [...key.scores.values()].reduce((sum, score) => sum + Math.max(0, score), 0)
    : highestScore(key);
  return values.map((value) =>
    Math.max(-1, (key.scores.get(value) ?? key.defaultScore ?? (key.isMultiple ? -1 : 0)) / maxScore),
  );
}

/** Reads a response that the candidate types, or sets on a slider. */
export function readTypedResponse(item: XmlElement, identifier: string | undefined): QuestionFields {
  const key = readResponseKey(item, identifier);
  const answers = Array.from(key.scores, ([text, score]) => ({
    text,
    ...toCreditAndFeedback({ credit: Math.max(-1, score / highestScore(key)) }),
  }));
  if (key.baseType !== "float" && key.baseType !== "integer")
    return { type: "short-answer", answers, caseSensitive: key.caseSensitive || undefined };

  const rules = findScoringRules(item, identifier).filter(({ test }) => test.name === "equal");
  const maxScore = rules.reduce((max, { score }) => Math.max(max, score), 0);
  if (maxScore === 0)
    return { type: "numerical", answers: answers.map(({ text, credit }) => ({ value: parseNumber(text), credit })) };
  return keepAnswerOrder({
    type: "numerical",
    answers: rules.map(({ test, score }) => {
      const value = parseNumber(textAt(test, "baseValue") ?? answers[0]!.text);
      const { toleranceMode = "exact", tolerance = "0" } = test.attributes;
      const declaredTolerance =
        toleranceMode === "exact" ? 0 : parseNumber(collapseSpaces(tolerance).split(" ")[0]!, "the tolerance");
      return {
        value,
        tolerance: toleranceMode === "relative" ? Math.abs(value * declaredTolerance) / 100 : declaredTolerance,
        ...toCreditAndFeedback({ credit: score / maxScore }),
      };
    }),
  });
}
