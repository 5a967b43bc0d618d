// Reads Moodle's embedded answers (cloze), such as {1:SHORTANSWER:=Paris#Well done~%50%Lutetia}.
import { decodeHTML, decodeHTMLStrict } from "entities";
import type { QuestionFields } from "../../questions/edit.js";
import { quote } from "../../wording.js";
import { keepAnswerOrder } from "../conversion/answer-order.js";
import {
  buildChoices,
  fromMoodlePattern,
  parseNumber,
  toCreditAndFeedback,
  type WeightedAnswer,
} from "../conversion/credit.js";
import { SCORING_WARNINGS } from "../conversion/file-scoring.js";
import { InvalidQuestion, UnsupportedType, type Warn } from "../conversion/reading.js";
import { Html, parseMoodleText } from "../conversion/rich-text.js";
import { readNumericalAnswers } from "./numerical.js";

/** The closing brace is optional here, so that a missing one does not make the search start again. */
const BLANK = /\{(\d*):([A-Z_]{2,20}):((?:\\.|[^\\}]){0,20000})(\}?)/gs;
const HTML_TAG = /<\/?[a-z][^<>]*>/i;
const ALTERNATIVE = /^(?:(=)(?!$)|%(-?\d+(?:[.,]\d*)?)%)?((?:\\.|&(?:amp;)?#|[^\\#])*)(?:#(.*))?$/s;

/** `typed` is what a candidate must type. Moodle decodes the entities in it, but does not read it as HTML. */
type Alternative = WeightedAnswer & { typed: string };

/** Stands for a blank while the text is converted. Markdown would read "[[1]](cm)" as a link. */
const toPlaceholder = (number: number) => `{\uFDD0${number}}`;
const PLACEHOLDER = /\{\uFDD0(\d+)\}/g;

/** The blanks are taken out before the text is converted, so that Markdown does not read the key "*pi*" as italics. */
export function readCloze(source: string, format: string, warn: Warn): QuestionFields {
  const isHtml = parseMoodleText(source, format) instanceof Html;
  const blanks: QuestionFields[] = [];
  const text = source.replace(BLANK, (match, weight: string, kind: string, body: string, brace: string) => {
    if (brace === "") return match;
    const alternatives = body
      .split(/(?<!\\)~/)
      .filter((part) => part.trim() !== "")
      .map((part) => readAlternative(part, isHtml, warn));
    if (alternatives.some(({ credit }) => credit < 0)) warn(SCORING_WARNINGS.belowZero);
    if (!alternatives.some(({ credit }) => credit === 1))
      throw new InvalidQuestion(`blank ${blanks.length + 1} has no answer that is fully right.`);
    const blank = readBlank(kind, alternatives, warn);
    return toPlaceholder(blanks.push({ weight: Number(weight || 1) === 1 ? undefined : Number(weight), ...blank }));
  });
  const incompleteBlank = /\{\d*:[A-Z_]{2,20}\b[^{}]{0,40}\}?/.exec(text);
  if (incompleteBlank)
    throw new InvalidQuestion(
      `the blank ${quote(incompleteBlank[0])} is not complete. Write it as {1:SHORTANSWER:=answer}.`,
    );
  if (blanks.length === 0)
    throw new InvalidQuestion("this cloze question has no blank. Add one, such as {1:SHORTANSWER:=answer}.");
  const points = blanks.reduce((sum, { weight = 1 }) => sum + (weight as number), 0);
  const stem = parseMoodleText(text, format);
  const marked = (stem instanceof Html ? stem.source : stem).replace(PLACEHOLDER, "[[$1]]");
  return { type: "fill-in-blanks", text: stem instanceof Html ? new Html(marked) : marked, blanks, points };
}

function readAlternative(source: string, isHtml: boolean, warn: Warn): Alternative {
  const [, isRight, percent = "0", text = source, feedback = ""] = ALTERNATIVE.exec(source.trim()) ?? [];
  const credit = isRight ? 1 : parseNumber(percent) / 100;
  if (credit !== 0 && /^\s/.test(source))
    warn(
      `the answer ${quote(source.trim())} was given its credit. Moodle takes it for a wrong answer, because a space stands before it. Check the key.`,
    );
  const unescape = (part: string) => part.replace(/\\([}#~/"\\])/g, "$1");
  const readText = (part: string) => (isHtml ? new Html(escapeLoneBrackets(part)) : decodeHTML(part));
  return {
    credit,
    text: readText(unescape(text)),
    typed: decodeHTMLStrict(unescape(text)).trim(),
    feedback: readText(unescape(feedback)),
  };
}

/** A < that no > follows, as in "x<y", is not the start of a tag. */
function escapeLoneBrackets(html: string): string {
  const end = html.lastIndexOf(">") + 1;
  return html.slice(0, end) + html.slice(end).replaceAll("<", "&lt;");
}

function readBlank(kind: string, alternatives: Alternative[], warn: Warn): QuestionFields {
  if (/^(?:MULTICHOICE|MC)/.test(kind)) return { type: "single", choices: buildChoices("single", alternatives) };
  if (/^(?:MULTIRESPONSE|MR)/.test(kind)) throw new UnsupportedType("a cloze question with a MULTIRESPONSE blank");
  if (/^(?:SHORTANSWER|SA|MW)/.test(kind)) {
    for (const { typed } of alternatives.filter(({ text }) => text instanceof Html && HTML_TAG.test(text.source)))
      warn(
        `the answer ${quote(typed)} has an HTML tag. As in Moodle, a candidate must type the tag too. Check the key.`,
      );
    const answers = alternatives.map((answer) => ({
      ...fromMoodlePattern(answer.typed),
      ...toCreditAndFeedback(answer),
    }));
    return keepAnswerOrder({ type: "short-answer", answers, caseSensitive: kind.endsWith("C") || undefined });
  }
  if (!/^(?:NUMERICAL|NM)$/.test(kind)) throw new UnsupportedType(`a cloze question with a ${kind} blank`);
  const answers = alternatives.map((answer) => {
    const [value = "", tolerance = "0"] = answer.typed.split(":");
    return { ...answer, value, tolerance };
  });
  return keepAnswerOrder({ type: "numerical", answers: readNumericalAnswers(answers, warn) });
}
