import { quote } from "../wording.js";
import { matchOptions, type Question } from "./question.js";

/** What is allowed in a question, but is probably not what its author meant. */
export function warningsAbout(question: Question): string[] {
  if (question.type === "matching")
    return matchOptions(question).length < 2 ? ["every prompt has the same match."] : [];
  const { type, choices } = question;
  const twin = choices.find((a) => a.correct && choices.some((b) => !b.correct && b.text === a.text));
  if (twin) return [`the choice ${quote(twin.text)} is there twice, once as right and once as wrong.`];
  const right = choices.filter(({ correct }) => correct).length;
  return type !== "multiple" && right > 1
    ? [`only one choice may be picked, and ${right} of them each earn full marks.`]
    : [];
}
