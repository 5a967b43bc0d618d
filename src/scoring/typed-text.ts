// Marks a short answer.
import { readQuantities } from "../questions/number.js";
import type { TextPart } from "../questions/question.js";
import { matchPattern, matchText, toLiteralForm, toNormalForm } from "../questions/typed-text.js";
import { creditOfAnswer, pickAnswer, type TypedMark } from "./typed-mark.js";

export function markText(part: TextPart, given: string): TypedMark {
  const answer = findAnswer(part, given);
  const share = answer ? creditOfAnswer(answer) : 0;
  if (share > 0 || (answer && !answer.wildcard)) return { share };
  const rightTexts = part.answers.filter((right) => creditOfAnswer(right) > 0).map(({ text }) => text);
  return isNearMiss(given, rightTexts) ? { share, doubt: "near-miss" } : { share };
}

/** Unless the order decides, an answer that is spelt out counts before any wildcard. Of wildcards, the first counts. */
function findAnswer({ answers, caseSensitive, firstMatchWins }: TextPart, given: string) {
  const literal = toLiteralForm(given, caseSensitive);
  const [isSame, fitsPattern] = [matchText(given, caseSensitive), matchPattern(given, caseSensitive)];
  const sameLiterally = answers.filter(({ text }) => toLiteralForm(text, caseSensitive) === literal);
  const same = sameLiterally.length > 0 ? sameLiterally : answers.filter(({ text }) => isSame(text));
  const fitting = answers.filter((answer) => same.includes(answer) || (answer.wildcard && fitsPattern(answer.text)));
  return firstMatchWins ? fitting[0] : (pickAnswer(same) ?? fitting[0]);
}

/** What people type for letters that their keyboard lacks, and that Unicode does not split into letter and accent. */
const PLAIN_LETTERS: Record<string, string> = { ß: "ss", œ: "oe", æ: "ae", ø: "o", ł: "l", đ: "d", ı: "i", þ: "th" };

/** The letters and digits of a text, without their accents and length marks. Katakana becomes hiragana. */
const toSkeleton = (text: string) =>
  toNormalForm(text)
    .normalize("NFD")
    .replace(/[^\p{L}\p{N}]|\p{Lm}/gu, "")
    .replace(/[ァ-ヶ]/g, (katakana) => String.fromCharCode(katakana.charCodeAt(0) - 0x60))
    .replace(/[ßœæøłđıþ]/g, (letter) => PLAIN_LETTERS[letter]!);

const toWords = (text: string) =>
  toNormalForm(text)
    .split(/[^\p{L}\p{M}\p{N}]+/u)
    .sort();

function isNearMiss(given: string, rightTexts: readonly string[]): boolean {
  const [skeleton, words, numbers] = [toSkeleton(given), toWords(given), readQuantities(given)];
  return rightTexts.some((text) => {
    const right = toSkeleton(text);
    const allowedErrors =
      right.length >= 5 ? 2 : Number(right.length >= 3 || (right.length === 2 && /\P{ASCII}/u.test(text)));
    if (isWithinEdits(skeleton, right, allowedErrors)) return true;
    if (readQuantities(text).some(({ value }) => numbers.some((number) => number.value === value))) return true;
    // "The Nile" for "Nile", and "Newton" for "Isaac Newton".
    const [fewer, more] = [words, toWords(text)].sort((a, b) => a.length - b.length) as [string[], string[]];
    const inMore = new Set(more);
    return more.length <= fewer.length + 2 && fewer.join("").length > 2 && fewer.every((word) => inMore.has(word));
  });
}

/** An edit adds, removes or changes a letter, or swaps two. For a fixed number of edits this takes linear time. */
function isWithinEdits(a: string, b: string, edits: number): boolean {
  if (a === b) return true;
  if (edits === 0 || Math.abs(a.length - b.length) > edits) return false;
  let at = 0;
  while (a[at] === b[at]) at++;
  const skip = (inA: number, inB: number) => isWithinEdits(a.slice(at + inA), b.slice(at + inB), edits - 1);
  return skip(1, 1) || skip(1, 0) || skip(0, 1) || (a[at] === b[at + 1] && a[at + 1] === b[at] && skip(2, 2));
}
