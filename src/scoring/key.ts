// Compares the keys and the wordings of two versions of a question.
import { isDeepStrictEqual } from "node:util";
import { fingerprint } from "../questions/fingerprint.js";
import { commonFields, isChoicePart, type Blank, type Question } from "../questions/question.js";

/** Everything that decides what an answer to this part earns, with the choices in their stored order. */
function extractKey(part: Question | Blank): unknown {
  if (part.type === "essay") return null;
  if (part.type === "matching") return part.pairs.map(({ match }) => match);
  if (part.type === "fill-in-blanks") return part.blanks.map(extractKey);
  if (isChoicePart(part))
    return [part.choices.map(({ correct, credit }) => [correct, credit]), { ...("scoring" in part && part.scoring) }];
  const isKeyField = ([field, value]: [string, unknown]) =>
    !(field in commonFields) && !["choices", "weight"].includes(field) && value !== undefined && value !== false;
  const answers = part.answers.map(({ feedback, ...answer }) => answer);
  return Object.fromEntries(Object.entries({ ...part, answers }).filter(isKeyField));
}

/** Whether two keys for the same issued question give every answer the same mark. */
export function isSameKey(a: Question, b: Question): boolean {
  return isDeepStrictEqual(extractKey(a), extractKey(b));
}

/** How a candidate answers the part, and in which unit. */
function describeAnswerArea(part: Question | Blank): unknown {
  if (part.type === "fill-in-blanks") return part.blanks.map(describeAnswerArea);
  return isChoicePart(part) ? "choices" : [part.type, "unit" in part ? part.unit : undefined];
}

/** Whether a candidate is asked the same by both versions. */
export function isSameWording(a: Question, b: Question): boolean {
  return fingerprint(a) === fingerprint(b) && isDeepStrictEqual(describeAnswerArea(a), describeAnswerArea(b));
}
