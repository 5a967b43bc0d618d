import { decodeHTML } from "entities";
import { createHash } from "node:crypto";
import { removeFloatError } from "./number.js";
import { matchOptions, type Blank, type Question } from "./question.js";
import { imagesShownToCandidate, mapTexts } from "./texts.js";
import { conversionFactor } from "./units.js";

/** Removes all spacing except one space between two words. So "2 + 2" equals "2+2", but "a lot" differs from "alot". */
export function normaliseSpacing(text: string): string {
  return text
    .normalize()
    .replace(/[\u200b\u00ad]/g, "")
    .replace(/\s+/g, " ")
    .replace(/(?<![\p{L}\p{N}]) | (?![\p{L}\p{N}])/gu, "");
}

const normaliseAndSort = (texts: readonly string[]) => texts.map(normaliseSpacing).sort();

/** The choices, prompts and matches that a candidate is offered, in a form that does not depend on their order. */
function offeredOptions(part: Question | Blank): unknown {
  if (part.type === "matching")
    return [normaliseAndSort(part.pairs.map((pair) => pair.prompt)), normaliseAndSort(matchOptions(part))];
  if (part.type === "fill-in-blanks") return part.blanks.map(offeredOptions);
  return "choices" in part ? normaliseAndSort(part.choices.map((choice) => choice.text)) : [];
}

/**
 * A hash that is equal for two questions that look the same to a candidate, apart from spacing and the order of the
 * choices. It ignores the key, the topic and other fields that candidates do not see. Case matters, because "CO" and
 * "Co" are different answers. The same words under another passage are another question. A passage counts by its id,
 * so that it can be corrected, and a bank refuses the same passage under a second id.
 * Fingerprints are stored, so a change here needs a migration.
 */
export function fingerprint(question: Question): string {
  const visible = withoutLayout(question);
  const parts = [
    normaliseSpacing(visible.text),
    offeredOptions(visible),
    imagesShownToCandidate(question)
      .map((image) => image.name)
      .sort(),
    ...(question.passage === undefined ? [] : [question.passage]),
  ];
  return createHash("sha256").update(JSON.stringify(parts)).digest("hex").slice(0, 32);
}

/** Removes paragraphs, line breaks and image sizes from HTML. Other markup matters: x<sup>2</sup> differs from x2. */
const removeLayout = (html: string) => decodeHTML(html.replace(/<\/?(?:p|div|br)>|(?<=<img src="[^"]*")[^>]*/g, " "));

export function withoutLayout(question: Question): Question {
  return question.format === "plain" ? question : mapTexts(question, (html) => removeLayout(html as string));
}

/** One of a question's texts, in the form in which the fingerprint compares it. */
export function toVisibleText(text: string, format: Question["format"]): string {
  return normaliseSpacing(format === "plain" ? text : removeLayout(text));
}

/** The answers that earn full marks, in no particular order. */
export function fullCreditAnswers(part: Question | Blank): string[] {
  if (part.type === "matching") return part.pairs.map(({ prompt, match }) => `${prompt}\0${match}`);
  if (part.type === "short-answer") {
    return withHighestCredit(part.answers).map(({ text }) => (part.caseSensitive ? text : text.toLowerCase()));
  }
  if (part.type === "numerical") return withHighestCredit(part.answers).map(({ value }) => String(value));
  return part.choices.filter(({ correct }) => correct).map(({ text }) => text);
}

function withHighestCredit<Answer extends { credit?: number }>(answers: readonly Answer[]): Answer[] {
  const highestCredit = Math.max(...answers.map(({ credit = 1 }) => credit));
  return answers.filter(({ credit = 1 }) => credit === highestCredit);
}

function keysMatch(a: Question | Blank, b: Question | Blank): boolean {
  if (a.type === "fill-in-blanks" && b.type === "fill-in-blanks")
    return a.blanks.every((blank, position) => keysMatch(blank, b.blanks[position]!));
  if (a.type === "numerical" && b.type === "numerical") {
    // 3.142 ± 0.001 and 3.1415 ± 0.0005 are the same answer, given with different precision.
    // So are 2 km and 2000 m, but not 5 mW and 5 MW.
    const [unitOfA, unitOfB] = [a, b].map((part) => ("unit" in part ? part.unit : undefined));
    const factor = unitOfA === undefined || unitOfB === undefined ? 1 : conversionFactor(unitOfB, unitOfA);
    if (factor === undefined) return false;
    const convert = (number: number) => (factor === 1 ? number : removeFloatError(number * factor));
    const ofA = withHighestCredit(a.answers);
    const ofB = withHighestCredit(b.answers).map((y) => ({ value: convert(y.value), tolerance: convert(y.tolerance) }));
    const covers = (first: typeof ofB, second: typeof ofB) =>
      first.every((x) => second.some((y) => Math.abs(x.value - y.value) <= Math.max(x.tolerance, y.tolerance)));
    return covers(ofA, ofB) && covers(ofB, ofA);
  }
  const keyText = (part: Question | Blank) => [...new Set(normaliseAndSort(fullCreditAnswers(part)))].join("\0");
  return keyText(a) === keyText(b);
}

/** Whether two questions that have the same fingerprint also accept the same answers as correct. */
export function haveSameKey(a: Question, b: Question): boolean {
  return keysMatch(withoutLayout(a), withoutLayout(b));
}
