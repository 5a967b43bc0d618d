// The fields of the question types that have no list of choices, from a row's answer and its lettered cells.
import type { QuestionFields } from "../../questions/edit.js";
import { BLANK_MARKER, type QuestionType } from "../../questions/question.js";
import { quote } from "../../wording.js";
import { InvalidQuestion } from "../conversion/reading.js";
import { textOf, type Cell } from "./table.js";
import { isNumber, readNumber, splitAt } from "./values.js";
import { flagOf, truthOf } from "./vocabulary.js";

export interface OpenRow {
  text: string;
  key: Cell | undefined;
  /** The filled cells of the choices' columns. */
  cells: string[];
  tolerance: string;
  habits: Habits;
}

const PLUS_MINUS = /±|\+\/?-/;

const isWhole = (text: string) => text.trim() !== "" && text.split(/[([{]/).length === text.split(/[)\]}]/).length;

/** A bar parts alternatives, but not in |x| or P(A|B). */
function alternativesOf(key: Cell | undefined): string[] {
  if (Array.isArray(key)) return key.filter((text) => text.trim());
  return splitAt(textOf(key), textOf(key).split("|").every(isWhole) ? /\|/ : /\s\|\s/);
}

/** What the other typed answers of a table show about this one. */
export interface Habits {
  hasDecimalCommas: boolean;
  /** Whether the answers of one letter are all T, F or their kin. */
  abbreviatesTruth: boolean;
}

export function habitsOf(keys: readonly string[]): Habits {
  const letters = keys.filter((key) => /^\p{L}$/u.test(key));
  return {
    hasDecimalCommas: keys.some((key) => /^-?\d+,(?!\d{3}$)\d+$/.test(key)),
    abbreviatesTruth:
      letters.length > 1 && letters.length > keys.length / 2 && letters.every((key) => truthOf(key) !== undefined),
  };
}

/** The type of a row that has no choices and names no type. */
export function typeOfOpenRow({ key, habits }: OpenRow): QuestionType {
  const text = textOf(key);
  if (text === "")
    throw new InvalidQuestion(
      'the question has no choices and no answer. For an essay, put "essay" in a column "type".',
    );
  if (!Array.isArray(key) && (text.length > 1 || habits.abbreviatesTruth) && truthOf(text) !== undefined)
    return "true-false";
  // The zeros of 007 are part of the answer.
  return !Array.isArray(key) && !/^0\d/.test(text) && text.split(PLUS_MINUS).every(isNumber)
    ? "numerical"
    : "short-answer";
}

export function readOpenRow(type: QuestionType, { text, key, cells, tolerance, habits }: OpenRow): QuestionFields {
  const accepted = () => {
    const all = [...alternativesOf(key), ...cells];
    if (all.length === 0) throw new InvalidQuestion("the answer is missing.");
    return all;
  };
  switch (type) {
    case "single":
    case "multiple":
      throw new InvalidQuestion("the question has no choices.");
    case "true-false": {
      const truth = truthOf(textOf(key)) ?? (/\d/.test(textOf(key)) ? undefined : flagOf(textOf(key)));
      if (truth === undefined)
        throw new InvalidQuestion(`the answer is ${quote(textOf(key))}, but must be true or false.`);
      return {
        choices: [
          { text: "True", correct: truth },
          { text: "False", correct: !truth },
        ],
      };
    }
    case "short-answer":
      return { answers: accepted().map((answer) => ({ text: answer })) };
    case "numerical":
      return {
        answers: accepted().map((answer) => {
          const [value = "", margin = tolerance] = answer.split(PLUS_MINUS);
          return {
            value: readNumber("the answer", value, habits.hasDecimalCommas),
            tolerance: margin === "" ? 0 : readNumber("the tolerance", margin),
          };
        }),
      };
    case "essay":
      return textOf(key) === "" ? {} : { rubric: textOf(key) };
    case "matching": {
      const sides = cells.map((cell) => {
        const arrow = /->|→/.exec(cell);
        if (!arrow) throw new InvalidQuestion(`${quote(cell)} is not a pair. Write each as "prompt -> match".`);
        return { prompt: cell.slice(0, arrow.index).trim(), match: cell.slice(arrow.index + arrow[0].length).trim() };
      });
      return {
        pairs: sides.filter(({ prompt }) => prompt),
        distractors: sides.flatMap(({ prompt, match }) => (prompt ? [] : [match])),
      };
    }
    case "fill-in-blanks": {
      let count = 0;
      const blanks = (cells.length > 0 ? cells.map(alternativesOf) : [accepted()]).map((answers) => ({
        type: "short-answer",
        answers: answers.map((answer) => ({ text: answer })),
      }));
      return { text: text.search(BLANK_MARKER) === -1 ? text.replace(/_{3,}/g, () => `[[${++count}]]`) : text, blanks };
    }
  }
}
