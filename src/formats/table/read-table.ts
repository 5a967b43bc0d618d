// Turns the rows of a table into drafts, whichever format the table came from.
import type { QuestionFields } from "../../questions/edit.js";
import { choiceLabel, QUESTION_TYPES, type Choice, type QuestionType } from "../../questions/question.js";
import { quote } from "../../wording.js";
import { toParsedItem } from "../conversion/parsed-item.js";
import { requireRoomForQuestions, roomForQuestions } from "../conversion/question-limit.js";
import { InvalidQuestion, warningAt, type ParsedItem, type Problem, type SourceFile } from "../conversion/reading.js";
import {
  detectAnswerConventions,
  inferTypeWithoutChoices,
  readRowWithoutChoices,
  type AnswerConventions,
} from "./answers-without-choices.js";
import { mergeChoiceRows } from "./choice-rows.js";
import { withChoicesFromQuestions } from "./choices-in-question.js";
import { removeChoiceLabels, splitChoiceColumn } from "./choices.js";
import { withExplanationsAsFeedback } from "./explained-answers.js";
import { chooseKeyReader, type ChoiceRow, type KeyReader } from "./key-readers.js";
import { listOtherReadings, withSuggestions } from "./row-suggestions.js";
import { describeNumberGuess } from "./number-keys.js";
import { createRowCheck, type RowCheck } from "./row-limit.js";
import { createScoringReader } from "./scoring-columns.js";
import { mergeStackedAnswers } from "./stacked-answers.js";
import { cellText, isQuizmintTable, type Cell, type Table, type TableRow } from "./table.js";
import { describePathAsText, findTypedKeyColumn } from "./typed-keys.js";
import { reportUnknownColumns } from "./unknown-columns.js";
import { readDifficulty, readFlag, readNumber, splitAndTrim } from "./values.js";
import { parseQuestionType, parseTrueFalse, type Role } from "./vocabulary.js";

const CHOICE_ROLES: readonly (Role | undefined)[] = ["choice", "wrong", "choices", "answers"];
const NUMBER_ROLES: readonly Role[] = ["points", "difficulty", "tolerance"];
const CHOICE_TYPES: readonly (string | undefined)[] = [undefined, "choice", "single", "multiple", "true-false"];

/** Returns a row's cells that have a role, or undefined if the table or this JSON record has no such column. */
type CellsByRole = (role: Role) => Cell[] | undefined;

const withOneRowPerQuestion = (table: Table) =>
  table.rows.length > 1 ? mergeStackedAnswers(mergeChoiceRows(table)) : table;

/** Refuses a table with too many questions while it is being read. `toTables` builds the tables of the rows so far. */
export function createQuestionCheck<Row>(
  source: SourceFile,
  toTables: (rows: readonly Row[]) => Table[],
  earlierQuestions = 0,
): RowCheck<Row> {
  return createRowCheck(roomForQuestions(source) - earlierQuestions, (rows) => {
    const count = countQuestions(toTables(rows));
    requireRoomForQuestions(source, earlierQuestions + count);
    return count;
  });
}

export const countQuestions = (tables: readonly Table[]) =>
  tables.reduce((sum, table) => sum + withOneRowPerQuestion(table).rows.length, 0);

const NO_CELLS: string[] = [];

/** Empties each row once it is read, so that a large table and its questions are never both in memory. */
export function readTable(original: Table, source: SourceFile): ParsedItem[] {
  const table = withExplanationsAsFeedback(withChoicesFromQuestions(withOneRowPerQuestion(original), source));
  requireRoomForQuestions(source, table.rows.length);
  const { options, problems } = source;
  problems.push(...(table.notes ?? []));
  if (table.rows.length === 0) return [];
  const columnsByRole = new Map<Role | undefined, number[]>();
  table.columns.forEach(({ role }, column) => columnsByRole.set(role, [...(columnsByRole.get(role) ?? []), column]));
  const cellsOfRow =
    (row: TableRow): CellsByRole =>
    (role) => {
      const cells = columnsByRole
        .get(role)
        ?.map((column) => (NUMBER_ROLES.includes(role) ? row.exactNumbers?.[column] : undefined) ?? row.cells[column])
        .filter((cell) => cell !== null);
      return cells?.length ? cells.map((cell) => cell ?? "") : undefined;
    };
  reportUnknownColumns(
    table,
    columnsByRole.has("type") || CHOICE_ROLES.some((role) => columnsByRole.has(role)),
    problems,
  );

  if (!columnsByRole.has("passage-id")) warnOfLonePassages(table, columnsByRole.get("passage")?.[0], problems);

  const rows = readChoicesOfRows(table).map((choices, position): ChoiceRow => ({
    row: table.rows[position]!,
    choices,
  }));
  const hasChoices = ({ row, choices }: ChoiceRow) =>
    !row.error &&
    choices.some(Boolean) &&
    CHOICE_TYPES.includes(parseQuestionType(cellText(cellsOfRow(row)("type")?.[0])));
  const keyReader = chooseKeyReader(table, rows.filter(hasChoices), options.answerAs, problems);
  const rowsWithoutChoices = isQuizmintTable(table) ? [] : rows.filter(({ choices }) => !choices.some(Boolean));
  const conventions = detectAnswerConventions(
    rowsWithoutChoices.map(({ row }) => cellText(cellsOfRow(row)("answer")?.[0])),
  );
  const expectsChoices = rows.some(hasChoices) && keyReader !== "accepted";
  const readScoring = createScoringReader(table, problems);

  const keyColumns = [...(columnsByRole.get("accepted") ?? []), ...(columnsByRole.get("answer") ?? [])];

  function readRow(choiceRow: ChoiceRow): ParsedItem {
    const keyColumn = findTypedKeyColumn(choiceRow.row.cells, keyColumns);
    const getCells = cellsOfRow(choiceRow.row);
    const [id, extras] = (["id", "extras"] as const).map((role) => cellText(getCells(role)?.[0]) || undefined);
    return toParsedItem(source, { place: choiceRow.row.place, id, extras }, (warn) => {
      if (choiceRow.row.error) throw new InvalidQuestion(choiceRow.row.error);
      const text = cellText(getCells("question")?.[0]);
      if (text === "") throw new InvalidQuestion("the question's text is empty. Fill it in, or delete the row.");
      // A Quizmint export puts the answers in the extras if cells cannot express them.
      const hasAnswerInCells =
        extras === undefined || cellText(getCells("answer")?.[0]) !== "" || choiceRow.choices.some(Boolean);
      const fields = {
        text,
        ...readOptionalFields(getCells),
        ...(hasAnswerInCells
          ? readTypeAndAnswers(text, choiceRow, getCells, keyReader, {
              ...conventions,
              expectsChoices,
              keyColumn,
              problems,
            })
          : { type: cellText(getCells("type")?.[0]) }),
      };
      return { ...fields, ...readScoring(choiceRow.row, fields, warn) };
    });
  }

  const otherReadings = listOtherReadings(table);
  const items = rows.map((choiceRow) => {
    const item = readRow(choiceRow);
    choiceRow.row.cells = choiceRow.choices = NO_CELLS;
    return item;
  });
  return withSuggestions(items, otherReadings);
}

/** People write a passage once, or merge its cells. But an empty cell is also how a question says that it has none. */
function warnOfLonePassages({ rows }: Table, column: number | undefined, problems: Problem[]): void {
  if (column === undefined) return;
  const texts = rows.map(({ cells }) => cellText(cells[column]));
  const filled = texts.filter(Boolean);
  const empty = texts.findIndex((text, row) => text === "" && Boolean(texts[row - 1]));
  if (empty === -1 || new Set(filled).size < filled.length) return;
  const message =
    "a row with an empty passage cell, such as this one, gets no passage. If it is about the passage above it, repeat " +
    'that text, or add a column "passage id" with the same id in both rows.';
  problems.push(warningAt(rows[empty]!.place, "doubtful", message));
}

function readChoicesOfRows(table: Table): string[][] {
  const { columns, rows } = table;
  const choiceColumns = columns.flatMap((column, position) =>
    CHOICE_ROLES.includes(column.role) ? [{ ...column, position }] : [],
  );
  const lists = choiceColumns.map(({ role, heading, position }) => {
    const cells = rows.map((row) => row.cells[position]);
    const holdsSeveralChoices =
      role === "choices" ||
      role === "answers" ||
      (role === "wrong" && choiceColumns.length === 1 && /s$/i.test(heading));
    return holdsSeveralChoices
      ? splitChoiceColumn(cells)
      : cells.map((cell) => [cell ?? ""].flat().map((text) => text.trim()));
  });
  // Headings such as a, b, c or option1, option2 give the order of the choices, whatever the order of the columns.
  const numberedHeadings = choiceColumns.map(({ heading }) =>
    /^(.{0,40}?)([a-z]|\d{1,40})\W*$/i.exec(heading.slice(-40)),
  );
  const areNumbered = numberedHeadings.every((match) => match && match[1] === numberedHeadings[0]![1]);
  const order = [...choiceColumns.keys()];
  if (areNumbered)
    order.sort((a, b) => numberedHeadings[a]![2]!.localeCompare(numberedHeadings[b]![2]!, "en", { numeric: true }));
  const choices = rows.map((_, row) => order.flatMap((source) => lists[source]![row]!));
  return isQuizmintTable(table)
    ? choices
    : removeChoiceLabels(
        choices,
        rows.some(({ correctPositions }) => correctPositions),
      );
}

/** An empty cell resets its field to the default. A missing column gives undefined, which leaves the field as it is. */
function readOptionalFields(getCells: CellsByRole): QuestionFields {
  function read<T>(role: Role, ifEmpty: T, parse: (text: string) => T): T | undefined {
    const cells = getCells(role);
    return cells && (cellText(cells[0]) === "" ? ifEmpty : parse(cellText(cells[0])));
  }
  const readList = (role: Role, separator: RegExp) =>
    getCells(role)?.flatMap((cell) => (Array.isArray(cell) ? cell : splitAndTrim(cellText(cell), separator)));
  const [id, text] = (["passage-id", "passage"] as const).map((role) => read(role, null, (cell) => cell));
  return {
    ...((id !== undefined || text !== undefined) && { passage: id ? { id, text: text ?? undefined } : (text ?? null) }),
    topic: read("topic", null, (text) => text.replace(/\s+/g, " ")),
    tags: readList("tags", /[,;|\n]/),
    difficulty: read("difficulty", null, readDifficulty),
    points: read("points", 1, (text) => readNumber("the number of points", text)),
    feedback: read("feedback", null, (text) => text),
    images: readList("image", /[|\n]/)?.map((name) => ({ name })),
    shuffleChoices: read("shuffle", null, (text) => readFlag("shuffle", text)),
    retired: read("retired", false, (text) => readFlag("retired", text)),
  };
}

function readTypeAndAnswers(
  text: string,
  row: ChoiceRow,
  getCells: CellsByRole,
  keyReader: KeyReader,
  {
    expectsChoices,
    keyColumn,
    problems,
    ...conventions
  }: AnswerConventions & { expectsChoices: boolean; keyColumn: number; problems: Problem[] },
): QuestionFields {
  const typeName = cellText(getCells("type")?.[0]);
  const type = typeName === "" ? undefined : parseQuestionType(typeName);
  if (typeName !== "" && !type)
    throw new InvalidQuestion(`the type is ${quote(typeName)}, but must be one of ${QUESTION_TYPES.join(", ")}.`);

  const cells = row.choices.filter(Boolean);
  if (cells.length > 0 && keyReader !== "accepted" && CHOICE_TYPES.includes(type)) {
    const choices = applyFixedColumn(keyReader(row), row.choices, cellText(getCells("fixed")?.[0]));
    return { type: type === undefined || type === "choice" ? inferTypeFromChoices(choices) : type, choices };
  }
  // Some tables keep an essay's model answer as its only choice, with the key "A".
  if (type === "essay" && cells.length === 1 && /^a?$/i.test(cellText(row.row.cells[keyColumn])))
    return { type, rubric: cells[0] };
  const [key, exactKey] = [row.row.cells[keyColumn], row.row.exactNumbers?.[keyColumn]];
  const rowWithoutChoices = {
    text,
    key,
    exactKey,
    cells,
    conventions,
    tolerance: cellText(getCells("tolerance")?.[0]),
  };
  const isFalse = conventions.abbreviatesTrueFalse && parseTrueFalse(cellText(key)) === false;
  if (type === "choice" || (type === undefined && expectsChoices && !isFalse && /^[a-h\d]$/i.test(cellText(key)))) {
    throw new InvalidQuestion(
      `the answer is ${quote(cellText(key))}, but the question has no choices. Add its choices. If it needs none, write its type, such as "short-answer", in a column named "type".`,
    );
  }
  const resolvedType = type ?? (cells.length > 0 ? "short-answer" : inferTypeWithoutChoices(rowWithoutChoices));
  const guess = type === undefined && resolvedType === "numerical" && describeNumberGuess(exactKey ?? cellText(key));
  if (guess) problems.push(warningAt(row.row.place, "assumed", guess));
  const path = type === undefined && describePathAsText(text, cellText(key));
  if (path) problems.push(warningAt(row.row.place, "doubtful", path));
  return { type: resolvedType, ...readRowWithoutChoices(resolvedType, rowWithoutChoices) };
}

export function inferTypeFromChoices(choices: readonly Choice[]): QuestionType {
  if (choices.filter(({ correct }) => correct).length > 1) return "multiple";
  const truthValues = choices.map(({ text }) => (text.length > 1 ? parseTrueFalse(text) : undefined));
  return choices.length === 2 && truthValues.includes(true) && truthValues.includes(false) ? "true-false" : "single";
}

/** The column "fixed" lists the letters of the choices that keep their place, or says "none". */
function applyFixedColumn(choices: Choice[], cells: readonly string[], fixed: string): Choice[] {
  if (fixed === "") return choices;
  const letters = /^none$/i.test(fixed) ? [] : Array.from(fixed.toUpperCase().replace(/[\s,;|]/g, ""));
  const texts = letters.map((letter) => cells.find((_, position) => choiceLabel(position) === letter));
  if (!texts.every(Boolean))
    throw new InvalidQuestion(
      `the column "fixed" has ${quote(fixed)}, but must have the letters of the choices that stay in place, or "none".`,
    );
  return choices.map((choice) => ({
    ...choice,
    fixed: texts.some((text) => text === choice.text || text === `*${choice.text}`),
  }));
}
