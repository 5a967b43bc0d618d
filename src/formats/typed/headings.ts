// Recognises a heading that was typed like any other line.
import { looksLikeQuestion, type Line } from "./lines.js";
import { isSectionWord } from "./vocabulary.js";

const EXAMVIEW_SECTION = /^(?:MULTIPLE (?:CHOICE|RESPONSE)|TRUE\/FALSE|COMPLETION|MATCHING|SHORT ANSWER|ESSAY)$/;

export const isTypeHeading = ({ text }: Pick<Line, "text">) => EXAMVIEW_SECTION.test(text);

/** "Chapter 2", "II. Cells" or "一、单选题", or the type of the questions below it. */
export function isNumberedHeading({ text }: Pick<Line, "text">): boolean {
  if (text.length > 160 || looksLikeQuestion(text)) return false;
  if (isTypeHeading({ text })) return true;
  const word = /^(\p{L}{3,12})[\s–-]{1,3}(?:\p{Lu}?\d|[IVX]{1,4}\b|[A-F]\b)/u.exec(text)?.[1];
  return word ? isSectionWord(word) : /^(?:[一二三四五六七八九十]{1,3}[、.．]|第.{1,4}[章节節部])/.test(text);
}

export const isBold = ({ runs }: Line) => runs.every((run) => run.bold || run.text.trim() === "");

export const isShortPhrase = ({ text }: Line) =>
  text.length <= 100 && /\p{L}{2}/u.test(text) && !/[.?!,;。？]$|___|[=<>{}]|:\/\/|\ufffc/.test(text);

export const isInCapitals = ({ text }: Line) => /\p{Lu}{4}/u.test(text) && !/\p{Ll}|[*_]/u.test(text);
