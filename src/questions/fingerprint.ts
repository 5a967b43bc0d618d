import { createHash } from "node:crypto";
import { matchOptions, type Blank, type Question } from "./question.js";

/** Drops all spacing but one space between two words, so that "2 + 2" is "2+2" while "a lot" is not "alot". */
function withoutSpacing(text: string): string {
  return text
    .normalize()
    .replace(/[\u200b\u00ad]/g, "")
    .replace(/\s+/g, " ")
    .replace(/(?<![\p{L}\p{N}]) | (?![\p{L}\p{N}])/gu, "");
}

const unordered = (texts: readonly string[]) => texts.map(withoutSpacing).sort();

/** What a candidate is offered to answer with. */
function offered(part: Question | Blank): unknown {
  if (part.type === "matching")
    return [unordered(part.pairs.map((pair) => pair.prompt)), unordered(matchOptions(part))];
  if (part.type === "fill-in-blanks") return part.blanks.map(offered);
  return "choices" in part ? unordered(part.choices.map((choice) => choice.text)) : [];
}

/**
 * Equal for questions that a candidate could not tell apart, spacing and the order of choices aside. The key, the
 * topic and the like are left out. Case counts: "CO" and "Co" are different answers.
 * Fingerprints are stored, so a change here needs a migration.
 */
export function fingerprint(question: Question): string {
  const seen = [withoutSpacing(question.text), offered(question), question.images.map((image) => image.name).sort()];
  return createHash("sha256").update(JSON.stringify(seen)).digest("hex").slice(0, 32);
}

function keyOf(part: Question | Blank): unknown {
  switch (part.type) {
    case "single":
    case "multiple":
    case "true-false":
      return unordered(part.choices.filter((choice) => choice.correct).map((choice) => choice.text));
    case "short-answer":
      return unordered(part.answers.filter(({ credit = 1 }) => credit > 0).map((answer) => answer.text));
    case "numerical":
      return unordered(part.answers.filter(({ credit = 1 }) => credit > 0).map((answer) => String(answer.value)));
    case "matching":
      return unordered(part.pairs.map(({ prompt, match }) => `${prompt}\0${match}`));
    case "fill-in-blanks":
      return part.blanks.map(keyOf);
    case "essay":
      return [];
  }
}

/** Whether two questions with one fingerprint also count the same answers as right. */
export function haveSameKey(a: Question, b: Question): boolean {
  return JSON.stringify(keyOf(a)) === JSON.stringify(keyOf(b));
}
