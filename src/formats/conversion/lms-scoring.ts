// Whether an LMS gives an exported question's answers the same shares of the points as Quizmint does.
import { findPenalty, isAllOrNothing } from "../../questions/penalty.js";
import { isChoicePart, isTypedPart, type Blank, type Question } from "../../questions/question.js";
import { creditOf } from "../../scoring/credit.js";
import { keepsPointsInMoodle, keepsSharesInMoodle } from "./cloze-weights.js";
import { isCloseTo, toMoodleCredit, withCredits } from "./credit.js";

const listParts = (question: Question): (Question | Blank)[] =>
  question.type === "fill-in-blanks" ? question.blanks : [question];
const listWeights = (question: Question) =>
  question.type === "fill-in-blanks" ? question.blanks.map(({ weight = 1 }) => weight) : [];

function listCredits(part: Question | Blank): number[] {
  if (isTypedPart(part)) return part.answers.map(({ credit = 1 }) => credit);
  return isChoicePart(part) ? withCredits(part).map(({ credit }) => credit) : [];
}

/** With one right choice, a wrong choice that takes all the points away is the same as all-or-nothing. */
const needsAllOrNothing = (question: Question) =>
  isAllOrNothing(question) && question.choices.filter(({ correct }) => correct).length > 1;

/** Only Moodle XML can give an LMS a unit. With another format, the LMS neither shows the unit nor converts to it. */
const hasUnit = (question: Question) => question.type === "numerical" && question.unit !== undefined;

/** GIFT cannot say that case counts, and Canvas always ignores case. */
const isCaseSensitive = (question: Question) =>
  listParts(question).some((part) => part.type === "short-answer" && part.caseSensitive === true);

/** Moodle raises a negative numerical mark to 0. A true-or-false question avoids that, as it is written as a choice. */
const hasNumericalPenalty = (question: Question) =>
  question.type === "numerical" && findPenalty(question) !== undefined;

export const keepsScoringInQti21 = (question: Question) => keepsCredits(question) && !hasUnit(question);
export const keepsScoringInGift = (question: Question) =>
  keepsScoringInMoodle(question) && !hasUnit(question) && !isCaseSensitive(question);

/** An LMS adds credits up as they are. Quizmint scales them to a whole, and never lets blanks score below 0. */
function keepsCredits(question: Question): boolean {
  if (listParts(question).some((part) => part.type === "numerical" && part.acceptedTexts?.length)) return false;
  if (question.type === "fill-in-blanks") return findPenalty(question) === undefined;
  if (question.type !== "multiple") return true;
  const earning = withCredits(question).filter(({ credit }) => credit > 0);
  return (
    earning.every(({ correct }) => correct) &&
    isCloseTo(
      earning.reduce((sum, { credit }) => sum + credit, 0),
      1,
    )
  );
}

export function keepsScoringInMoodle(question: Question): boolean {
  return (
    keepsCredits(question) &&
    !needsAllOrNothing(question) &&
    !hasNumericalPenalty(question) &&
    keepsSharesInMoodle(question) &&
    keepsPointsInMoodle(question) &&
    listParts(question)
      .flatMap(listCredits)
      .every((credit) => isCloseTo(toMoodleCredit(credit), credit))
  );
}

/** Canvas has one way to score each type, whatever the file's rules say. It is the same as Quizmint's default. */
export function keepsScoringInCanvas(question: Question): boolean {
  if (
    !keepsScoringInQti21(question) ||
    isCaseSensitive(question) ||
    needsAllOrNothing(question) ||
    new Set(listWeights(question)).size > 1
  )
    return false;
  if (question.type !== "multiple")
    return listParts(question)
      .flatMap(listCredits)
      .every((credit) => credit === 0 || credit === 1);
  const { choices } = question;
  return withCredits(question).every(({ credit, ...choice }) => isCloseTo(credit, creditOf(choice, choices, true)));
}
