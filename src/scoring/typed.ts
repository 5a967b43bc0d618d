// Marks an answer that is typed or written: a short text or a number.
import { normaliseNumberText } from "../questions/number.js";
import type { TypedPart } from "../questions/question.js";
import { toLiteralForm, toNormalForm } from "../questions/typed-text.js";
import type { TypedMark } from "./typed-mark.js";
import { markNumber } from "./typed-number.js";
import { markText } from "./typed-text.js";

export { DOUBTS, type Doubt, type TypedMark } from "./typed-mark.js";

export function markTyped(part: TypedPart, given: string): TypedMark {
  return part.type === "short-answer" ? markText(part, given) : markNumber(part, given);
}

/** Two answers to this part with the same normal form always earn the same mark, so a review lists them as one. */
export function normaliseTyped(part: TypedPart, given: string): string {
  const normal = part.type === "short-answer" ? toNormalForm(given, part.caseSensitive) : normaliseNumberText(given);
  // A key can tell two such answers apart, as with "Paris." and "Paris", or with a wildcard.
  return markTyped(part, normal).share === markTyped(part, given).share ? normal : given;
}

/** Returns the part with `given` as one of its answers, so that it earns exactly `credit`, with no doubt. */
export function acceptTyped<Part extends TypedPart>(part: Part, given: string, credit: number): Part {
  const accepted = { text: given, ...(credit !== 1 && { credit }) };
  if (part.type === "numerical") {
    const others = (part.acceptedTexts ?? []).filter(
      ({ text }) => normaliseNumberText(text) !== normaliseNumberText(given),
    );
    return { ...part, acceptedTexts: [...others, accepted] };
  }
  const literal = toLiteralForm(given, part.caseSensitive);
  const others = part.answers.filter(({ text }) => toLiteralForm(text, part.caseSensitive) !== literal);
  if (!part.firstMatchWins) return { ...part, answers: [...others, accepted] };
  // It goes as late as it can, because the first right answer is the one that a key shows.
  const firstWildcard = others.findIndex(({ wildcard }) => wildcard);
  return { ...part, answers: others.toSpliced(firstWildcard === -1 ? others.length : firstWildcard, 0, accepted) };
}
