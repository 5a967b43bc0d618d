// What a question's author wrote for a candidate who gives a certain answer.
import { isTypedPart, type Blank, type Question, type TypedPart } from "../questions/question.js";
import type { StoredAnswer } from "./answer.js";
import { pickedChoices, type Orders } from "./mark.js";
import { creditOfAnswer } from "./typed-mark.js";
import { markTyped } from "./typed.js";

/** The feedback of the key's answer that fits what was typed, and that gave it its mark. */
function findTypedFeedback(part: TypedPart, given: string): string | undefined {
  const { share } = markTyped(part, given);
  const fits = (answer: TypedPart["answers"][number]) =>
    markTyped({ ...part, acceptedTexts: undefined, answers: [{ ...answer, credit: 1 }] } as TypedPart, given).share > 0;
  const fitting = part.answers.filter((answer) => creditOfAnswer(answer) === share && fits(answer));
  return (fitting.find((answer) => part.firstMatchWins || !("wildcard" in answer && answer.wildcard)) ?? fitting[0])
    ?.feedback;
}

/** The texts are in the question's format. `share` is what the answer earned, or null if it has no mark yet. */
export function findFeedback(question: Question, orders: Orders, answer: StoredAnswer, share: number | null): string[] {
  const given = [answer].flat();
  const remainingOrders = [...orders];
  const parts: readonly (Question | Blank)[] = question.type === "fill-in-blanks" ? question.blanks : [question];
  const specific = parts.flatMap((part, place) => {
    const text = given[place] ?? null;
    if (isTypedPart(part)) return text === null ? [] : [findTypedFeedback(part, text)];
    if (part.choices.length === 0) return [];
    return pickedChoices(text, remainingOrders.shift()!).map((source) => part.choices[source]!.feedback);
  });
  const byOutcome = share === null ? undefined : share >= 1 ? question.feedbackIfCorrect : question.feedbackIfWrong;
  return [...new Set([...specific, byOutcome, question.feedback].filter((text): text is string => Boolean(text)))];
}
