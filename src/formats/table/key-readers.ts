// Decides, once for a whole table, how its rows show which choices are right.
import { phrase, setOption, type MessagePart } from "../../messages.js";
import { refersToOtherChoices } from "../../questions/choice-order.js";
import type { Choice } from "../../questions/question.js";
import { quote } from "../../wording.js";
import type { KeyStyle } from "../conversion/read-options.js";
import { InvalidQuestion, UnreadableFile, warningAt, type Problem } from "../conversion/reading.js";
import { createKeyTransliterator } from "./alphabets.js";
import { orderNumberStyles, type NumberedKeys } from "./counting-base.js";
import { findMarkedChoices, readMark } from "./marked-choices.js";
import { describeColumns, unclearColumnsError } from "./unclear-columns.js";
import {
  findPossibleStyles,
  isTwoKeysAsDecimal,
  mixesLettersAndTexts,
  numbersMayBeAnswers,
  REFERENCE_STYLES,
  resolveKey,
  type ReferenceStyle,
  type RowWithKey,
} from "./key.js";
import { cellText, type Table, type TableRow } from "./table.js";
import { normalizeText, parseTrueFalse, parseYesNo } from "./vocabulary.js";

export interface ChoiceRow {
  row: TableRow;
  choices: string[];
}

/**
 * Returns a row's choices with `correct` set. The value "accepted" means that the cells are not choices at all: each
 * one is an accepted answer to a short-answer question.
 */
export type KeyReader = ((row: ChoiceRow) => Choice[]) | "accepted";

/** This many rows are enough to detect a column's style. Every row is still checked against that style afterwards. */
const STYLE_SAMPLE_ROWS = 5000;

const MIN_ROWS_TO_TRUST_STARS = 5;
const STAR = /^\*([^*]+)$|^([^*]+)\*$/;
const isStarred = (choice: string) => choice.includes("*") && choice.length < 2000 && STAR.test(choice);

export const KEY_MEANINGS: Record<KeyStyle, string> = {
  letter: "a letter",
  "from-0": "a number that counts from 0",
  "from-1": "a number that counts from 1",
  text: "the text of a choice",
  separate: "the right answer itself, which is not among the other choices",
  star: "a * marks the right choice",
  first: "the first choice is always right",
  accepted: "every answer listed is right",
};

/** Puts the more likely way of counting first, if the keys may count from 0 or from 1. */
function orderByLikelihood(styles: readonly KeyStyle[], keys: NumberedKeys): KeyStyle[] {
  const isNumberStyle = (style: KeyStyle) => style === "from-0" || style === "from-1";
  const ordered = styles.filter(isNumberStyle).length > 1 ? orderNumberStyles(keys) : [];
  return styles.map((style) => (isNumberStyle(style) ? (ordered.shift() ?? style) : style));
}

function unclearKeyError(
  table: Table,
  reason: string,
  candidates: KeyStyle[],
  otherAdvice: MessagePart = "",
  likelyFirst = candidates,
): UnreadableFile {
  const meanings = candidates.map((style) => `${style} (${KEY_MEANINGS[style]})`).join(" or ");
  return new UnreadableFile(
    table.place,
    "unclear-key",
    phrase`${reason}.${setOption("answerAs", { value: meanings })}${otherAdvice}`,
    {
      option: "answerAs",
      candidates,
      suggestions: likelyFirst.map((answerAs) => ({ answerAs })),
      columns: describeColumns(table.columns, table.rows),
    },
  );
}

function toChoices(choices: readonly string[], correct: readonly number[]): Choice[] {
  return choices
    .map((text, position) => ({ text, correct: correct.includes(position) }))
    .filter(({ text }) => text !== "");
}

function readKeyFromStars({ choices }: ChoiceRow): Choice[] {
  const correct = choices.flatMap((choice, position) => (isStarred(choice) ? [position] : []));
  if (correct.length === 0)
    throw new InvalidQuestion("no choice is marked as the right one. Put a * before the right choice.");
  return toChoices(
    choices.map((choice, position) => (correct.includes(position) ? choice.replace(STAR, "$1$2").trim() : choice)),
    correct,
  );
}

function readKeyFromVerdicts({ choices }: ChoiceRow): Choice[] {
  const marks = choices.map(readMark);
  if (!marks.some(({ isRight }) => isRight)) throw new InvalidQuestion("no choice is marked as the right one.");
  return marks.map(({ text, isRight = false }) => ({ text, correct: isRight })).filter(({ text }) => text !== "");
}

function flagColumnsReader(flagColumns: readonly number[]): KeyReader {
  return ({ row, choices }) => {
    const flags = flagColumns.map((column) => cellText(row.cells[column]));
    const unclear = flags.find((flag) => flag !== "" && parseYesNo(flag) === undefined);
    if (unclear) throw new InvalidQuestion(`${quote(unclear)} must be yes or no, to say whether a choice is right.`);
    const correct = [...flags.keys()].filter((position) => parseYesNo(flags[position]!));
    if (correct.some((position) => !choices[position]))
      throw new InvalidQuestion("an empty choice is marked as right. Fill it in, or mark another choice.");
    return toChoices(choices, correct);
  };
}

function readFirstAsCorrect({ choices }: ChoiceRow): Choice[] {
  if (choices[0] === "") throw new InvalidQuestion("the first choice should be the right one, but it is empty.");
  return toChoices(choices, [0]);
}

/**
 * For a table with the right answers in some columns and the wrong answers in others. The choices are sorted
 * alphabetically, so that their order does not reveal the key. "False", and choices such as "All of the above", go
 * last.
 */
function separateColumnsReader(keyColumns: readonly number[]): KeyReader {
  const sortGroup = (choice: Choice) =>
    refersToOtherChoices(choice) ? 2 : Number(parseTrueFalse(choice.text) === false);
  const collator = new Intl.Collator("en", { numeric: true });
  return ({ row, choices }) => {
    const correct = keyColumns
      .flatMap((column) => row.cells[column] ?? [])
      .map((text) => text.trim())
      .filter(Boolean);
    if (correct.length === 0) throw new InvalidQuestion("the right answer is missing. Write it in the answer column.");
    return toChoices([...correct, ...choices], [...correct.keys()]).sort(
      (a, b) => sortGroup(a) - sortGroup(b) || collator.compare(a.text, b.text),
    );
  };
}

export function chooseKeyReader(
  table: Table,
  rows: readonly ChoiceRow[],
  chosenStyle: KeyStyle | undefined,
  problems: Problem[],
): KeyReader {
  const hasRole = (role: string) => table.columns.some((column) => column.role === role);
  const keyColumns = table.columns.flatMap(({ role }, column) =>
    role === "answer" && rows.some(({ row }) => cellText(row.cells[column]) !== "") ? [column] : [],
  );
  const flagColumns = table.columns.flatMap(({ role }, column) => (role === "flag" ? column : []));
  if (chosenStyle === "first" && keyColumns.length > 0) {
    if (hasRole("wrong")) return separateColumnsReader(keyColumns);
    const message = `the first choice was taken as right, as you asked, but column ${keyColumns[0]! + 1} looks like the key. Check the answers.`;
    if (rows.some(({ row }) => !/^[aA01]?$/.test(cellText(row.cells[keyColumns[0]!]))))
      problems.push(warningAt(table.place, "doubtful", message, { option: "answerAs" }));
  }
  if (chosenStyle === "first") return readFirstAsCorrect;
  if (chosenStyle === "star") return readKeyFromStars;
  if (chosenStyle === "accepted") return chosenStyle;
  if (flagColumns.length > 0) return flagColumnsReader(flagColumns);
  if (keyColumns.length > 0) {
    if (chosenStyle === "separate" || (chosenStyle === undefined && hasRole("wrong")))
      return separateColumnsReader(keyColumns);
    return keyColumnsReader(table, rows, keyColumns, chosenStyle, problems);
  }

  const fractionOfRows = (test: (row: ChoiceRow) => boolean) => rows.filter(test).length / rows.length;
  if (rows.length === 0 || fractionOfRows(({ row }) => row.correctPositions !== undefined) > 0)
    return ({ row, choices }) => toChoices(choices, row.correctPositions ?? []);
  if (fractionOfRows(({ choices }) => choices.some(isStarred)) > 0.5) {
    const message =
      "Quizmint assumed that a * marks the right choice. The table has only a few rows, so check that the * is not part of a choice's text.";
    if (rows.length < MIN_ROWS_TO_TRUST_STARS)
      problems.push(warningAt(table.place, "assumed", message, { option: "answerAs" }));
    return readKeyFromStars;
  }
  if (findMarkedChoices(rows.slice(0, 200).map(({ choices }) => choices)) === "verdict") {
    const example = rows.flatMap(({ choices }) => choices).find((choice) => readMark(choice).isRight)!;
    const message = `the right choices were found by their marks, as in ${quote(example)}. The marks were removed.`;
    problems.push(warningAt(table.place, "assumed", message));
    return readKeyFromVerdicts;
  }
  // If the list of answers often has only one entry, it lists accepted answers and not choices.
  if (hasRole("answers") && fractionOfRows(({ choices }) => choices.filter(Boolean).length === 1) >= 0.1)
    return "accepted";
  if (table.suggestions?.some(({ answerAs }) => answerAs !== "first"))
    throw unclearColumnsError(table, "no heading says which column holds the right answers");
  if (hasRole("wrong")) throw unclearColumnsError(table, "the table has wrong answers, but no column of right answers");
  const candidates: KeyStyle[] = hasRole("answers") ? ["first", "accepted"] : ["first"];
  throw unclearKeyError(
    table,
    "the table does not show which choice is right",
    candidates,
    setOption("columns", { goal: "If the right answers are in a column, for example column 7", value: "7:answer" }),
  );
}

function keyColumnsReader(
  table: Table,
  rows: readonly ChoiceRow[],
  keyColumns: number[],
  chosenStyle: KeyStyle | undefined,
  problems: Problem[],
): KeyReader {
  const headings = table.columns.flatMap(({ role, heading }) => (role === "choice" ? [normalizeText(heading)] : []));
  const transliterators = new Map(
    keyColumns.map((column) => {
      const keys = rows.slice(0, STYLE_SAMPLE_ROWS).map(({ row }) => cellText(row.cells[column]));
      return [column, createKeyTransliterator(keys, headings)];
    }),
  );
  const toKeyedRow = ({ row, choices }: ChoiceRow, column: number): RowWithKey => ({
    key: row.cells[column],
    choices,
    headings,
    toLatin: transliterators.get(column)!,
  });
  const columnName = (column: number) => quote(table.columns[column]!.heading || `column ${column + 1}`);
  const forcedStyle = REFERENCE_STYLES.find((style) => style === chosenStyle);
  const sample = rows.filter(
    (_, position) => position % Math.ceil(rows.length / STYLE_SAMPLE_ROWS) === 0 || position < STYLE_SAMPLE_ROWS,
  );
  const keysOfColumn = (column: number) =>
    sample.map((row) => toKeyedRow(row, column)).filter(({ key }) => cellText(key) !== "");
  const ambiguousKeyError = (column: number, reason: string, styles: KeyStyle[]) => {
    const isNote = (n: number) => n !== column && !/^(?:question|choices?|answers)$/.test(table.columns[n]?.role ?? "");
    const keys = {
      heading: table.columns[column]!.heading,
      rows: sample.map((row) => ({ ...toKeyedRow(row, column), notes: row.row.cells.filter((_, n) => isNote(n)) })),
      areInList: sample[0]!.row.cells.some(Array.isArray),
    };
    return unclearKeyError(table, reason, styles, "", orderByLikelihood(styles, keys));
  };
  const stylesByColumn = keyColumns.map((column) => {
    const styles = findPossibleStyles(keysOfColumn(column));
    return {
      column,
      styles: forcedStyle && (keyColumns.length === 1 || styles.includes(forcedStyle)) ? [forcedStyle] : styles,
    };
  });
  const [onlyColumn] = stylesByColumn.length === 1 && !forcedStyle ? stylesByColumn : [];
  if (onlyColumn && numbersMayBeAnswers(keysOfColumn(onlyColumn.column), onlyColumn.styles)) {
    throw ambiguousKeyError(
      onlyColumn.column,
      `the numbers in ${columnName(onlyColumn.column)} may be the numbers of the right choices, or may be the right answers themselves`,
      [...onlyColumn.styles, "separate"],
    );
  }
  const clearColumns = stylesByColumn
    .filter(({ styles }) => styles.length === 1)
    .map(({ column, styles }): [number, ReferenceStyle] => [column, styles[0]!]);

  if (clearColumns.length === 0) {
    const { column, styles } = stylesByColumn.find((candidate) => candidate.styles.length > 1) ?? stylesByColumn[0]!;
    if (styles.length > 1)
      throw ambiguousKeyError(
        column,
        `the keys in ${columnName(column)} can be read in more than one way, and those ways give different answers`,
        styles,
      );
    const keys = rows.map(({ row }) => cellText(row.cells[column])).filter(Boolean);
    if (keys.every((key) => /^[a-z]$/i.test(key))) clearColumns.push([column, "letter"]);
    else if (new Set(keys.filter((key) => key.length > 3)).size >= Math.max(3, 0.6 * keys.length)) {
      problems.push(
        warningAt(
          table.place,
          "assumed",
          `the texts in ${columnName(column)} match none of the choices, so each text was added to its question as the right choice.`,
          { option: "answerAs" },
        ),
      );
      return separateColumnsReader([column]);
    } else {
      const reason = `the keys in ${columnName(column)}, such as ${quote(keys[0]!)}, match none of the choices`;
      throw unclearKeyError(table, reason, ["separate"], " If the keys are mistyped, correct them in the file.");
    }
  }

  const mixedColumns = forcedStyle ? [] : keyColumns.filter((column) => mixesLettersAndTexts(keysOfColumn(column)));
  return (choiceRow) => {
    const filledColumns = clearColumns.filter(([column]) => cellText(choiceRow.row.cells[column]) !== "");
    if (filledColumns.length === 0) throw new InvalidQuestion("the answer is missing. Write it in the answer column.");
    const keys = filledColumns.map(([column, style]) =>
      resolveKey(toKeyedRow(choiceRow, column), style, mixedColumns.includes(column)),
    );
    const written = cellText(choiceRow.row.cells[filledColumns[0]![0]]);
    if (keys[0]!.length === 2 && isTwoKeysAsDecimal(written)) {
      const message = `the answer ${quote(written)} was read as two choices, because a spreadsheet turns "${written.replace(".", ",")}" into that number.`;
      problems.push(warningAt(choiceRow.row.place, "assumed", message));
    }
    const differing = keys.findIndex((key) => key.join() !== keys[0]!.join());
    if (differing !== -1)
      throw new InvalidQuestion(
        `${columnName(filledColumns[0]![0])} and ${columnName(filledColumns[differing]![0])} give different answers. Correct one of them.`,
      );
    return toChoices(choiceRow.choices, keys[0]!);
  };
}
