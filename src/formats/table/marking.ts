// Settles, for a whole table, how its rows give their right choices.
import { phrase, setOption, type MessagePart } from "../../messages.js";
import { refersToOtherChoices } from "../../questions/choice-order.js";
import type { Choice } from "../../questions/question.js";
import { quote } from "../../wording.js";
import type { KeyStyle } from "../conversion/read-options.js";
import { InvalidQuestion, UnreadableFile, warningAt, type Problem } from "../conversion/reading.js";
import { describeColumns, type Table } from "./columns.js";
import {
  mayBeFurtherChoices,
  mixesLettersAndTexts,
  POINTER_STYLES,
  possibleStyles,
  resolveKey,
  type KeyedRow,
  type PointerStyle,
} from "./key.js";
import { textOf, type TableRow } from "./table.js";
import { fold, truthOf } from "./vocabulary.js";

export interface ChoiceRow {
  row: TableRow;
  choices: string[];
}

/** Gives a row's choices with the right ones marked. "accepted": they are no choices, but all right answers. */
export type Marking = ((row: ChoiceRow) => Choice[]) | "accepted";

/** Enough to tell a column's style by. Every row must still make sense in that style. */
const SAMPLE_ROWS = 5000;

const FEW_ROWS = 5;
const STAR = /^\*\s*(?=[^*]+$)|(?<=^[^*]+?)\s*\*$/;
const isStarred = (choice: string) => choice.includes("*") && choice.length < 2000 && STAR.test(choice);

export const KEY_MEANINGS: Record<KeyStyle, string> = {
  letter: "a letter",
  "from-0": "a number that counts from 0",
  "from-1": "a number that counts from 1",
  text: "the text of a choice",
  separate: "a further choice",
  star: "a * marks it",
  first: "the first choice is always right",
  accepted: "every answer listed is right",
};

function unclearKey(table: Table, reason: string, candidates: KeyStyle[], orElse: MessagePart = ""): UnreadableFile {
  const offers = candidates.map((style) => `${style} (${KEY_MEANINGS[style]})`).join(" or ");
  return new UnreadableFile(
    table.place,
    "unclear-key",
    phrase`${reason}.${setOption("answerAs", { value: offers })}${orElse}`,
    {
      option: "answerAs",
      candidates,
      columns: describeColumns(table.columns, table.rows),
    },
  );
}

function marked(choices: readonly string[], right: readonly number[]): Choice[] {
  return choices.map((text, place) => ({ text, correct: right.includes(place) })).filter(({ text }) => text !== "");
}

function byStar({ choices }: ChoiceRow): Choice[] {
  const right = choices.flatMap((choice, place) => (isStarred(choice) ? [place] : []));
  if (right.length === 0) throw new InvalidQuestion("no choice is marked as the right one.");
  return marked(
    choices.map((choice, place) => (right.includes(place) ? choice.replace(STAR, "") : choice)),
    right,
  );
}

function byFirst({ choices }: ChoiceRow): Choice[] {
  if (choices[0] === "") throw new InvalidQuestion("the first choice should be the right one, but it is empty.");
  return marked(choices, [0]);
}

/** Right and wrong answers come in separate columns and have no order, so they get one that gives nothing away. */
function bySeparateColumns(keyColumns: readonly number[]): Marking {
  const rank = (choice: Choice) => (refersToOtherChoices(choice) ? 2 : Number(truthOf(choice.text) === false));
  const alphabet = new Intl.Collator("en", { numeric: true });
  return ({ row, choices }) => {
    const right = keyColumns
      .flatMap((column) => row.cells[column] ?? [])
      .map((text) => text.trim())
      .filter(Boolean);
    if (right.length === 0) throw new InvalidQuestion("the right answer is missing.");
    return marked([...right, ...choices], [...right.keys()]).sort(
      (a, b) => rank(a) - rank(b) || alphabet.compare(a.text, b.text),
    );
  };
}

export function settleMarking(
  table: Table,
  rows: readonly ChoiceRow[],
  chosen: KeyStyle | undefined,
  notes: Problem[],
): Marking {
  const hasRole = (role: string) => table.columns.some((column) => column.role === role);
  const keyColumns = table.columns.flatMap(({ role }, column) =>
    role === "answer" && rows.some(({ row }) => textOf(row.cells[column]) !== "") ? [column] : [],
  );
  if (chosen === "first") return byFirst;
  if (chosen === "star") return byStar;
  if (chosen === "accepted") return chosen;
  if (keyColumns.length > 0) {
    if (chosen === "separate" || (chosen === undefined && hasRole("wrong"))) return bySeparateColumns(keyColumns);
    return byKeyColumns(table, rows, keyColumns, chosen, notes);
  }

  const share = (test: (row: ChoiceRow) => boolean) => rows.filter(test).length / rows.length;
  if (rows.length === 0 || share(({ row }) => row.marked !== undefined) > 0)
    return ({ row, choices }) => marked(choices, row.marked ?? []);
  if (share(({ choices }) => choices.some(isStarred)) > 0.5) {
    const what = "a * was taken to mark the right choice. With so few rows, check that it is no part of a choice.";
    if (rows.length < FEW_ROWS) notes.push(warningAt(table.place, "assumed", what, { option: "answerAs" }));
    return byStar;
  }
  // A list of answers that often has a single entry is no list of choices.
  if (hasRole("answers") && share(({ choices }) => choices.filter(Boolean).length === 1) >= 0.1) return "accepted";
  const candidates: KeyStyle[] = hasRole("answers") ? ["first", "accepted"] : ["first"];
  throw unclearKey(
    table,
    "nothing says which choice is right",
    candidates,
    setOption("columns", { goal: "If the key is in a column, such as the seventh", value: "7:answer" }),
  );
}

function byKeyColumns(
  table: Table,
  rows: readonly ChoiceRow[],
  keyColumns: number[],
  chosen: KeyStyle | undefined,
  notes: Problem[],
): Marking {
  const headings = table.columns.flatMap(({ role, heading }) => (role === "choice" ? [fold(heading)] : []));
  const keyed = ({ row, choices }: ChoiceRow, column: number): KeyedRow => ({
    key: row.cells[column],
    choices,
    headings,
  });
  const nameOf = (column: number) => quote(table.columns[column]!.heading || `column ${column + 1}`);
  const forced = POINTER_STYLES.find((style) => style === chosen);
  const sample = rows.filter((_, place) => place % Math.ceil(rows.length / SAMPLE_ROWS) === 0 || place < SAMPLE_ROWS);
  const keysIn = (column: number) => sample.map((row) => keyed(row, column)).filter(({ key }) => textOf(key) !== "");
  const findings = keyColumns.map((column) => {
    const styles = possibleStyles(keysIn(column));
    return { column, styles: forced && (keyColumns.length === 1 || styles.includes(forced)) ? [forced] : styles };
  });
  const [only] = findings.length === 1 && !forced ? findings : [];
  if (only && mayBeFurtherChoices(keysIn(only.column), only.styles)) {
    throw unclearKey(table, `the numbers in ${nameOf(only.column)} may count the choices, or be answers themselves`, [
      ...only.styles,
      "separate",
    ]);
  }
  const settled = findings
    .filter(({ styles }) => styles.length === 1)
    .map(({ column, styles }): [number, PointerStyle] => [column, styles[0]!]);

  if (settled.length === 0) {
    const { column, styles } = findings.find((finding) => finding.styles.length > 1) ?? findings[0]!;
    if (styles.length > 1)
      throw unclearKey(table, `the keys in ${nameOf(column)} can be read in ways that give different answers`, styles);
    const keys = rows.map(({ row }) => textOf(row.cells[column])).filter(Boolean);
    if (keys.every((key) => /^[a-z]$/i.test(key))) settled.push([column, "letter"]);
    else if (new Set(keys.filter((key) => key.length > 3)).size >= Math.max(3, 0.6 * keys.length)) {
      notes.push(
        warningAt(
          table.place,
          "assumed",
          `${nameOf(column)} never repeats a choice, so it was taken as one more choice, the right one.`,
          { option: "answerAs" },
        ),
      );
      return bySeparateColumns([column]);
    } else {
      const reason = `the keys in ${nameOf(column)}, such as ${quote(keys[0]!)}, point at none of the choices`;
      throw unclearKey(table, reason, ["separate"], ", or correct the keys");
    }
  }

  const mixed = forced ? [] : keyColumns.filter((column) => mixesLettersAndTexts(keysIn(column)));
  return (choiceRow) => {
    const filled = settled.filter(([column]) => textOf(choiceRow.row.cells[column]) !== "");
    if (filled.length === 0) throw new InvalidQuestion("the answer is missing.");
    const keys = filled.map(([column, style]) => resolveKey(keyed(choiceRow, column), style, mixed.includes(column)));
    const differing = keys.findIndex((key) => key.join() !== keys[0]!.join());
    if (differing !== -1)
      throw new InvalidQuestion(
        `${nameOf(filled[0]![0])} and ${nameOf(filled[differing]![0])} give different answers.`,
      );
    return marked(choiceRow.choices, keys[0]!);
  };
}
