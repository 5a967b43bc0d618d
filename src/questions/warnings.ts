import { quote } from "../wording.js";
import { isAllOrNothing } from "./penalty.js";
import { matchOptions, type Question } from "./question.js";
import { listReferenceWarnings } from "./references.js";

/** Describes whatever is allowed in a question, but is probably not what its author meant. */
export function listQuestionWarnings(question: Question): string[] {
  return [...listKeyWarnings(question), ...listReferenceWarnings(question)];
}

function listKeyWarnings(question: Question): string[] {
  if (question.type === "matching")
    return matchOptions(question).length < 2
      ? ["every prompt has the same match, so there is nothing to choose. Add another match."]
      : [];
  const { type, choices } = question;
  const contradictory = choices.find((a) => a.correct && choices.some((b) => !b.correct && b.text === a.text));
  if (contradictory)
    return [
      `the choice ${quote(contradictory.text)} appears twice, once as correct and once as wrong. Change or remove one of the two.`,
    ];
  const wrongChoices = choices.filter(({ correct }) => !correct);
  if (
    type === "multiple" &&
    !isAllOrNothing(question) &&
    wrongChoices.length > 0 &&
    wrongChoices.every(({ credit = -1 }) => credit >= 0)
  )
    return [
      "the wrong choices cost nothing, so a candidate who marks every choice earns full marks. Give them a negative credit, or score the question all-or-nothing.",
    ];
  const correctCount = choices.filter(({ correct }) => correct).length;
  return type !== "multiple" && correctCount > 1
    ? [
        `candidates may pick only one choice, but ${correctCount} choices each earn full marks. Check that you meant this.`,
      ]
    : [];
}
