// Typed exams in plain text. Aiken is the case with lettered choices and a line "ANSWER:".
import { requireRoomForQuestions } from "../conversion/question-limit.js";
import type { ParsedFile, SourceFile } from "../conversion/reading.js";
import { numberedLines } from "../text/lines.js";
import { chooseKeys } from "./choose-keys.js";
import type { Block } from "./document.js";
import { textToBlocks } from "./lines.js";
import { outline } from "./outline.js";
import { keyFields } from "./typed-question.js";
import { readTyped } from "./read.js";

const AIKEN_ANSWER = /^(?:(?:correct )?answer|ans|respuesta|antwort|r[ée]ponse|risposta|resposta)\s*:/i;

export function looksLikeAiken(text: string): boolean {
  const lines = text
    .slice(0, 20_000)
    .split("\n")
    .map((line) => line.trim());
  return (
    lines.some((line) => AIKEN_ANSWER.test(line) && !line.includes("{")) &&
    lines.some((line) => /^\(?a[.)]/i.test(line))
  );
}

/** Counts the questions that have lettered choices or a key. Other lists may be any prose. */
export function countTypedQuestions(blocks: readonly Block[]): number {
  const { questions } = outline(blocks);
  const { keys } = chooseKeys(questions, undefined);
  return questions.filter((question, at) => {
    const { list, listedKey } = question;
    const hasKey = keys[at]!.kind !== "missing" || keyFields(question).length > 0 || !!listedKey;
    return hasKey || list?.kind === "letters" || list?.choices[0]!.sign === "<variant>";
  }).length;
}

export const countGiftAnswers = (text: string) => text.match(/\{\s*(?:[=~#]|(?:T|F|TRUE|FALSE) ?[#}])/g)?.length ?? 0;

/** Whether a text has more typed questions than lists of answers in GIFT's braces. */
export function looksTyped(sample: string): boolean {
  return countTypedQuestions(textToBlocks(sample, "")) > countGiftAnswers(sample) * 3;
}

export function readTypedText(text: string, source: SourceFile, isAiken = looksLikeAiken(text)): ParsedFile {
  let answerCount = 0;
  for (const [, line] of numberedLines(text))
    if (AIKEN_ANSWER.test(line)) requireRoomForQuestions(source, ++answerCount);
  return {
    format: isAiken ? "aiken" : "text",
    entries: readTyped(textToBlocks(text, source.file), source, { isAiken }),
  };
}
