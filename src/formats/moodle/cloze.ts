// Reads Moodle's embedded answers (cloze), such as {1:SHORTANSWER:=Paris#Well done~%50%Lutetia}.
import { decodeHTML } from "entities";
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
import { Html, toPlainText, type TextOrHtml } from "../conversion/rich-text.js";

const BLANK = /\{(\d*):([A-Z_]{2,20}):((?:\\.|[^\\}]){0,20000})\}/gs;
const ALTERNATIVE = /^(?:(=)|%(-?\d+(?:[.,]\d*)?)%)?((?:\\.|&(?:amp;)?#|[^\\#])*)(?:#(.*))?$/s;

export function readCloze(stem: TextOrHtml, warn: Warn): QuestionFields {
  const isHtml = stem instanceof Html;
  const blanks: QuestionFields[] = [];
  const text = (isHtml ? stem.source : stem).replace(BLANK, (_, weight: string, kind: string, body: string) => {
    const alternatives = body
      .split(/(?<!\\)~/)
      .filter((part) => part.trim() !== "")
      .map((part) => readAlternative(part, isHtml));
    if (alternatives.some(({ credit }) => credit < 0)) warn(SCORING_WARNINGS.belowZero);
    if (!alternatives.some(({ credit }) => credit === 1))
      throw new InvalidQuestion(`blank ${blanks.length + 1} has no answer that is fully right.`);
    return `[[${blanks.push({ weight: Number(weight || 1) === 1 ? undefined : Number(weight), ...readBlank(kind, alternatives) })}]]`;
  });
  const incompleteBlank = /\{\d*:[A-Z_]{2,20}\b[^{}]{0,40}\}?/.exec(text);
  if (incompleteBlank)
    throw new InvalidQuestion(
      `the blank ${quote(incompleteBlank[0])} is not complete. Write it as {1:SHORTANSWER:=answer}.`,
    );
  if (blanks.length === 0)
    throw new InvalidQuestion("this cloze question has no blank. Add one, such as {1:SHORTANSWER:=answer}.");
  const points = blanks.reduce((sum, { weight = 1 }) => sum + (weight as number), 0);
  return { type: "fill-in-blanks", text: isHtml ? new Html(text) : text, blanks, points };
}

function readAlternative(source: string, isHtml: boolean): WeightedAnswer {
  const [, isRight, percent = "0", text = source, feedback = ""] = ALTERNATIVE.exec(source.trim()) ?? [];
  const readText = (part: string) => {
    const unescaped = part.replace(/\\([}#~/"\\])/g, "$1");
    return isHtml ? new Html(unescaped) : decodeHTML(unescaped);
  };
  return { credit: isRight ? 1 : parseNumber(percent) / 100, text: readText(text), feedback: readText(feedback) };
}

function readBlank(kind: string, alternatives: WeightedAnswer[]): QuestionFields {
  if (/^(?:MULTICHOICE|MC)/.test(kind)) return { type: "single", choices: buildChoices("single", alternatives) };
  if (/^(?:MULTIRESPONSE|MR)/.test(kind)) throw new UnsupportedType("a cloze question with a MULTIRESPONSE blank");
  if (/^(?:SHORTANSWER|SA|MW)/.test(kind)) {
    const answers = alternatives.map((answer) => ({
      ...fromMoodlePattern(toPlainText(answer.text)),
      ...toCreditAndFeedback(answer),
    }));
    return keepAnswerOrder({ type: "short-answer", answers, caseSensitive: kind.endsWith("C") || undefined });
  }
  if (!/^(?:NUMERICAL|NM)$/.test(kind)) throw new UnsupportedType(`a cloze question with a ${kind} blank`);
  const answers = alternatives
    .filter(({ text, credit }) => credit > 0 || toPlainText(text) !== "*")
    .map((answer) => {
      const [value = "", tolerance = "0"] = toPlainText(answer.text).split(":");
      return {
        value: parseNumber(value),
        tolerance: Math.abs(parseNumber(tolerance, "the tolerance")),
        ...toCreditAndFeedback(answer),
      };
    });
  return keepAnswerOrder({ type: "numerical", answers });
}
