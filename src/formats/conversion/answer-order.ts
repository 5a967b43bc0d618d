// In Moodle, and in the rules of QTI, the first answer that fits gives the credit. In Quizmint the best one does, unless
// the question has `firstMatchWins`. These functions keep the meaning of a list of answers in both directions.
import { isTypedPart, type Blank, type Question, type TypedPart } from "../../questions/question.js";
import { matchPattern, toLiteralForm } from "../../questions/typed-text.js";
import { creditOfAnswer } from "../../scoring/typed-mark.js";
import { pickExtras } from "./extras.js";

type TypedAnswer = { credit?: number } & ({ text: string; wildcard?: boolean } | { value: number; tolerance: number });
type AnswerList = { answers: readonly TypedAnswer[]; caseSensitive?: boolean };

/** More answers than a question may have. Such a list is refused later, so its pairs need not be compared. */
const TOO_MANY_ANSWERS = 201;

/** Whether some response fits both answers, and would get the credit of the later one if order did not count. */
function hidesLater(earlier: TypedAnswer, later: TypedAnswer, caseSensitive: boolean | undefined): boolean {
  const gain = creditOfAnswer(later) - creditOfAnswer(earlier);
  if ("value" in earlier && "value" in later)
    return gain > 0 && Math.abs(earlier.value - later.value) <= (earlier.tolerance + later.tolerance) * (1 + 1e-9);
  if (gain === 0 || "value" in earlier || "value" in later || later.wildcard) return false;
  if (earlier.wildcard) return matchPattern(later.text, caseSensitive)(earlier.text);
  return gain > 0 && toLiteralForm(earlier.text, caseSensitive) === toLiteralForm(later.text, caseSensitive);
}

function orderMatters({ answers, caseSensitive }: AnswerList): boolean {
  return answers
    .slice(0, TOO_MANY_ANSWERS)
    .some((later, position) => answers.slice(0, position).some((earlier) => hidesLater(earlier, later, caseSensitive)));
}

/** For a reader: adds `firstMatchWins` to a question's or a blank's fields, if it changes any mark. */
export function keepAnswerOrder<Fields extends AnswerList>(fields: Fields): Fields & { firstMatchWins?: true } {
  return orderMatters(fields) ? { ...fields, firstMatchWins: true } : fields;
}

/** For a writer: the answers in an order in which the first one that fits is the one that counts. */
export function sortForFirstMatch<Part extends TypedPart>(part: Part): Part["answers"] {
  if (part.firstMatchWins || !orderMatters(part)) return part.answers;
  const rank = (answer: TypedAnswer) => ("wildcard" in answer && answer.wildcard ? -2 : creditOfAnswer(answer));
  return (part.answers as TypedAnswer[]).toSorted((a, b) => rank(b) - rank(a)) as Part["answers"];
}

/** Whether a question or one of its blanks would be marked differently if its answers were in another order. */
export function dependsOnOrder(part: Question | Blank): boolean {
  if (part.type === "fill-in-blanks") return part.blanks.some(dependsOnOrder);
  return isTypedPart(part) && part.firstMatchWins === true && orderMatters(part);
}

/**
 * Picks the named extras, as `pickExtras` does. It adds those that undo `sortForFirstMatch`, and a `firstMatchWins`
 * that a reader would not find again.
 */
export function pickSortedExtras(part: Question | Blank, names: readonly (string | false)[]): Record<string, unknown> {
  const extras = pickExtras(part, [...names, !dependsOnOrder(part) && "firstMatchWins"]);
  if (part.type === "fill-in-blanks") {
    const named = extras["blanks+"] as object[] | undefined;
    const ofBlanks = part.blanks.map((blank, position) => ({ ...named?.[position], ...pickSortedExtras(blank, []) }));
    return ofBlanks.some((blank) => Object.keys(blank).length > 0) ? { ...extras, "blanks+": ofBlanks } : extras;
  }
  if (!isTypedPart(part)) return extras;
  const sorted: TypedAnswer[] = sortForFirstMatch(part);
  if (sorted === part.answers) return extras;
  return { ...extras, "answers#": part.answers.map((answer) => sorted.indexOf(answer)) };
}
