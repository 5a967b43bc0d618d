// Moodle's embedded answers: {1:SHORTANSWER:=Paris#Well done~%50%Lutetia}.
import { decodeHTML } from "entities";
import type { QuestionFields } from "../../questions/edit.js";
import { quote } from "../../wording.js";
import { choicesOf, fromMoodlePattern, numberOf, outcomeOf, type Weighted } from "../conversion/credit.js";
import { InvalidQuestion, UnsupportedType } from "../conversion/reading.js";
import { Html, wordsOf, type Rich } from "../conversion/rich-text.js";

const BLANK = /\{(\d*):([A-Z_]{2,20}):((?:\\.|[^\\}]){0,20000})\}/gs;
const ALTERNATIVE = /^(?:(=)|%(-?\d+(?:[.,]\d*)?)%)?((?:\\.|&(?:amp;)?#|[^\\#])*)(?:#(.*))?$/s;

export function readCloze(stem: Rich): QuestionFields {
  const isHtml = stem instanceof Html;
  const blanks: QuestionFields[] = [];
  const text = (isHtml ? stem.source : stem).replace(BLANK, (_, weight: string, kind: string, body: string) => {
    const alternatives = body
      .split(/(?<!\\)~/)
      .filter((part) => part.trim() !== "")
      .map((part) => readAlternative(part, isHtml));
    if (!alternatives.some(({ credit }) => credit === 1))
      throw new InvalidQuestion(`blank ${blanks.length + 1} has no answer that is fully right.`);
    return `[[${blanks.push({ weight: Number(weight || 1) === 1 ? undefined : Number(weight), ...readBlank(kind, alternatives) })}]]`;
  });
  const broken = /\{\d*:[A-Z_]{2,20}\b[^{}]{0,40}\}?/.exec(text);
  if (broken)
    throw new InvalidQuestion(`the blank ${quote(broken[0])} is not complete. Write it as {1:SHORTANSWER:=answer}.`);
  if (blanks.length === 0)
    throw new InvalidQuestion("this cloze question has no blank, such as {1:SHORTANSWER:=answer}.");
  const points = blanks.reduce((sum, { weight = 1 }) => sum + (weight as number), 0);
  return { type: "fill-in-blanks", text: isHtml ? new Html(text) : text, blanks, points };
}

function readAlternative(source: string, isHtml: boolean): Weighted {
  const [, isRight, percent = "0", text = source, feedback = ""] = ALTERNATIVE.exec(source.trim()) ?? [];
  const read = (part: string) => {
    const unescaped = part.replace(/\\([}#~/"\\])/g, "$1");
    return isHtml ? new Html(unescaped) : decodeHTML(unescaped);
  };
  return { credit: isRight ? 1 : numberOf(percent) / 100, text: read(text), feedback: read(feedback) };
}

function readBlank(kind: string, alternatives: Weighted[]): QuestionFields {
  if (/^(?:MULTICHOICE|MC)/.test(kind)) return { type: "single", choices: choicesOf("single", alternatives) };
  if (/^(?:MULTIRESPONSE|MR)/.test(kind)) throw new UnsupportedType("a cloze question with a MULTIRESPONSE blank");
  if (/^(?:SHORTANSWER|SA|MW)/.test(kind)) {
    const answers = alternatives.map((answer) => ({
      ...fromMoodlePattern(wordsOf(answer.text)),
      ...outcomeOf(answer),
    }));
    return { type: "short-answer", answers, caseSensitive: kind.endsWith("C") || undefined };
  }
  if (!/^(?:NUMERICAL|NM)$/.test(kind)) throw new UnsupportedType(`a cloze question with a ${kind} blank`);
  const answers = alternatives
    .filter(({ text, credit }) => credit > 0 || wordsOf(text) !== "*")
    .map((answer) => {
      const [value = "", tolerance = "0"] = wordsOf(answer.text).split(":");
      return {
        value: numberOf(value),
        tolerance: Math.abs(numberOf(tolerance, "the tolerance")),
        ...outcomeOf(answer),
      };
    });
  return { type: "numerical", answers };
}
