// The option `withoutKey` applies to the whole document, so it is proposed only if it suits every question without a key.
import { looksLikeQuestion } from "./lines.js";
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
  const hasAnswerBelow = ([text = "", ...rest]: string[]) =>
    rest.length === 1 && asks(text) && !/[?？\ufffc]$/.test(rest[0]!);
  return texts.every(hasAnswerBelow) ? [{ withoutKey: "answer-below" }] : [];
}
