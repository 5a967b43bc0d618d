// Writes the declarations and rules by which QTI 2.1 scores a response.
import { removeFloatError } from "../conversion/credit.js";
import { element, wrapIn, type Xml } from "../xml/write.js";

export const variable = (identifier: string) => element("variable", { identifier });
export const floatValue = (value: number) => element("baseValue", { baseType: "float" }, removeFloatError(value));
export const setOutcome = (identifier: string, value: Xml) => element("setOutcomeValue", { identifier }, value);
export const addToScore = (value: Xml) => setOutcome("SCORE", wrapIn("sum", variable("SCORE"), value));

export function buildMappedResponse(
  identifier: string,
  baseType: string,
  cardinality: string,
  entries: { key: string; score: number; isRight: boolean }[],
  caseSensitive?: boolean,
) {
  const correct = entries.filter(({ isRight }) => isRight).slice(0, cardinality === "single" ? 1 : undefined);
  const declaration = element(
    "responseDeclaration",
    { identifier, cardinality, baseType },
    wrapIn(
      "correctResponse",
      correct.map(({ key }) => wrapIn("value", key)),
    ),
    element(
      "mapping",
      { defaultValue: 0, lowerBound: cardinality === "single" ? undefined : 0 },
      entries.map(({ key, score }) =>
        element("mapEntry", { mapKey: key, mappedValue: removeFloatError(score), caseSensitive }),
      ),
    ),
  );
  const isAnswered = wrapIn("not", wrapIn("isNull", variable(identifier)));
  return {
    declaration,
    rule: wrapIn(
      "responseCondition",
      wrapIn("responseIf", isAnswered, addToScore(element("mapResponse", { identifier }))),
    ),
  };
}

/** A response that earns its points only if it is exactly this set of choices. */
export function buildExactResponse(identifier: string, keys: readonly string[], points: number) {
  const correct = wrapIn(
    "correctResponse",
    keys.map((key) => wrapIn("value", key)),
  );
  const isExact = wrapIn("match", variable(identifier), element("correct", { identifier }));
  return {
    declaration: element(
      "responseDeclaration",
      { identifier, cardinality: "multiple", baseType: "identifier" },
      correct,
    ),
    rule: wrapIn("responseCondition", wrapIn("responseIf", isExact, addToScore(floatValue(points)))),
  };
}
