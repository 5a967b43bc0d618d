// Reads GIFT questions with several blanks. Moodle's GIFT has none, but people write them in two ways.
import type { QuestionFields } from "../../questions/edit.js";
import { InvalidQuestion, type Warn } from "../conversion/reading.js";
import { readCloze } from "../moodle/cloze.js";
import { FORMAT_PREFIX, readAnswers, readFormat, readText, unescapeGift } from "./answers.js";
import { findAnswerBraces } from "./blocks.js";

const MAX_BLANKS = 100;

/** Reads Moodle's embedded answers, such as {1:SA:=west}. GIFT's escapes apply only between them. */
export function readEmbeddedAnswers(source: string, masked: string, warn: Warn): QuestionFields {
  if (/\{\s*[=~#]/.test(masked))
    throw new InvalidQuestion(
      "there are both blanks such as {1:SA:=word} and a list of answers here. If these are two questions, give each a title between :: and ::.",
    );
  const parts = source
    .replace(FORMAT_PREFIX, "")
    .trim()
    .split(/(\{\d*:[A-Z_]{2,20}:(?:\\.|[^\\}]){0,20000}\}?)/s);
  const text = parts.map((part, position) => (position % 2 === 0 ? unescapeGift(part) : part)).join("");
  return readCloze(text, readFormat(source, "moodle"), warn);
}

/**
 * Reads a sentence with a list of answers in each of its gaps: "I {=am ~is} here and she {~am =is} there."
 * Returns undefined if the lists may belong to different questions, or if a blank cannot hold one of them.
 */
export function readAnswerLists(source: string, masked: string, warn: Warn): QuestionFields | undefined {
  const format = readFormat(source, "moodle");
  const blanks: QuestionFields[] = [];
  let [text, from] = ["", 0];
  for (let list = findAnswerBraces(masked); list; list = findAnswerBraces(masked, from)) {
    const before = source.slice(from, list.start);
    const body = source.slice(list.start + 1, list.end).trim();
    if (list.end === -1 || /[?:]$/.test(before.trimEnd()) || body.includes("####") || blanks.length === MAX_BLANKS)
      return undefined;
    const { type, choices, answers, firstMatchWins } = readAnswers(body, format, warn);
    if (type !== "single" && type !== "short-answer") return undefined;
    text += `${before}[[${blanks.push(type === "single" ? { type, choices } : { type, answers, firstMatchWins })}]]`;
    from = list.end + 1;
  }
  return { type: "fill-in-blanks", text: readText(text + source.slice(from), format), blanks };
}
