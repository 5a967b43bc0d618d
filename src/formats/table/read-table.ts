// Turns the rows of a table into drafts, whichever format the table came from.
import { phrase, setOption } from "../../messages.js";
import type { QuestionFields } from "../../questions/edit.js";
import { choiceLabel, QUESTION_TYPES, type Choice, type QuestionType } from "../../questions/question.js";
import { quote, quoteList } from "../../wording.js";
import { toParsedItem } from "../conversion/parsed-item.js";
import { InvalidQuestion, warningAt, type ParsedItem, type Problem, type SourceFile } from "../conversion/reading.js";
import { habitsOf, readOpenRow, typeOfOpenRow, type Habits } from "./answers.js";
import { withChoiceRowsJoined } from "./choice-rows.js";
import { splitColumn, withoutLabels } from "./choices.js";
import { describeColumns, isOwnTable, unclearColumns, type Table } from "./columns.js";
import { settleMarking, type ChoiceRow, type Marking } from "./marking.js";
import { textOf, type Cell, type TableRow } from "./table.js";
import { readDifficulty, readFlag, readNumber, splitAt } from "./values.js";
import { truthOf, typeOf, type Role } from "./vocabulary.js";

const CHOICE_ROLES: readonly (Role | undefined)[] = ["choice", "wrong", "choices", "answers"];
const CHOICE_TYPES: readonly (string | undefined)[] = [undefined, "choice", "single", "multiple", "true-false"];

/** A row's cells by role. Undefined where the table, or this record, does not have the role. */
type CellsOf = (role: Role) => Cell[] | undefined;

export function readTable(given: Table, source: SourceFile): ParsedItem[] {
  const table = given.rows.length > 1 ? withChoiceRowsJoined(given) : given;
  const { options, notes } = source;
  const byRole = new Map<Role | undefined, number[]>();
  table.columns.forEach(({ role }, column) => byRole.set(role, [...(byRole.get(role) ?? []), column]));
  const cellsIn =
    (row: TableRow): CellsOf =>
    (role) => {
      const cells = byRole
        .get(role)
        ?.map((column) => row.cells[column])
        .filter((cell) => cell !== null);
      return cells?.length ? cells.map((cell) => cell ?? "") : undefined;
    };
  noteUnknownColumns(table, byRole.has("type") || CHOICE_ROLES.some((role) => byRole.has(role)), notes);

  const choices = choicesOfRows(table);
  const rows = table.rows.map((row, place): ChoiceRow => ({ row, choices: choices[place]! }));
  const hasChoices = ({ row, choices }: ChoiceRow) =>
    !row.fault && choices.some(Boolean) && CHOICE_TYPES.includes(typeOf(textOf(cellsIn(row)("type")?.[0])));
  const marking = settleMarking(table, rows.filter(hasChoices), options.answerAs, notes);
  const typed = isOwnTable(table) ? [] : rows.filter(({ choices }) => !choices.some(Boolean));
  const habits = habitsOf(typed.map(({ row }) => textOf(cellsIn(row)("answer")?.[0])));
  const expectsChoices = rows.some(hasChoices) && marking !== "accepted";

  return rows.map((choiceRow) => {
    const cellsOf = cellsIn(choiceRow.row);
    const [id, extras] = (["id", "extras"] as const).map((role) => textOf(cellsOf(role)?.[0]) || undefined);
    return toParsedItem(source, { place: choiceRow.row.place, id, extras }, () => {
      if (choiceRow.row.fault) throw new InvalidQuestion(choiceRow.row.fault);
      const text = textOf(cellsOf("question")?.[0]);
      if (text === "") throw new InvalidQuestion("the question's text is empty.");
      // Answers that no cells can spell are in the extras.
      const isSpelt = extras === undefined || textOf(cellsOf("answer")?.[0]) !== "" || choiceRow.choices.some(Boolean);
      return {
        text,
        ...readTraits(cellsOf),
        ...(isSpelt
          ? readAnswering(text, choiceRow, cellsOf, marking, { ...habits, expectsChoices })
          : { type: textOf(cellsOf("type")?.[0]) }),
      };
    });
  });
}

/** Unknown columns are passed over with a warning, unless they might be the choices that the table seems to lack. */
function noteUnknownColumns(table: Table, hasChoicesOrTypes: boolean, notes: Problem[]): void {
  const unknown = table.columns.flatMap(({ role, heading }, column) =>
    role === undefined && table.rows.some((row) => textOf(row.cells[column]) !== "")
      ? [heading || `column ${column + 1}`]
      : [],
  );
  if (unknown.length > 1 && !hasChoicesOrTypes) {
    throw unclearColumns(
      table.place,
      `${quoteList(unknown)} may be choices, or something else`,
      table.columns,
      table.rows,
    );
  }
  if (unknown.length === 0) return;
  const what = phrase`nothing was read from ${quoteList(unknown, 20)}.${setOption("columns", { goal: "To give a column a role" })}`;
  notes.push(
    warningAt(table.place, "ignored", what, { option: "columns", columns: describeColumns(table.columns, table.rows) }),
  );
}

function choicesOfRows(table: Table): string[][] {
  const { columns, rows } = table;
  const sources = columns.flatMap((column, place) =>
    CHOICE_ROLES.includes(column.role) ? [{ ...column, place }] : [],
  );
  const lists = sources.map(({ role, heading, place }) => {
    const cells = rows.map((row) => row.cells[place]);
    const holdsMany =
      role === "choices" || role === "answers" || (role === "wrong" && sources.length === 1 && /s$/i.test(heading));
    return holdsMany ? splitColumn(cells) : cells.map((cell) => [cell ?? ""].flat().map((text) => text.trim()));
  });
  // Headings that count their choices, such as a, b, c, give the order whatever the order of the columns.
  const counters = sources.map(({ heading }) => /^(.*?)([a-z]|\d+)\W*$/i.exec(heading.slice(-40)));
  const isCounted = counters.every((counter) => counter && counter[1] === counters[0]![1]);
  const order = [...sources.keys()];
  if (isCounted) order.sort((a, b) => counters[a]![2]!.localeCompare(counters[b]![2]!, "en", { numeric: true }));
  const choices = rows.map((_, row) => order.flatMap((source) => lists[source]![row]!));
  return isOwnTable(table)
    ? choices
    : withoutLabels(
        choices,
        rows.some(({ marked }) => marked),
      );
}

/** An empty cell clears its field; a missing column leaves the field unmentioned. */
function readTraits(cellsOf: CellsOf): QuestionFields {
  function read<T>(role: Role, ifEmpty: T, parse: (text: string) => T): T | undefined {
    const cells = cellsOf(role);
    return cells && (textOf(cells[0]) === "" ? ifEmpty : parse(textOf(cells[0])));
  }
  const list = (role: Role, separator: RegExp) =>
    cellsOf(role)?.flatMap((cell) => (Array.isArray(cell) ? cell : splitAt(textOf(cell), separator)));
  return {
    topic: read("topic", null, (text) => text.replace(/\s+/g, " ")),
    tags: list("tags", /[,;|\n]/),
    difficulty: read("difficulty", null, readDifficulty),
    points: read("points", 1, (text) => readNumber("the number of points", text)),
    feedback: read("feedback", null, (text) => text),
    images: list("image", /[|\n]/)?.map((name) => ({ name })),
    shuffleChoices: read("shuffle", null, (text) => readFlag("shuffle", text)),
    retired: read("retired", false, (text) => readFlag("retired", text)),
  };
}

function readAnswering(
  text: string,
  row: ChoiceRow,
  cellsOf: CellsOf,
  marking: Marking,
  { expectsChoices, ...habits }: Habits & { expectsChoices: boolean },
): QuestionFields {
  const named = textOf(cellsOf("type")?.[0]);
  const type = named === "" ? undefined : typeOf(named);
  if (named !== "" && !type)
    throw new InvalidQuestion(`the type is ${quote(named)}, but must be one of ${QUESTION_TYPES.join(", ")}.`);

  const cells = row.choices.filter(Boolean);
  if (cells.length > 0 && marking !== "accepted" && CHOICE_TYPES.includes(type)) {
    const choices = withFixed(marking(row), row.choices, textOf(cellsOf("fixed")?.[0]));
    return { type: type === undefined || type === "choice" ? typeOfChoices(choices) : type, choices };
  }
  const key = [...(cellsOf("accepted") ?? []), ...(cellsOf("answer") ?? [])].find((cell) => textOf(cell) !== "");
  const open = { text, key, cells, habits, tolerance: textOf(cellsOf("tolerance")?.[0]) };
  if (type === "choice" || (type === undefined && expectsChoices && /^[a-h\d]$/i.test(textOf(key)))) {
    throw new InvalidQuestion(
      `the answer is ${quote(textOf(key))}, but the question has no choices. If it needs none, name its type in a column "type".`,
    );
  }
  const openType = type ?? (cells.length > 0 ? "short-answer" : typeOfOpenRow(open));
  return { type: openType, ...readOpenRow(openType, open) };
}

export function typeOfChoices(choices: readonly Choice[]): QuestionType {
  if (choices.filter(({ correct }) => correct).length > 1) return "multiple";
  const truths = choices.map(({ text }) => (text.length > 1 ? truthOf(text) : undefined));
  return choices.length === 2 && truths.includes(true) && truths.includes(false) ? "true-false" : "single";
}

/** The column "fixed" lists the letters of the choices that keep their place, or says "none". */
function withFixed(choices: Choice[], cells: readonly string[], fixed: string): Choice[] {
  if (fixed === "") return choices;
  const letters = /^none$/i.test(fixed) ? [] : Array.from(fixed.toUpperCase().replace(/[\s,;|]/g, ""));
  const texts = letters.map((letter) => cells.find((_, place) => choiceLabel(place) === letter));
  if (!texts.every(Boolean))
    throw new InvalidQuestion(`fixed is ${quote(fixed)}, but must be letters of the choices, or "none".`);
  return choices.map((choice) => ({
    ...choice,
    fixed: texts.some((text) => text === choice.text || text === `*${choice.text}`),
  }));
}
