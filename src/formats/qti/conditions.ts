// QTI 1.2 has no answer key, only rules that score a response. These functions work out the key from those rules.
import { parseNumber, rangeToTolerance } from "../conversion/credit.js";
import { InvalidQuestion } from "../conversion/reading.js";
import { childElements, findAll, findChild, textContent, type XmlElement } from "../xml/read.js";

export interface ScoringRule {
  condition: XmlElement | undefined;
  /** The score that the rule sets or adds. Undefined for a rule that only shows feedback. */
  score: number | undefined;
  addsToScore: boolean;
  stopsProcessing: boolean;
  feedbackIds: string[];
}

export function readScoringRules(item: XmlElement): ScoringRule[] {
  return findAll(item, "respcondition").map((rule) => {
    // Some programs count wrong answers in a variable of their own.
    const setvar = childElements(rule, "setvar").find(
      ({ attributes }) => !/incorrect|wrong/i.test(attributes.varname ?? ""),
    );
    const { action = "Set" } = setvar?.attributes ?? {};
    const amount = textContent(setvar).trim();
    return {
      condition: findChild(rule, "conditionvar"),
      score:
        setvar &&
        (amount.endsWith(".max") ? 100 : parseNumber(amount || "0", "a score")) * (action === "Subtract" ? -1 : 1),
      addsToScore: action !== "Set",
      stopsProcessing: setvar !== undefined && rule.attributes.continue === "No",
      feedbackIds: childElements(rule, "displayfeedback").map(({ attributes }) => attributes.linkrefid ?? ""),
    };
  });
}

/** The tests of a rule that are not inside a <not>. With `respident`, only the tests of that response. */
export function positiveTests({ condition }: ScoringRule, respident?: string): XmlElement[] {
  const tests = findAll(condition, /^(?:not|var\w+)$/).filter(({ name }) => name !== "not");
  return respident === undefined ? tests : tests.filter(({ attributes }) => attributes.respident === respident);
}

function passesTest(test: XmlElement, pickedIds: readonly string[], isMultiple: boolean): boolean {
  const parts = childElements(test);
  const passes = (part: XmlElement) => passesTest(part, pickedIds, isMultiple);
  if (test.name === "varequal") return pickedIds.includes(textContent(test).trim());
  if (test.name === "not") return !parts.some(passes);
  // One choice cannot equal two ids, so several <varequal> tests side by side must mean "or".
  const isList = !isMultiple && test.name === "conditionvar" && parts.every(({ name }) => name === "varequal");
  if (test.name === "or" || isList) return parts.some(passes);
  return (test.name === "and" || test.name === "conditionvar") && parts.every(passes);
}

/** The lowest and the highest score that the item allows. */
export interface ScoreBounds {
  min: number;
  max: number;
}

export function readScoreBounds(item: XmlElement): ScoreBounds {
  const { minvalue, maxvalue } = findAll(item, "decvar")[0]?.attributes ?? {};
  return {
    min: minvalue && Number(minvalue) <= 0 ? Number(minvalue) : -Infinity,
    max: Number(maxvalue) > 0 ? Number(maxvalue) : Infinity,
  };
}

/** Returns the score of a candidate who picks these choices, before the item's bounds apply. */
export function scorePicks(rules: readonly ScoringRule[], pickedIds: readonly string[], isMultiple: boolean): number {
  let total: number | undefined;
  for (const { condition, score, addsToScore, stopsProcessing } of rules) {
    if (score === undefined || !condition) continue;
    // <other> applies to an answer that no earlier rule has scored.
    if (findChild(condition, "other") ? total !== undefined : !passesTest(condition, pickedIds, isMultiple)) continue;
    total = addsToScore ? (total ?? 0) + score : score;
    if (stopsProcessing) break;
  }
  return total ?? 0;
}

/**
 * Returns each choice's credit if several choices may be picked, or if the item has several responses (as blanks do).
 */
export function creditMultipleChoices(
  rules: readonly ScoringRule[],
  labels: readonly string[],
  respident?: string,
): number[] {
  const scoringRules = rules.filter((rule) => rule.score !== undefined && positiveTests(rule, respident).length > 0);
  const testedIds = (rule: ScoringRule) => positiveTests(rule, respident).map((test) => textContent(test).trim());
  if (scoringRules.every((rule) => findAll(rule.condition, "varequal").length === 1)) {
    const scores = labels.map((label) =>
      scoringRules.reduce((sum, rule) => sum + (testedIds(rule).includes(label) ? rule.score! : 0), 0),
    );
    const maxScore = scores.reduce((sum, score) => sum + Math.max(0, score), 0);
    return scores.map((score) => (maxScore > 0 ? Math.max(-1, score / maxScore) : 0));
  }
  const best = scoringRules.reduce((a, b) => (b.score! > a.score! ? b : a));
  const isAmbiguous = scoringRules.some(
    (rule) => rule.score === best.score && testedIds(rule).join() !== testedIds(best).join(),
  );
  if (isAmbiguous || findAll(best.condition, /^(?:or|not)$/).some(({ name }) => name === "or")) {
    throw new InvalidQuestion("the scoring rules accept several sets of choices, so the key is not clear.");
  }
  const correctIds = best.score! > 0 ? testedIds(best) : [];
  return labels.map((label) => (correctIds.includes(label) ? 1 : -1) / Math.max(1, correctIds.length));
}

/** Reads the numbers that a rule accepts. An exact value inside a range is only its midpoint, so it is skipped. */
export function readAcceptedNumbers(tests: readonly XmlElement[]): { value: number; tolerance: number }[] {
  const readValues = (pattern: RegExp) =>
    tests.filter(({ name }) => pattern.test(name)).map((test) => parseNumber(textContent(test)));
  const [exact, lows, highs] = [readValues(/^varequal$/), readValues(/^vargte?$/), readValues(/^varlte?$/)];
  if (lows.length !== highs.length)
    throw new InvalidQuestion(
      "the right answer is a range with only one limit. Give it both a lower and an upper limit.",
    );
  const isInRange = (value: number) => lows.some((low, position) => low <= value && value <= highs[position]!);
  return [
    ...lows.map((low, position) =>
      low === highs[position] ? { value: low, tolerance: 0 } : rangeToTolerance(low, highs[position]!),
    ),
    ...exact.filter((value) => !isInRange(value)).map((value) => ({ value, tolerance: 0 })),
  ];
}
