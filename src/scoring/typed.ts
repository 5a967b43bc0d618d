// Marks an answer that is typed or written: a short text or a number.
import type { Blank, TypedPart } from "../questions/question.js";

/** Why an answer that earns nothing deserves the author's attention, most urgent first. */
export const DOUBTS = ["unreadable", "ambiguous", "near-miss"] as const;
export type Doubt = (typeof DOUBTS)[number];

export interface TypedMark {
  /** The share of the points that the answer earns. */
  share: number;
  doubt?: Doubt;
}

export function markTyped(part: TypedPart, given: string): TypedMark {
  if (part.type === "short-answer") return { share: markText(part, given) };
  const accepted = bestOf((part.acceptedTexts ?? []).filter(({ text }) => text === given));
  if (accepted !== undefined) return { share: accepted };
  const isNear = (number: number, { value, tolerance }: (typeof part.answers)[number]) =>
    Math.abs(number - value) <= tolerance + 1e-12 * Math.abs(value);
  const numbers = readNumbers(given, "unit" in part ? part.unit : undefined);
  if (numbers.length === 0) return { share: 0, doubt: "unreadable" };
  return { share: bestOf(part.answers.filter((answer) => numbers.some((number) => isNear(number, answer)))) ?? 0 };
}

/** Two answers to this part with the same normal form always earn the same mark, so a review lists them as one. */
export function normaliseTyped(part: TypedPart, given: string): string {
  return part.type === "short-answer" && !part.caseSensitive ? given.toLowerCase() : given;
}

/** Returns the part with one more answer, so that `given` earns `credit`. */
export function acceptTyped<Part extends TypedPart>(part: Part, given: string, credit: number): Part {
  const accepted = { text: given, ...(credit !== 1 && { credit }) };
  return part.type === "short-answer"
    ? { ...part, answers: [...part.answers, accepted] }
    : { ...part, acceptedTexts: [...(part.acceptedTexts ?? []), accepted] };
}

function bestOf(answers: readonly { credit?: number }[]): number | undefined {
  return answers.length === 0 ? undefined : Math.max(...answers.map(({ credit = 1 }) => credit));
}

/** An answer that is spelt out counts before any wildcard; of the wildcards, the first that fits. */
function markText({ answers, caseSensitive }: Extract<Blank, { type: "short-answer" }>, given: string): number {
  function fold(text: string): string {
    const even = text.normalize().replace(/[‘’]/g, "'").replace(/[“”]/g, '"').replace(/\s+/g, " ").trim();
    return caseSensitive ? even : even.toLowerCase();
  }
  const typed = fold(given);
  const pattern = answers.find(({ text, wildcard }) => wildcard && fitsPattern(fold(text), typed));
  return bestOf(answers.filter(({ text }) => fold(text) === typed)) ?? bestOf(pattern ? [pattern] : []) ?? 0;
}

function fitsPattern(pattern: string, text: string): boolean {
  const [first = "", ...rest] = pattern.split(/(?<!\\)\*/).map((piece) => piece.replaceAll("\\*", "*"));
  const last = rest.pop();
  if (last === undefined || !text.startsWith(first)) return text === first;
  let from = first.length;
  for (const piece of rest) {
    from = text.indexOf(piece, from);
    if (from === -1) return false;
    from += piece.length;
  }
  return text.slice(from).endsWith(last);
}

/** What a written number can mean: "1,500" is 1.5 to some and 1500 to others. The question's unit may follow it. */
function readNumbers(given: string, unit = ""): number[] {
  const bare = given.toLowerCase().endsWith(unit.toLowerCase()) ? given.slice(0, given.length - unit.length) : given;
  const text = bare
    .normalize("NFKC")
    .replace(/−/g, "-")
    .replace(/(?<=\d)\s(?=\d{3}\b)/g, "")
    .trim();
  const [, above, below] = /^([+-]?\d+) ?[/⁄] ?(\d+)$/.exec(text) ?? [];
  if (below !== undefined) return [Number(above) / Number(below)];
  const spellings = [
    text.replace(",", "."),
    /^[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?$/.test(text) ? text.replaceAll(",", "") : "",
    /^[+-]?[1-9]\d{0,2}(?:\.\d{3})+,\d+$/.test(text) ? text.replaceAll(".", "").replace(",", ".") : "",
  ];
  return spellings.filter((spelling) => /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i.test(spelling)).map(Number);
}
