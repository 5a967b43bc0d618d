// QTI 1.2 has no key, only rules that score a response. These functions read the key off those rules.
import { between, numberOf } from "../conversion/credit.js";
import { InvalidQuestion } from "../conversion/reading.js";
import { childOf, elementsOf, findAll, textOf, type XmlElement } from "../xml/read.js";

export interface Rule {
  condition: XmlElement | undefined;
  /** What it sets or adds. Undefined for a rule that only shows feedback. */
  score: number | undefined;
  adds: boolean;
  stops: boolean;
  feedbackIds: string[];
}

export function readRules(item: XmlElement): Rule[] {
  return findAll(item, "respcondition").map((rule) => {
    // Some programs count wrong answers in a variable of their own.
    const change = elementsOf(rule, "setvar").find(
      ({ attributes }) => !/incorrect|wrong/i.test(attributes.varname ?? ""),
    );
    const { action = "Set" } = change?.attributes ?? {};
    const amount = textOf(change).trim();
    return {
      condition: childOf(rule, "conditionvar"),
      score:
        change &&
        (amount.endsWith(".max") ? 100 : numberOf(amount || "0", "a score")) * (action === "Subtract" ? -1 : 1),
      adds: action !== "Set",
      stops: change !== undefined && rule.attributes.continue === "No",
      feedbackIds: elementsOf(rule, "displayfeedback").map(({ attributes }) => attributes.linkrefid ?? ""),
    };
  });
}

/** The tests of a condition that a response must pass, as opposed to fail. */
export function wantedBy({ condition }: Rule, respident?: string): XmlElement[] {
  const tests = findAll(condition, /^(?:not|var\w+)$/).filter(({ name }) => name !== "not");
  return respident === undefined ? tests : tests.filter(({ attributes }) => attributes.respident === respident);
}

function holds(test: XmlElement, picked: string): boolean {
  const parts = elementsOf(test);
  if (test.name === "varequal") return textOf(test).trim() === picked;
  if (test.name === "not") return !parts.some((part) => holds(part, picked));
  // One choice cannot equal two ids, so where such tests stand side by side, any of them is meant.
  if (test.name === "or" || (test.name === "conditionvar" && parts.every(({ name }) => name === "varequal"))) {
    return parts.some((part) => holds(part, picked));
  }
  return (test.name === "and" || test.name === "conditionvar") && parts.every((part) => holds(part, picked));
}

/** What picking each of these choices, alone, scores. */
export function scoresOfSingle(rules: readonly Rule[], labels: readonly string[]): number[] {
  return labels.map((label) => {
    let total = 0;
    for (const { condition, score, adds, stops } of rules) {
      if (score === undefined || !condition || !holds(condition, label)) continue;
      total = adds ? total + score : score;
      if (stops) break;
    }
    return total;
  });
}

/** The credit of each choice where several may be picked, or of one among several responses. */
export function creditsOfMany(rules: readonly Rule[], labels: readonly string[], respident?: string): number[] {
  const scoring = rules.filter((rule) => rule.score !== undefined && wantedBy(rule, respident).length > 0);
  const idsOf = (rule: Rule) => wantedBy(rule, respident).map((test) => textOf(test).trim());
  if (scoring.every((rule) => findAll(rule.condition, "varequal").length === 1)) {
    const scores = labels.map((label) =>
      scoring.reduce((sum, rule) => sum + (idsOf(rule).includes(label) ? rule.score! : 0), 0),
    );
    const full = scores.reduce((sum, score) => sum + Math.max(0, score), 0);
    return scores.map((score) => (full > 0 ? Math.max(-1, score / full) : 0));
  }
  const best = scoring.reduce((a, b) => (b.score! > a.score! ? b : a));
  const isOpen = scoring.some((rule) => rule.score === best.score && idsOf(rule).join() !== idsOf(best).join());
  if (isOpen || findAll(best.condition, /^(?:or|not)$/).some(({ name }) => name === "or")) {
    throw new InvalidQuestion("the scoring rules accept several sets of choices, so the key is not clear.");
  }
  const right = best.score! > 0 ? idsOf(best) : [];
  return labels.map((label) => (right.includes(label) ? 1 : -1) / Math.max(1, right.length));
}

/** The numbers that a rule accepts. An exact value beside a range is the middle of that range. */
export function numbersOf(tests: readonly XmlElement[]): { value: number; tolerance: number }[] {
  const valuesOf = (pattern: RegExp) =>
    tests.filter(({ name }) => pattern.test(name)).map((test) => numberOf(textOf(test)));
  const [exact, lows, highs] = [valuesOf(/^varequal$/), valuesOf(/^vargte?$/), valuesOf(/^varlte?$/)];
  if (lows.length !== highs.length) throw new InvalidQuestion("the right answer is a range with only one end.");
  const isInRange = (value: number) => lows.some((low, place) => low <= value && value <= highs[place]!);
  return [
    ...lows.map((low, place) => between(low, highs[place]!)),
    ...exact.filter((value) => !isInRange(value)).map((value) => ({ value, tolerance: 0 })),
  ];
}
