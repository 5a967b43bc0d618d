// Decides whether a typed text is the same answer as a text of the key.
import { SUPERSCRIPTS, toCompatibleText } from "./number.js";

/** Removes only the differences that nobody means, so that a key can still tell "Paris." from "Paris". */
export function toLiteralForm(text: string, caseSensitive = false): string {
  const even = text.normalize().replace(/[‘’]/g, "'").replace(/[“”]/g, '"').replace(/\s+/g, " ").trim();
  return caseSensitive ? even : even.toLowerCase();
}

/** A power stays a power: x² is x^2 and not x2, and xⁿ⁺¹ is x^(n+1). The charge in Ca²⁺ is not a power. */
const markPower = (run: string) => (/[⁺⁻]$/.test(run) ? run : /.[⁺⁻]/.test(run) ? `^(${run})` : `^${run}`);

/** Letters that keyboards encode in two ways: those of Persian and Arabic, and those of Romanian. */
const LETTER_VARIANTS: Record<string, string> = { ک: "ك", ی: "ي", ș: "ş", Ș: "Ş", ț: "ţ", Ț: "Ţ" };
/** It only stretches an Arabic word. */
const TATWEEL = "\u0640";

function foldCharacters(text: string): string {
  const marked = text
    .replace(/[“”„‟«»″「」]/g, '"')
    .replace(/[‘’‚‛‹›´`ʼʻ′]/g, "'")
    .replace(SUPERSCRIPTS, markPower);
  return toCompatibleText(marked)
    .replace(/\^(?=\d?[+-]$)/, "")
    .replaceAll(TATWEEL, "")
    .replace(/[کیșȘțȚ]/g, (letter) => LETTER_VARIANTS[letter]!);
}

const removeFullStop = (text: string) => text.replace(/(?<=[^. ]) ?[.。।۔։]$/, "");

/** A space counts between two words, as in "a lot", and before a sign that starts a word, as in "ls -l". */
function foldSpacing(text: string): string {
  return removeFullStop(text.trim())
    .replace(/(?<![\p{L}\p{M}\p{N}]) | (?![\p{L}\p{N}]|[-.][\p{L}\p{N}])/gu, "")
    .replace(/(?<=\d) (?=-\d)/g, "")
    .replace(/(?<=[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]) /gu, "");
}

function foldCase(text: string, locale = "en"): string {
  return text.toLocaleLowerCase(locale).replaceAll("i\u0307", "i").replaceAll("ς", "σ");
}

/** In capitals ß is written SS. In small letters they differ: "Maße" and "Masse" are two words. */
function foldSharpS(text: string, comparedWith: string): string {
  return comparedWith.includes("SS") ? text.replace(/[ßẞ]/g, "SS") : text;
}

/** The text without the differences of Unicode form, quotes, dashes, spacing, a closing full stop and case. */
export function toNormalForm(text: string, caseSensitive = false): string {
  const even = foldSpacing(foldCharacters(text));
  return caseSensitive ? even : foldCase(even);
}

/** Returns a test of whether a text of the key is the same answer as `given`. */
export function matchText(given: string, caseSensitive = false): (text: string) => boolean {
  const typed = toNormalForm(given, true);
  if (caseSensitive) return (text) => toNormalForm(text, true) === typed;
  // In Turkish the small letter of I is ı, and Greek capitals have no accents.
  const [lower, turkish, greek] = [foldCase(typed), foldCase(typed, "tr"), typed.toLocaleUpperCase("el")];
  return (text) => {
    const key = toNormalForm(text, true);
    if (foldCase(key) === lower || foldCase(key, "tr") === turkish) return true;
    if (foldCase(foldSharpS(key, typed)) === foldCase(foldSharpS(typed, key))) return true;
    return key === greek || key.toLocaleUpperCase("el") === typed;
  };
}

/** Returns a test of whether `given` fits a pattern. In a pattern, * matches any characters and \* is an asterisk. */
export function matchPattern(given: string, caseSensitive = false): (pattern: string) => boolean {
  const fold = (text: string) => (caseSensitive ? foldCharacters(text) : foldCase(foldCharacters(text)));
  return (pattern) => {
    const typed = fold(caseSensitive ? given : foldSharpS(given, pattern)).trim();
    const pieces = (caseSensitive ? pattern : foldSharpS(pattern, given))
      .trim()
      .split(/(?<!\\)\*/)
      .map((piece) => fold(piece.replaceAll("\\*", "*")));
    return fitsPieces(pieces, typed) || fitsPieces(pieces, removeFullStop(typed));
  };
}

function fitsPieces([first = "", ...rest]: readonly string[], text: string): boolean {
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
