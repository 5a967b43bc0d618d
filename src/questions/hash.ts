// Short hashes that an exported ledger carries, so that an import can tell whether a question is still the one that was
// issued. Exported files keep them, so what they cover must never change.
import { createHash } from "node:crypto";
import { fingerprint, fullCreditAnswers, normaliseSpacing, withoutLayout } from "./fingerprint.js";
import { matchOptions, type Blank, type Question } from "./question.js";

export const WORDING_LETTERS = 5;
const KEY_LETTERS = 4;

/** A hash in letters only, because a spreadsheet changes anything that looks like a number. */
export function hashToLetters(value: unknown, length: number): string {
  const bytes = createHash("sha256").update(JSON.stringify(value)).digest().subarray(0, length);
  return Array.from(bytes, (byte) => String.fromCharCode(97 + (byte % 26))).join("");
}

function listOptionsInOrder(part: Question | Blank): string[] {
  if (part.type === "matching") return [...part.pairs.map(({ prompt }) => prompt), ...matchOptions(part)];
  if (part.type === "fill-in-blanks") return part.blanks.flatMap(listOptionsInOrder);
  return "choices" in part ? part.choices.map(({ text }) => text) : [];
}

function listKey(part: Question | Blank): unknown {
  return part.type === "fill-in-blanks"
    ? part.blanks.map(listKey)
    : fullCreditAnswers(part).map(normaliseSpacing).sort();
}

/** Five letters for the wording with its choices in their order, and four for the key and the points. */
export function hashQuestion(question: Question): string {
  const visible = withoutLayout(question);
  return (
    hashToLetters([fingerprint(question), listOptionsInOrder(visible).map(normaliseSpacing)], WORDING_LETTERS) +
    hashToLetters([listKey(visible), question.points], KEY_LETTERS)
  );
}
