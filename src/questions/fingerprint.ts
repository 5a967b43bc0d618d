import { createHash } from "node:crypto";
import { decodeHTML } from "entities";
import { matchOptions, type Blank, type Question } from "./question.js";
import { imagesAsked, mapTexts } from "./texts.js";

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
  const seen = asSeen(question);
  const parts = [
    withoutSpacing(seen.text),
    offered(seen),
    imagesAsked(question)
      .map((image) => image.name)
      .sort(),
  ];
  return createHash("sha256").update(JSON.stringify(parts)).digest("hex").slice(0, 32);
}

/** HTML without its paragraphs and image sizes. Other markup counts: x<sup>2</sup> is not x2. */
function asSeen(question: Question): Question {
  if (question.format === "plain") return question;
  const LAYOUT = /<\/?(?:p|div|br)>|(?<=<img src="[^"]*")[^>]*/g;
  return mapTexts(question, (html) => decodeHTML((html as string).replace(LAYOUT, " ")));
}

/** What earns full marks, in no order. */
function keyOf(part: Question | Blank): string[] {
  if (part.type === "matching") return part.pairs.map(({ prompt, match }) => `${prompt}\0${match}`);
  if (part.type === "short-answer") {
    return bestOf(part.answers).map(({ text }) => (part.caseSensitive ? text : text.toLowerCase()));
  }
  if (part.type === "numerical") return bestOf(part.answers).map(({ value }) => String(value));
  return part.choices.filter(({ correct }) => correct).map(({ text }) => text);
}

function bestOf<Answer extends { credit?: number }>(answers: readonly Answer[]): Answer[] {
  const best = Math.max(...answers.map(({ credit = 1 }) => credit));
  return answers.filter(({ credit = 1 }) => credit === best);
}

function agree(a: Question | Blank, b: Question | Blank): boolean {
  if (a.type === "fill-in-blanks" && b.type === "fill-in-blanks")
    return a.blanks.every((blank, place) => agree(blank, b.blanks[place]!));
  if (a.type === "numerical" && b.type === "numerical") {
    // 3.142 ± 0.001 and 3.1415 ± 0.0005 are one answer, given with more or less care.
    const covers = (ours: typeof a, theirs: typeof a) =>
      bestOf(ours.answers).every((x) =>
        bestOf(theirs.answers).some((y) => Math.abs(x.value - y.value) <= Math.max(x.tolerance, y.tolerance)),
      );
    return covers(a, b) && covers(b, a);
  }
  const spelt = (part: Question | Blank) => [...new Set(unordered(keyOf(part)))].join("\0");
  return spelt(a) === spelt(b);
}

/** Whether two questions with one fingerprint also count the same answers as right. */
export function haveSameKey(a: Question, b: Question): boolean {
  return agree(asSeen(a), asSeen(b));
}
