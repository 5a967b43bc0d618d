// Runs the <responseProcessing> of a QTI 2 item, to learn what score the file gives to a response.
import { sum } from "../conversion/file-scoring.js";
import { childElements, findAll, findChild, textContent, type XmlElement } from "../xml/read.js";

/** Every value is held as a list. A single value has one entry, and QTI's NULL has none. */
type Value = readonly (string | number | boolean)[];
export type Responses = ReadonlyMap<string, readonly string[]>;

class UnknownRule extends Error {}

const readValue = (element: XmlElement) => textContent(element).trim().replace(/\s+/g, " ");
const readValues = (parent: XmlElement | undefined) => findAll(parent, "value").map(readValue);
const toNumbers = (values: Value[]) => values.map(([value]) => Number(value));
const isTrue = ([value]: Value) => String(value) === "true";
const toKey = (value: Value) =>
  value
    .map((entry) => String(Number.isNaN(Number(entry)) ? entry : Number(entry)))
    .sort()
    .join("\n");
const isSame = ([a = [], b = []]: Value[]) => [a.length > 0 && toKey(a) === toKey(b)];
const binary = (apply: (a: number, b: number) => number | boolean) => (values: Value[]) => {
  const [a = NaN, b = NaN] = toNumbers(values);
  return [apply(a, b)];
};

const OPERATORS = new Map<string, (operands: Value[]) => Value>(
  Object.entries({
    match: isSame,
    equal: isSame,
    stringMatch: isSame,
    isNull: ([value = []]) => [value.length === 0],
    not: ([value = []]) => [!isTrue(value)],
    and: (values) => [values.every(isTrue)],
    or: (values) => [values.some(isTrue)],
    multiple: (values) => values.flat(),
    member: ([entry = [], list = []]) => [list.includes(entry[0]!)],
    contains: ([list = [], entries = []]) => [entries.every((entry) => list.includes(entry))],
    containerSize: ([list = []]) => [list.length],
    sum: (values) => [sum(toNumbers(values))],
    product: (values) => [toNumbers(values).reduce((a, b) => a * b, 1)],
    max: binary(Math.max),
    min: binary(Math.min),
    subtract: binary((a, b) => a - b),
    divide: binary((a, b) => a / b),
    gt: binary((a, b) => a > b),
    gte: binary((a, b) => a >= b),
    lt: binary((a, b) => a < b),
    lte: binary((a, b) => a <= b),
  } satisfies Record<string, (operands: Value[]) => Value>),
);

function mapResponse(declaration: XmlElement | undefined, response: Value): number {
  const mapping = findChild(declaration, "mapping");
  if (!mapping) throw new UnknownRule();
  const { defaultValue = 0, lowerBound = -Infinity, upperBound = Infinity } = mapping.attributes;
  const entries = childElements(mapping, "mapEntry").map(({ attributes }) => attributes);
  const scores = new Map<unknown, string | undefined>(
    entries.map(({ mapKey = "", mappedValue }) => [mapKey.trim().replace(/\s+/g, " "), mappedValue]),
  );
  const total = sum(response.map((value) => Number(scores.get(value) ?? defaultValue)));
  return Math.min(Number(upperBound), Math.max(Number(lowerBound), total));
}

const setsOnlyFeedback = (rule: XmlElement) =>
  (rule.name === "setOutcomeValue" ? [rule] : findAll(rule, /^(?:setOutcomeValue|exitResponse)$/)).every(
    ({ attributes }) => /feedback|completionStatus/i.test(attributes.identifier ?? ""),
  );

/** The address of the standard rules that the item refers to, or "" if it refers to none. */
export function readTemplate(item: XmlElement): string {
  const { template, templateLocation } = findChild(item, "responseProcessing")?.attributes ?? {};
  return template ?? templateLocation ?? "";
}

/** Whether the item says how it is scored. If it does not, only its declarations give the key. */
export function hasProcessing(item: XmlElement): boolean {
  const processing = findChild(item, "responseProcessing");
  return processing !== undefined && (readTemplate(item) !== "" || !setsOnlyFeedback(processing));
}

/** Returns the item's score for these responses, or NaN if its rules use something that is not known here. */
export function scoreResponses(item: XmlElement, responses: Responses): number {
  const declarations = new Map(childElements(item).map((child) => [child.attributes.identifier, child]));
  const variables = new Map<string | undefined, Value>(responses);
  for (const outcome of childElements(item, "outcomeDeclaration")) {
    const defaults = readValues(findChild(outcome, "defaultValue"));
    variables.set(outcome.attributes.identifier, defaults.length > 0 ? defaults : [0]);
  }
  const readCorrect = (name: string | undefined) => readValues(findChild(declarations.get(name), "correctResponse"));

  function evaluate(expression: XmlElement | undefined): Value {
    if (!expression) throw new UnknownRule();
    const { identifier } = expression.attributes;
    if (expression.name === "baseValue") return [readValue(expression)];
    if (expression.name === "variable") return variables.get(identifier) ?? (identifier === "SCORE" ? [0] : []);
    if (expression.name === "correct") return readCorrect(identifier);
    if (expression.name === "mapResponse")
      return [mapResponse(declarations.get(identifier), variables.get(identifier) ?? [])];
    const operator = OPERATORS.get(expression.name);
    if (!operator) throw new UnknownRule();
    return operator(childElements(expression).map(evaluate));
  }

  /** Returns false if a rule ends the processing. */
  function run(rule: XmlElement): boolean {
    if (rule.name === "exitResponse") return false;
    if (rule.name === "lookupOutcomeValue") throw new UnknownRule();
    if (setsOnlyFeedback(rule)) return true;
    const children = childElements(rule);
    if (rule.name === "setOutcomeValue") variables.set(rule.attributes.identifier, evaluate(children[0]));
    else if (rule.name !== "responseCondition") return children.every(run);
    else {
      const branch = children.find(
        (child) => child.name === "responseElse" || isTrue(evaluate(childElements(child)[0])),
      );
      return !branch || run(branch);
    }
    return true;
  }

  try {
    const processing = findChild(item, "responseProcessing");
    const template = readTemplate(item);
    if (processing && !setsOnlyFeedback(processing)) {
      run(processing);
      return Number(variables.get("SCORE")?.[0] ?? 0);
    }
    if (template.includes("match_correct"))
      return Number([...responses].every(([name, values]) => isTrue(isSame([values, readCorrect(name)]))));
    if (processing && template !== "" && !template.includes("map_response")) return NaN;
    return sum(
      Array.from(responses, ([name, values]) => (values.length > 0 ? mapResponse(declarations.get(name), values) : 0)),
    );
  } catch (error) {
    if (error instanceof UnknownRule) return NaN;
    throw error;
  }
}
