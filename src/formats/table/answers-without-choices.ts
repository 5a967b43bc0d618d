// Reads the answers of the question types that have no list of choices. They come from the row's answer cell and from
// the columns a, b, c, … that would otherwise hold choices.
import type { QuestionFields } from "../../questions/edit.js";
import { BLANK_MARKER, type QuestionType } from "../../questions/question.js";
import { quote } from "../../wording.js";
import { InvalidQuestion } from "../conversion/reading.js";
import { shareOf } from "./column-profile.js";
import { looksNumerical, readNumberKeys } from "./number-keys.js";
import { cellText, type Cell } from "./table.js";
import { isNumber, splitAndTrim } from "./values.js";
import { parseTrueFalse, parseYesNo } from "./vocabulary.js";

export interface RowWithoutChoices {
  text: string;
  key: Cell | undefined;
  /** The cells of the choice columns that are not empty. */
  cells: string[];
  /** The key with nothing rounded away, if it is a number in a workbook. */
  exactKey: string | undefined;
  tolerance: string;
  conventions: AnswerConventions;
}

const hasBalancedBrackets = (text: string) =>
  text.trim() !== "" && text.split(/[([{]/).length === text.split(/[)\]}]/).length;

/** Splits "carbon dioxide | CO2" into its accepted answers. The bars in |x| and P(A|B) do not split the answer. */
function splitAlternatives(key: Cell | undefined): string[] {
  if (Array.isArray(key)) return key.filter((text) => text.trim());
  return splitAndTrim(cellText(key), cellText(key).split("|").every(hasBalancedBrackets) ? /\|/ : /\s\|\s/);
}

/** How a table writes its typed answers in general. This helps to read one answer that is ambiguous alone. */
export interface AnswerConventions {
  hasDecimalCommas: boolean;
  /** Whether most answers are one letter, and nearly all those letters stand for true or false, such as T, F or V. */
  abbreviatesTrueFalse: boolean;
}

export function detectAnswerConventions(keys: readonly string[]): AnswerConventions {
  const letters = keys.filter((key) => /^\p{L}$/u.test(key));
  return {
    hasDecimalCommas: keys.some((key) => /^-?\d+,(?!\d{3}(?!\d))\d+(?:$| ?[±%]| \p{L})/u.test(key)),
    abbreviatesTrueFalse:
      letters.length > 1 &&
      letters.length > keys.filter(Boolean).length / 2 &&
      shareOf(letters, (key) => parseTrueFalse(key) !== undefined) >= 0.9,
  };
}

/** Infers the question type of a row that has no choices and does not name its type. */
export function inferTypeWithoutChoices({ key, exactKey, tolerance, conventions }: RowWithoutChoices): QuestionType {
  const text = cellText(key);
  if (text === "")
    throw new InvalidQuestion(
      'the question has no choices and no answer. Add them. If it is an essay question, write "essay" in a column named "type".',
    );
  if (
    !Array.isArray(key) &&
    (text.length > 1 || conventions.abbreviatesTrueFalse) &&
    parseTrueFalse(text) !== undefined
  )
    return "true-false";
  if (Array.isArray(key)) return "short-answer";
  // A number that has a tolerance is never meant as a text.
  const hasTolerance = isNumber(text) && /[1-9]/.test(tolerance);
  const alternatives = splitAlternatives(exactKey ?? text);
  const isNumerical = alternatives.every(looksNumerical) && (alternatives.length === 1 || /±|\.\./.test(text));
  return hasTolerance || isNumerical ? "numerical" : "short-answer";
}

export function readRowWithoutChoices(
  type: QuestionType,
  { text, key, exactKey, cells, tolerance, conventions }: RowWithoutChoices,
): QuestionFields {
  const readAcceptedAnswers = () => {
    const alternatives = [...splitAlternatives(key), ...cells];
    if (alternatives.length === 0) throw new InvalidQuestion("the answer is missing. Write it in the answer column.");
    return alternatives;
  };
  switch (type) {
    case "single":
    case "multiple":
      throw new InvalidQuestion("the question has no choices. Add its choices, or change its type.");
    case "true-false": {
      const isTrue =
        parseTrueFalse(cellText(key)) ?? (/\d/.test(cellText(key)) ? undefined : parseYesNo(cellText(key)));
      if (isTrue === undefined)
        throw new InvalidQuestion(`the answer is ${quote(cellText(key))}, but must be true or false.`);
      return {
        choices: [
          { text: "True", correct: isTrue },
          { text: "False", correct: !isTrue },
        ],
      };
    }
    case "short-answer":
      return { answers: readAcceptedAnswers().map((answer) => ({ text: answer })) };
    case "numerical":
      return readNumberKeys(exactKey === undefined ? readAcceptedAnswers() : [exactKey, ...cells], tolerance, {
        hasDecimalCommas: conventions.hasDecimalCommas,
        isStored: exactKey !== undefined && cells.length === 0,
      });
    case "essay":
      return cellText(key) === "" ? {} : { rubric: cellText(key) };
    case "matching": {
      const rows = cells.map((cell) => {
        const arrow = /->|→/.exec(cell);
        if (!arrow) throw new InvalidQuestion(`${quote(cell)} is not a pair. Write each pair as "prompt -> match".`);
        return { prompt: cell.slice(0, arrow.index).trim(), match: cell.slice(arrow.index + arrow[0].length).trim() };
      });
      return {
        pairs: rows.filter(({ prompt }) => prompt),
        distractors: rows.flatMap(({ prompt, match }) => (prompt ? [] : [match])),
      };
    }
    case "fill-in-blanks": {
      let blankCount = 0;
      const blanks = (cells.length > 0 ? cells.map(splitAlternatives) : [readAcceptedAnswers()]).map((answers) => ({
        type: "short-answer",
        answers: answers.map((answer) => ({ text: answer })),
      }));
      return {
        text:
          text.search(BLANK_MARKER) === -1
            ? text.replace(/_{3,}|（ {0,9}）(?![^]{0,200}___)/g, () => `[[${++blankCount}]]`)
            : text,
        blanks,
      };
    }
  }
}
