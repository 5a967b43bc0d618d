// Reads the answers of a numerical question or blank, as Moodle writes them.
import { readQuantities } from "../../questions/number.js";
import { quote } from "../../wording.js";
import { parseNumber, toCreditAndFeedback, type WeightedAnswer } from "../conversion/credit.js";
import { InvalidQuestion, type Warn } from "../conversion/reading.js";

type NumericalAnswer = Omit<WeightedAnswer, "text"> & { value: string; tolerance: string };

/** In a key, Moodle reads a point as a decimal point. What a comma means depends on the language of the site. */
function parseKeyNumber(text: string, description: string, warn: Warn): number {
  const value = parseNumber(text, description);
  const [, asThousands] = readQuantities(text);
  if (asThousands && text.includes(","))
    warn(
      `${description} ${quote(text.trim())} was read as ${value}. A Moodle site in English reads it as ${asThousands.value}. Check the key.`,
    );
  return value;
}

/** The answer * stands for any other number. Usually it earns nothing, and is only there for its feedback. */
export function readNumericalAnswers(answers: readonly NumericalAnswer[], warn: Warn) {
  const isAnyNumber = ({ value }: NumericalAnswer) => value.trim() === "*";
  if (answers.some((answer) => isAnyNumber(answer) && answer.credit > 0))
    throw new InvalidQuestion(
      'the answer "*" gives credit for any number, which Quizmint cannot do. Give it no credit, or replace it by a number with a tolerance.',
    );
  return answers
    .filter((answer) => !isAnyNumber(answer))
    .map((answer) => ({
      value: parseKeyNumber(answer.value, "the answer", warn),
      tolerance: Math.abs(parseKeyNumber(answer.tolerance, "the tolerance", warn)),
      ...toCreditAndFeedback(answer),
    }));
}
