// The marking of the releases that stored no scores. The upgrade stores the scores that they showed, so this code must
// never change, not even where it is wrong.
import { matchOptions, type Blank, type Choice, type Question } from "../../questions/question.js";
import type { StoredAnswer } from "../../scoring/answer.js";

/** For each of a question's choice lists, the choice that stands at each place on the paper. */
type Orders = readonly (readonly number[])[];

/** The choices that these letters stand for. */
function pickedChoices(letters: string | null, order: readonly number[]): number[] {
  return Array.from(letters ?? "", (letter) => order[letter.charCodeAt(0) - 65]!);
}

/** 1 for all the points, and below 0 only where the author gave a choice a penalty. Null for an essay. */
export function markAsBefore(question: Question, orders: Orders, answer: StoredAnswer): number | null {
  if (question.type === "essay") return null;
  const parts = [answer].flat();
  if (question.type === "matching") {
    const options = matchOptions(question);
    const isRight = (match: string, place: number) =>
      pickedChoices(parts[place] ?? null, orders[0]!).join() === String(options.indexOf(match));
    return question.pairs.filter(({ match }, place) => isRight(match, place)).length / question.pairs.length;
  }
  if (question.type !== "fill-in-blanks") return markPart(question, orders[0], parts[0] ?? null);

  let [list, earned, total] = [0, 0, 0];
  const areWeighted = question.blanks.some(({ weight }) => weight !== 0);
  question.blanks.forEach((blank, place) => {
    const weight = areWeighted ? (blank.weight ?? 1) : 1;
    earned += weight * markPart(blank, blank.type === "single" ? orders[list++] : undefined, parts[place] ?? null);
    total += weight;
  });
  return Math.max(0, earned / total);
}

function markPart(
  part: Blank | Exclude<Question, { type: "essay" | "matching" | "fill-in-blanks" }>,
  order: readonly number[] | undefined,
  given: string | null,
): number {
  if (given === null) return 0;
  if (part.type === "short-answer") return markText(part, given);
  if (part.type === "numerical") {
    const isNear = (number: number, { value, tolerance }: (typeof part.answers)[number]) =>
      Math.abs(number - value) <= tolerance + 1e-12 * Math.abs(value);
    const numbers = readNumbers(given, "unit" in part ? part.unit : undefined);
    return bestOf(part.answers.filter((answer) => numbers.some((number) => isNear(number, answer)))) ?? 0;
  }
  const { choices } = part;
  const earnedBy = (picked: readonly Choice[]) =>
    picked.reduce((sum, choice) => sum + creditOf(choice, choices, part.type === "multiple"), 0);
  const picked = pickedChoices(given, order!).map((source) => choices[source]!);
  if (part.type !== "multiple") return picked.length === 1 ? earnedBy(picked) : 0;
  // Three thirds that were each rounded still make the whole.
  const share = earnedBy(picked) / earnedBy(choices.filter(({ correct }) => correct));
  return Math.min(1, Math.max(0, Number(share.toFixed(9))));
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
  return spellings.filter((spelling) => /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i.test(spelling)).map(Number);
}

function creditOf(choice: Choice, choices: readonly Choice[], isMultiple: boolean): number {
  if (choice.credit !== undefined) return choice.credit;
  if (!isMultiple) return Number(choice.correct);
  return (choice.correct ? 1 : -1) / choices.filter(({ correct }) => correct).length;
}
