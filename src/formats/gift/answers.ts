// What stands between a GIFT question's braces.
import type { QuestionFields } from "../../questions/edit.js";
import { quote } from "../../wording.js";
import {
  between,
  choicesOf,
  fromMoodlePattern,
  matchingOf,
  numberOf,
  outcomeOf,
  unlessEmpty,
} from "../conversion/credit.js";
import { InvalidQuestion } from "../conversion/reading.js";
import { inMoodleFormat, type Rich } from "../conversion/rich-text.js";
import { masked } from "./blocks.js";

const FORMAT = /^\s*\[(html|moodle|plain|markdown)\]/;

export const unescape = (text: string) =>
  text.replace(/\\([\\:#={}~n])/g, (_, next: string) => (next === "n" ? "\n" : next));

export const formatOf = (text: string, inherited: string) => FORMAT.exec(text)?.[1] ?? inherited;

export function readText(text: string, inherited: string): Rich {
  return inMoodleFormat(unescape(text.replace(FORMAT, "").trim()), formatOf(text, inherited));
}

/** The text before and after the first separator that is not escaped, nor part of an entity such as &#39;. */
export function splitOnce(text: string, separator: string): [string, string?] {
  const at = masked(text)
    .replace(/&#(?=x?[\da-f]+;)/gi, "&&")
    .indexOf(separator);
  return at === -1 ? [text] : [text.slice(0, at), text.slice(at + separator.length)];
}

/**
 * Splits at each = and ~ that starts an answer. Moodle takes every one for that, so that "~x = 2" gains a right answer
 * "2". Here the layout of the list tells those that are plainly part of a text.
 */
function splitAnswers(body: string): string[] {
  const mask = masked(body);
  const find = (pattern: RegExp) =>
    Array.from(mask.matchAll(pattern), ({ index, 0: match }) => index + match.length - 1);
  const isOneALine = find(/^[ \t]*[=~]/gm).length > 1;
  // In "{~x = 1 =x = 2}" the markers touch their answers, so an = that does not is text.
  const isSpaced = find(/(?:^|\s)[=~](?=\S)/g).length > 1;
  const starts = find(
    isOneALine ? /^[ \t]*[=~]|(?<=[ \t])[=~](?=\S| ->)/gm : isSpaced ? /^=|\s=(?=\S| ->)|~/g : /[=~]/g,
  );
  if (starts[0] !== 0) starts.unshift(0);
  return starts.map((start, place) => body.slice(start, starts[place + 1]).trim());
}

function readAnswer(source: string, format: string) {
  const [head, marker, percent] = /^([=~]?)\s*(?:%(-?\d+(?:[.,]\d*)?)%)?/.exec(source)!;
  const [text, feedback = ""] = splitOnce(source.slice(head.length), "#");
  const credit = percent === undefined ? Number(marker !== "~") : numberOf(percent) / 100;
  const typed = unescape(text.replace(FORMAT, "").trim());
  return { marker, source: text, typed, text: readText(text, format), credit, feedback: readText(feedback, format) };
}

export function readAnswers(body: string, format: string): QuestionFields {
  if (body === "") return { type: "essay" };
  if (body.startsWith("#")) return readNumerical(body.slice(1).trim(), format);
  const [word, rest = ""] = splitOnce(body, "#");
  if (/^(?:T|F|TRUE|FALSE)$/i.test(word.trim())) return readTrueFalse(/^T/i.test(word), rest, format);

  const sources = splitAnswers(body);
  const answers = sources.map((source) => readAnswer(source, format));
  if (answers.length > 1 && answers[0]!.marker === "")
    throw new InvalidQuestion(`${quote(sources[0]!)} must start with = or ~.`);
  if (answers.some(({ marker }) => marker === "~")) {
    const type = answers.some(({ marker }) => marker === "=") ? "single" : "multiple";
    return { type, choices: choicesOf(type, answers) };
  }
  if (answers.length > 1 && answers.some(({ source }) => source.includes("->"))) {
    return matchingOf(
      sources.map((source) => {
        const [prompt, match] = splitOnce(source.slice(1), "->");
        if (match === undefined)
          throw new InvalidQuestion(`${quote(source)} is not a pair. Write each as "=prompt -> match".`);
        return { prompt: readText(prompt, format), match: unescape(match.trim()) };
      }),
    );
  }
  return {
    type: "short-answer",
    answers: answers.map((answer) => ({ ...fromMoodlePattern(answer.typed), ...outcomeOf(answer) })),
  };
}

/** The first feedback is for the wrong answer, and the second for the right one. */
function readTrueFalse(truth: boolean, feedbacks: string, format: string): QuestionFields {
  const [ifWrong, ifRight = ""] = splitOnce(feedbacks, "#");
  const choice = (text: string, correct: boolean) => ({
    text,
    correct,
    feedback: unlessEmpty(readText(correct ? ifRight : ifWrong, format)),
  });
  return { type: "true-false", choices: [choice("True", truth), choice("False", !truth)] };
}

function readNumerical(body: string, format: string): QuestionFields {
  const [listed, otherwise = ""] = splitOnce(body, "~");
  const answers = splitAnswers(listed.trim())
    .map((source) => readAnswer(source, format))
    .filter(({ typed, credit }) => credit > 0 || typed !== "*")
    .map((answer) => {
      const [low = "", high] = answer.typed.split("..");
      const [value = "", tolerance = "0"] = answer.typed.split(":");
      const range =
        high === undefined
          ? { value: numberOf(value), tolerance: Math.abs(numberOf(tolerance, "the tolerance")) }
          : between(numberOf(low), numberOf(high));
      return { ...range, ...outcomeOf(answer) };
    });
  return {
    type: "numerical",
    answers,
    feedbackIfWrong: unlessEmpty(readText(splitOnce(otherwise, "#")[1] ?? "", format)),
  };
}
