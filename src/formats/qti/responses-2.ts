// The key of one response of QTI 2: from its declaration, or from simple rules of the item's response processing.
import type { QuestionFields } from "../../questions/edit.js";
import { numberOf, outcomeOf } from "../conversion/credit.js";
import { InvalidQuestion } from "../conversion/reading.js";
import { childOf, elementsOf, findAll, textOf, valueAt, type XmlElement } from "../xml/read.js";

export interface Key {
  baseType: string;
  isMultiple: boolean;
  /** What each value scores. */
  scores: Map<string, number>;
  /** What any other value scores, if the item maps values to scores. */
  otherwise?: number;
  caseSensitive: boolean;
}

const spaced = (value: string) => value.trim().replace(/\s+/g, " ");

export function keyOf(item: XmlElement, identifier: string | undefined): Key {
  const declaration = elementsOf(item, "responseDeclaration").find(
    ({ attributes }) => attributes.identifier === identifier,
  );
  const { baseType = "string", cardinality = "single" } = declaration?.attributes ?? {};
  const correct = findAll(childOf(declaration, "correctResponse"), "value")
    .map((value) => spaced(textOf(value)))
    .filter(Boolean);
  const mapping = childOf(declaration, "mapping");
  const entries = elementsOf(mapping, "mapEntry").map(({ attributes }) => attributes);
  const mapped = new Map(
    entries.map(({ mapKey = "", mappedValue = "" }) => [spaced(mapKey), numberOf(mappedValue, "a mapped value")]),
  );
  // A mapping counts unless the item says that only the correct response does.
  const usesMapping =
    [...mapped.values()].some((score) => score > 0) &&
    !/match_correct/.test(childOf(item, "responseProcessing")?.attributes.template ?? "");
  const folded = new Set([...mapped.keys()].map((value) => value.toLowerCase()));
  const scores = usesMapping
    ? mapped
    : new Map((correct.length > 0 ? correct : valuesInRules(item, identifier)).map((value) => [value, 1]));
  if (scores.size === 0) throw new InvalidQuestion("the item declares no correct response.");
  return {
    baseType,
    isMultiple: cardinality !== "single",
    scores,
    otherwise: usesMapping ? numberOf(mapping!.attributes.defaultValue ?? "0", "a mapped value") : undefined,
    caseSensitive:
      usesMapping && entries.some(({ caseSensitive = String(folded.size < mapped.size) }) => caseSensitive === "true"),
  };
}

/** The rules "if the response is this, set the score to that", each with its test. */
function scoringRules(item: XmlElement, identifier: string | undefined) {
  return findAll(childOf(item, "responseProcessing"), /^response(?:Else)?If$/).flatMap((rule) => {
    const [test] = elementsOf(rule);
    const change = elementsOf(rule, "setOutcomeValue").find(({ attributes }) =>
      attributes.identifier?.startsWith("SCORE"),
    );
    const score = Number(valueAt(findAll(change, "baseValue")[0]));
    return test && childOf(test, "variable")?.attributes.identifier === identifier && !Number.isNaN(score)
      ? [{ test, score }]
      : [];
  });
}

function valuesInRules(item: XmlElement, identifier: string | undefined): string[] {
  const rules = scoringRules(item, identifier).filter(
    ({ test, score }) => /^(?:match|equal|stringMatch)$/.test(test.name) && score > 0,
  );
  const best = rules.reduce((most, { score }) => Math.max(most, score), 0);
  return rules
    .filter(({ score }) => score === best)
    .flatMap(({ test }) => findAll(test, "baseValue").map((value) => spaced(textOf(value))));
}

export const bestOf = ({ scores }: Key) => [...scores.values()].reduce((most, score) => Math.max(most, score), 0);

/** The share of the points that each of these values earns. */
export function creditsOf(key: Key, values: readonly string[]): number[] {
  const full = key.isMultiple
    ? [...key.scores.values()].reduce((sum, score) => sum + Math.max(0, score), 0)
    : bestOf(key);
  return values.map((value) =>
    Math.max(-1, (key.scores.get(value) ?? key.otherwise ?? (key.isMultiple ? -1 : 0)) / full),
  );
}

/** A response that is typed, or set on a slider. */
export function readTyped(item: XmlElement, identifier: string | undefined): QuestionFields {
  const key = keyOf(item, identifier);
  const answers = Array.from(key.scores, ([text, score]) => ({
    text,
    ...outcomeOf({ credit: Math.max(-1, score / bestOf(key)) }),
  }));
  if (key.baseType !== "float" && key.baseType !== "integer")
    return { type: "short-answer", answers, caseSensitive: key.caseSensitive || undefined };

  const rules = scoringRules(item, identifier).filter(({ test }) => test.name === "equal");
  const full = rules.reduce((most, { score }) => Math.max(most, score), 0);
  if (full === 0)
    return { type: "numerical", answers: answers.map(({ text, credit }) => ({ value: numberOf(text), credit })) };
  return {
    type: "numerical",
    answers: rules.map(({ test, score }) => {
      const value = numberOf(valueAt(test, "baseValue") ?? answers[0]!.text);
      const { toleranceMode = "exact", tolerance = "0" } = test.attributes;
      const margin = toleranceMode === "exact" ? 0 : numberOf(spaced(tolerance).split(" ")[0]!, "the tolerance");
      return {
        value,
        tolerance: toleranceMode === "relative" ? Math.abs(value * margin) / 100 : margin,
        ...outcomeOf({ credit: score / full }),
      };
    }),
  };
}
