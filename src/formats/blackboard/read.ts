// Reads the tab-delimited text that Blackboard takes under "Upload Questions".
import type { QuestionFields } from "../../questions/edit.js";
import { readNumberKey } from "../../questions/number-key.js";
import { quote } from "../../wording.js";
import { buildChoices, buildMatchingQuestion, undefinedIfEmpty } from "../conversion/credit.js";
import { toParsedItem } from "../conversion/parsed-item.js";
import {
  InvalidQuestion,
  UnsupportedType,
  warningAt,
  type ParsedItem,
  type SourceFile,
} from "../conversion/reading.js";
import { parseMoodleText } from "../conversion/rich-text.js";
import { cellText, type TableRow } from "../table/table.js";
import { parseTrueFalse } from "../table/vocabulary.js";
import { listRows, TYPE_CODE, VERDICT } from "./rows.js";

const UNSUPPORTED_TYPES: Partial<Record<string, string>> = {
  ORD: "an ordering question",
  FIL: "a question that is answered with a file",
  OP: "an opinion scale",
  QUIZ_BOWL: "a quiz bowl question",
};

/** A cell may hold HTML or plain text, and nothing says which. */
const readText = (cell: string) => parseMoodleText(cell, "");

export const readBlackboard = (text: string, source: SourceFile) =>
  readBlackboardRows(listRows(source.file, text), source);

/** A row's cells, without the empty ones at its end. A workbook may display a number rounded, which a key must not be. */
function listCells({ cells, exactNumbers }: TableRow): string[] {
  const isNumerical = /^NUM$/i.test(cellText(cells[0]));
  const texts = Array.from(
    cells,
    (cell, column) => (isNumerical ? exactNumbers?.[column] : undefined) ?? cellText(cell),
  );
  return texts.slice(0, texts.findLastIndex(Boolean) + 1);
}

export function readBlackboardRows(rows: Iterable<TableRow>, source: SourceFile): ParsedItem[] {
  const entries: ParsedItem[] = [];
  for (const row of rows) {
    const [place, cells] = [row.place, listCells(row)];
    if (cells.length === 0) continue;
    const [type = "", stem = "", ...answers] = cells;
    const isHeading = entries.length === 0 && !answers.some((cell) => /^incorrect$/i.test(cell));
    if (!TYPE_CODE.test(type) && (cells.length === 1 || isHeading))
      source.problems.push(
        warningAt(
          place,
          "ignored",
          `${quote(cells.join(" "))} does not start with a type such as MC, so it was ignored.`,
        ),
      );
    else entries.push(toParsedItem(source, { place }, () => readQuestion(type.toUpperCase(), stem, answers)));
  }
  return entries;
}

function readQuestion(type: string, stem: string, cells: readonly string[]): QuestionFields {
  const text = readText(stem);
  switch (type) {
    case "MC":
    case "MA":
      return { text, ...readChoices(type === "MC" ? "single" : "multiple", cells) };
    case "TF":
      return { text, ...readTrueFalse(cells) };
    case "ESS":
    case "SR":
      return { type: "essay", text, rubric: undefinedIfEmpty(readText(cells.join("\n"))) };
    case "FIB":
      return { text, ...toShortAnswer(cells) };
    case "NUM":
      return { text, ...readNumerical(cells) };
    case "MAT":
      return { text, ...readMatching(cells) };
    case "FIB_PLUS":
      return placeBlanks(
        stem,
        splitGroups(cells).map(([name, ...answers]) => [name!, toShortAnswer(answers)]),
      );
    case "JUMBLED_SENTENCE":
      return placeBlanks(stem, readDropDowns(splitGroups(cells)));
  }
  const description = UNSUPPORTED_TYPES[type];
  if (description) throw new UnsupportedType(description);
  throw new InvalidQuestion(
    `the row starts with ${quote(type)}, which is not one of Blackboard's types, such as MC or TF. Each question must be on one line.`,
  );
}

/** Pairs of empty cells are what is left of the unused columns of a spreadsheet. */
function splitPairs(cells: readonly string[]): [string, string][] {
  return cells.flatMap((cell, position): [string, string][] =>
    position % 2 === 0 && (cell || cells[position + 1]) ? [[cell, cells[position + 1] ?? ""]] : [],
  );
}

/** An empty cell ends a group. */
function splitGroups(cells: readonly string[]): string[][] {
  const groups: string[][] = [[]];
  for (const cell of cells) {
    if (cell === "") groups.push([]);
    else groups.at(-1)!.push(cell);
  }
  return groups.filter((group) => group.length > 0);
}

function readChoices(type: "single" | "multiple", cells: readonly string[]): QuestionFields {
  const answers = splitPairs(cells).map(([choice, verdict]) => {
    if (!VERDICT.test(verdict))
      throw new InvalidQuestion(
        `the choice ${quote(choice)} must be followed by "correct" or "incorrect", but ${verdict ? `is followed by ${quote(verdict)}` : "nothing follows it"}.`,
      );
    return { text: readText(choice), credit: Number(/^correct$/i.test(verdict)) };
  });
  const choices = buildChoices(type, answers).map(({ text, correct }) => ({ text, correct }));
  if (type === "single" && choices.filter(({ correct }) => correct).length > 1)
    throw new InvalidQuestion("several choices are correct, but the type MC allows only one. Use the type MA.");
  return { type, choices };
}

function readTrueFalse(cells: readonly string[]): QuestionFields {
  const answer = cells.filter(Boolean).join(" ");
  const isTrue = parseTrueFalse(answer);
  if (isTrue === undefined) throw new InvalidQuestion(`the answer is ${quote(answer)}, but must be "true" or "false".`);
  const choices = [
    { text: "True", correct: isTrue },
    { text: "False", correct: !isTrue },
  ];
  return { type: "true-false", choices };
}

function toShortAnswer(cells: readonly string[]): QuestionFields {
  if (cells.length === 0) throw new InvalidQuestion("a blank has no answer. Add the answers that are right.");
  return { type: "short-answer", answers: cells.filter(Boolean).map((text) => ({ text })) };
}

function readNumerical([answer = "", tolerance = "", ...rest]: readonly string[]): QuestionFields {
  if (rest.length > 0)
    throw new InvalidQuestion(
      `only an answer and a tolerance may follow the question, but ${quote(rest.join(" "))} follows them.`,
    );
  const { unit, ...key } = readNumberKey(answer, tolerance, (answer + tolerance).includes(",") ? "written" : "program");
  return { type: "numerical", answers: [key], unit: unit || undefined };
}

function readMatching(cells: readonly string[]): QuestionFields {
  return buildMatchingQuestion(
    splitPairs(cells).map(([prompt, match]) => {
      if (match === "") throw new InvalidQuestion(`${quote(prompt)} has no match. Add its match in the next cell.`);
      return { prompt: readText(prompt), match: readText(match) };
    }),
  );
}

/** Each group is a choice, followed by the names of the blanks for which it is right. Every blank offers all choices. */
function readDropDowns(groups: readonly string[][]): [string, QuestionFields][] {
  const names = new Set(groups.flatMap((group) => group.slice(1)));
  if (groups.length > 100 || names.size > 100)
    throw new InvalidQuestion("the question has more than 100 choices or blanks.");
  return Array.from(names, (name) => {
    const answers = groups.map(([choice, ...blanks]) => ({
      text: readText(choice!),
      credit: Number(blanks.includes(name)),
    }));
    return [name, { type: "single", choices: buildChoices("single", answers) }];
  });
}

/** The stem names each blank in square brackets, as in "Water is made of [first] and [second]". */
function placeBlanks(stem: string, namedBlanks: readonly [string, QuestionFields][]): QuestionFields {
  const blankByName = new Map(namedBlanks.map(([name, blank]) => [name.replace(/^\[|\]$/g, ""), blank]));
  if (blankByName.size < namedBlanks.length)
    throw new InvalidQuestion("two blanks have the same name. Rename one of them.");
  const unplaced = new Set(blankByName.keys());
  const unknownNames = new Set<string>();
  const blanks: QuestionFields[] = [];
  const text = stem.replace(/\[([^[\]]+)\]/g, (marker, name: string) => {
    unplaced.delete(name);
    if (!blankByName.has(name)) unknownNames.add(name);
    return blankByName.has(name) ? `[[${blanks.push(blankByName.get(name)!)}]]` : marker;
  });
  const [missing] = unplaced;
  if (missing !== undefined)
    throw new InvalidQuestion(
      `the question's text has no place for the blank ${quote(missing)}. Write its name in square brackets there.`,
    );
  const answers = blanks.flatMap((blank) => (blank.answers ?? []) as { text: string }[]);
  const swallowed = answers.find((answer) => unknownNames.has(answer.text));
  if (swallowed)
    throw new InvalidQuestion(
      `the blank ${quote(swallowed.text)} stands among the answers of another blank. Put an empty cell before its name.`,
    );
  return { type: "fill-in-blanks", text: readText(text), blanks };
}
