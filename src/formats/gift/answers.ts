// Reads the answers of a GIFT question, which are the text between its braces.
import type { QuestionFields } from "../../questions/edit.js";
import { readNumberKey, toCommonUnit } from "../../questions/number-key.js";
import { quote } from "../../wording.js";
import { keepAnswerOrder } from "../conversion/answer-order.js";
import {
  buildMatchingQuestion,
  fromMoodlePattern,
  parseNumber,
  toCreditAndFeedback,
  undefinedIfEmpty,
} from "../conversion/credit.js";
import { buildMoodleChoiceQuestion } from "../conversion/file-scoring.js";
import { InvalidQuestion, type Warn } from "../conversion/reading.js";
import { parseMoodleText, type TextOrHtml } from "../conversion/rich-text.js";
import { maskEscapes } from "./blocks.js";

export const FORMAT_PREFIX = /^\s*\[(html|moodle|plain|markdown)\]/;

export const unescapeGift = (text: string) =>
  text.replace(/\\([\\:#={}~n])/g, (_, next: string) => (next === "n" ? "\n" : next));

export const readFormat = (text: string, inherited: string) => FORMAT_PREFIX.exec(text)?.[1] ?? inherited;

export function readText(text: string, inherited: string): TextOrHtml {
  return parseMoodleText(unescapeGift(text.replace(FORMAT_PREFIX, "").trim()), readFormat(text, inherited));
}

/** Splits at the first separator that is not escaped and is not part of an HTML entity such as &#39;. */
export function splitOnce(text: string, separator: string): [string, string?] {
  const position = maskEscapes(text)
    .replace(/&#(?=x?[\da-f]+;)/gi, "&&")
    .indexOf(separator);
  return position === -1 ? [text] : [text.slice(0, position), text.slice(position + separator.length)];
}

/**
 * Splits at each = and ~ that starts an answer. Moodle splits at every one, so it reads "~x = 2" as a wrong answer "x"
 * and a right answer "2". This function uses the layout of the list to see which are part of an answer's text.
 */
function splitAnswers(body: string): string[] {
  const maskedBody = maskEscapes(body);
  const findMarkers = (pattern: RegExp) =>
    Array.from(maskedBody.matchAll(pattern), ({ index, 0: match }) => index + match.length - 1);
  const hasOneAnswerPerLine = findMarkers(/^[ \t]*[=~]/gm).length > 1;
  // In "{~x = 1 =x = 2}" no space follows a marker, so an = that is followed by a space is part of the text.
  const markersTouchAnswers = findMarkers(/(?:^|\s)[=~](?=\S)/g).length > 1;
  const starts = findMarkers(
    hasOneAnswerPerLine
      ? /^[ \t]*[=~]|(?<=[ \t])[=~](?=\S| ->)/gm
      : markersTouchAnswers
        ? /^=|\s=(?=\S| ->)|~/g
        : /[=~]/g,
  );
  if (starts[0] !== 0) starts.unshift(0);
  return starts.map((start, position) => body.slice(start, starts[position + 1]).trim());
}

/**
 * Moodle reads "~=Spring" as a right answer. But "~=SUM(A1)" may be a wrong answer that starts with "=", so that is
 * assumed if another answer is marked as right in the usual way.
 */
function resolveDoubleMarkers(sources: string[], warn: Warn): string[] {
  const isDoubled = (source: string) => /^~=\s*[^\s=#]/.test(source);
  const doubled = sources.find(isDoubled);
  if (doubled === undefined || sources.every(isDoubled)) return sources;
  if (!sources.some((source) => /^(?:=|~\s*%[1-9])/.test(source)))
    return sources.map((source) => (isDoubled(source) ? source.slice(1) : source));
  warn(
    `${quote(doubled)} was read as a wrong answer that starts with "=". Moodle takes it for a right answer. Check the key.`,
  );
  return sources;
}

function readAnswer(source: string, format: string) {
  const [prefix, marker, percent] = /^([=~]?)\s*(?:%(-?\d+(?:[.,]\d*)?)%)?/.exec(source)!;
  const [text, feedback = ""] = splitOnce(source.slice(prefix.length), "#");
  const credit = percent === undefined ? Number(marker !== "~") : parseNumber(percent) / 100;
  const plainText = unescapeGift(text.replace(FORMAT_PREFIX, "").trim());
  return {
    marker,
    source: text,
    plainText,
    text: readText(text, format),
    credit,
    feedback: readText(feedback, format),
  };
}

export function readAnswers(body: string, format: string, warn: Warn): QuestionFields {
  if (body === "") return { type: "essay" };
  if (body.startsWith("#")) return readNumerical(body.slice(1).trim(), format);
  const [word, rest = ""] = splitOnce(body, "#");
  if (/^(?:T|F|TRUE|FALSE)$/i.test(word.trim())) return readTrueFalse(/^T/i.test(word), rest, format);

  const sources = resolveDoubleMarkers(splitAnswers(body), warn);
  const answers = sources.map((source) => readAnswer(source, format));
  if (answers.length > 1 && answers[0]!.marker === "")
    throw new InvalidQuestion(
      `the answer ${quote(sources[0]!)} must start with = if it is right, or with ~ if it is wrong.`,
    );
  if (answers.some(({ marker }) => marker === "~")) {
    const type = answers.some(({ marker }) => marker === "=") ? "single" : "multiple";
    return buildMoodleChoiceQuestion(type, answers, warn);
  }
  if (answers.length > 1 && answers.some(({ source }) => source.includes("->"))) {
    return buildMatchingQuestion(
      sources.map((source) => {
        const [prompt, match] = splitOnce(source.slice(1), "->");
        if (match === undefined)
          throw new InvalidQuestion(`${quote(source)} is not a pair. Write each pair as "=prompt -> match".`);
        return { prompt: readText(prompt, format), match: unescapeGift(match.trim()) };
      }),
    );
  }
  return keepAnswerOrder({
    type: "short-answer",
    answers: answers.map((answer) => ({ ...fromMoodlePattern(answer.plainText), ...toCreditAndFeedback(answer) })),
  });
}

/** The first feedback is for the wrong answer, and the second for the right one. */
function readTrueFalse(isTrue: boolean, feedbacks: string, format: string): QuestionFields {
  const [ifWrong, ifRight = ""] = splitOnce(feedbacks, "#");
  const choice = (text: string, correct: boolean) => ({
    text,
    correct,
    feedback: undefinedIfEmpty(readText(correct ? ifRight : ifWrong, format)),
  });
  return { type: "true-false", choices: [choice("True", isTrue), choice("False", !isTrue)] };
}

function readNumerical(body: string, format: string): QuestionFields {
  const [answerList, fallback = ""] = splitOnce(body, "~");
  const answers = splitAnswers(answerList.trim())
    .map((source) => readAnswer(source, format))
    .filter(({ plainText, credit }) => credit > 0 || plainText !== "*");
  // GIFT has only decimal points, so a key with a comma was written by hand, and "1,500" has two meanings.
  const readKey = (text: string) =>
    readNumberKey(text.replace(/: ?-?/, "±"), "", text.includes(",") ? "written" : "program");
  const keys = toCommonUnit(answers.map(({ plainText }) => readKey(plainText)));
  return keepAnswerOrder({
    type: "numerical",
    ...keys,
    answers: keys.answers.map((key, position) => ({ ...key, ...toCreditAndFeedback(answers[position]!) })),
    feedbackIfWrong: undefinedIfEmpty(readText(splitOnce(fallback, "#")[1] ?? "", format)),
  });
}
