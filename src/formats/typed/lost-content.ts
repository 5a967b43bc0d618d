// Tells the user about the objects of a question that cannot be kept, such as MathType equations.
import { keyFields, type TypedQuestion } from "./typed-question.js";

export const REPLACE_LOST = "Replace it with text, a Word equation or a PNG picture.";

/** Names what the question has lost, with the placeholders that stand for it. */
export function describeLost(question: TypedQuestion): string | undefined {
  const { first, stem, list } = question;
  const answers =
    list?.choices.flatMap(({ lines }) => lines) ?? keyFields(question).flatMap(({ value, more }) => [value, ...more]);
  const lines = [...stem, ...answers];
  const kinds = new Set([first, ...lines].flatMap(({ lost = [] }) => lost));
  if (kinds.size === 0) return undefined;
  const places = lines.flatMap(({ runs }) => runs.flatMap(({ html, isPlaceholder }) => (isPlaceholder ? html! : [])));
  return [...kinds].join(" and ") + (places.length > 0 ? ` (shown as ${places.join(", ")})` : "");
}
