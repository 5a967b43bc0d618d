// The option `withoutKey` applies to the whole document, so it is proposed only if it suits every question without a key.
import { EMBEDDED } from "./document.js";
import { isBold } from "./headings.js";
import { looksLikeQuestion, type Line } from "./lines.js";
import type { TypedQuestion } from "./typed-question.js";

const TASK =
  /^(?:explain|describe|discuss|compare|define|write|list|name|state|give|outline|analy[sz]e|evaluate|prove|expli[cq]\p{L}{1,4}|describ[ae]|descreva|cite|décri\p{L}{1,3}|erkl[äa]r\p{L}{1,2}|beschreib\p{L}{1,2}|jelaskan|sebutkan|nêu|trình bày|опишите|объясните)\s/iu;
const NEEDS_MORE = /\b(?:of the following|of these|ans(?:wer)? ?[:.=-])|\s\(?a[.)] /i;

const asks = (text: string) => (looksLikeQuestion(text) || TASK.test(text)) && !NEEDS_MORE.test(text);

export function proposeWithoutKey(unanswered: readonly TypedQuestion[]): { withoutKey: string }[] {
  const texts = unanswered.map(({ stem }) => stem.map(({ text }) => text).filter(Boolean));
  // With more lines, an essay could show its answer or its unlabelled choices to the candidate.
  if (texts.every(([text = "", ...rest]) => rest.length === 0 && asks(text) && !text.includes("___")))
    return [{ withoutKey: "essay" }];
  return unanswered.every(hasAnswerBelow) ? [{ withoutKey: "answer-below" }] : [];
}

const isPicture = ({ text, isCode }: Line) => text === EMBEDDED && !isCode;

function hasAnswerBelow({ stem, first }: TypedQuestion): boolean {
  const [question, answer, ...rest] = stem.filter((line) => line.text !== "" && !isPicture(line));
  if (!question || !answer || rest.length > 0 || /[?？\ufffc]$/.test(answer.text)) return false;
  return asks(question.text) || first.heading !== undefined || (isBold(question) && !isBold(answer));
}

/** Pictures before the answer belong to the question. Those after it may show the solution, so they explain it. */
export function splitAnswerBelow(stem: readonly Line[]): { stem: Line[]; answer: Line[]; pictures: Line[] } {
  const isText = (line: Line) => line.text !== "" && !isPicture(line);
  const first = stem.findIndex(isText);
  const start = stem.findIndex((line, at) => at > first && isText(line));
  if (start === -1) return { stem: stem.slice(0, 1), answer: stem.slice(1), pictures: [] };
  const end = stem.findLastIndex(isText) + 1;
  return { stem: stem.slice(0, start), answer: stem.slice(start, end), pictures: stem.slice(end) };
}
