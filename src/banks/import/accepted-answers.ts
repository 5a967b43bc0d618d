// Keeps the answers that an author has accepted in Quizmint when the question's row changes, but its key does not. The
// texts that were accepted for a number have a field of their own, which `carryOver` keeps.
import type { Blank, Question } from "../../questions/question.js";
import { areUnrelated } from "../../questions/similarity.js";
import { toLiteralForm } from "../../questions/typed-text.js";

type TextPart = Extract<Question | Blank, { type: "short-answer" }>;

/** Lists the question's blanks, or the question itself. A part that is not a short answer is undefined. */
export function listTextParts(question: Question): (TextPart | undefined)[] {
  const parts = question.type === "fill-in-blanks" ? question.blanks : [question];
  return parts.map((part) => (part.type === "short-answer" ? part : undefined));
}

/** Returns undefined unless the stored part has every answer of the row: otherwise its key was replaced, not extended. */
function extendAnswers(fromRow: TextPart, stored: TextPart): TextPart["answers"] | undefined {
  if (Boolean(fromRow.caseSensitive) !== Boolean(stored.caseSensitive)) return undefined;
  const literal = ({ text }: { text: string }) => toLiteralForm(text, stored.caseSensitive);
  const storedTexts = new Set(stored.answers.map(literal));
  if (!fromRow.answers.every((answer) => storedTexts.has(literal(answer)))) return undefined;
  return stored.answers.map((answer) => {
    const inRow = fromRow.answers.find((other) => literal(other) === literal(answer));
    if (!inRow) return answer;
    const { feedback, ...key } = answer;
    return inRow.feedback === undefined ? key : { ...key, feedback: inRow.feedback };
  });
}

/** `isKeyUnchanged` takes the position of a blank, or 0 for a question without blanks. */
export function keepAcceptedAnswers(
  fromRow: Question,
  stored: Question,
  isKeyUnchanged: (position: number) => boolean,
): Question {
  const [rowParts, storedParts] = [listTextParts(fromRow), listTextParts(stored)];
  if (!rowParts.some(Boolean) || rowParts.length !== storedParts.length) return fromRow;
  if (areUnrelated(fromRow, stored)) return fromRow;
  const extended = rowParts.map((part, position) => {
    const storedPart = storedParts[position];
    const answers = part && storedPart && isKeyUnchanged(position) ? extendAnswers(part, storedPart) : undefined;
    return answers && { answers };
  });
  return fromRow.type === "fill-in-blanks"
    ? { ...fromRow, blanks: fromRow.blanks.map((blank, position) => ({ ...blank, ...extended[position] }) as Blank) }
    : ({ ...fromRow, ...extended[0] } as Question);
}
