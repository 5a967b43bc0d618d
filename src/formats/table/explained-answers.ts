// One column may be the answer of the questions without choices, and explain the key of the questions with choices.
import { quote } from "../../wording.js";
import { warningAt } from "../conversion/reading.js";
import { sampleRows, shareOf } from "./column-profile.js";
import { normalizeForComparison } from "./key.js";
import { cellText, type Table, type TableRow } from "./table.js";

const MIN_EXPLANATION_LENGTH = 16;

/** Moves such explanations to a column of feedback. The table must have another column for the key. */
export function withExplanationsAsFeedback(table: Table): Table {
  const { columns, rows } = table;
  const withRole = (pattern: RegExp) => [...columns.keys()].filter((n) => pattern.test(columns[n]!.role ?? ""));
  const [answers, choices] = [withRole(/^answer$/), withRole(/^(?:choices?|answers)$/)];
  if (answers.length < 2 || withRole(/^(?:wrong|feedback|extras)$/).length > 0) return table;
  const choicesOf = ({ cells }: TableRow) => choices.map((column) => cellText(cells[column])).join("");
  const sample = sampleRows(rows.filter(choicesOf));
  const explaining = answers.filter((column) => {
    const filled = sample.filter(({ cells }) => cellText(cells[column]) !== "");
    const explains = (row: TableRow) => {
      const text = normalizeForComparison(cellText(row.cells[column]));
      const isKey = normalizeForComparison(choicesOf(row)).includes(text.replace(/^\(?[a-z][.):] /, "").split("|")[0]!);
      return text.length >= MIN_EXPLANATION_LENGTH && !isKey;
    };
    return shareOf(filled, explains) >= 0.8;
  });
  if (explaining.length !== 1) return table;
  const column = explaining[0]!;
  const name = quote(columns[column]!.heading || `column ${column + 1}`);
  const message = `for the questions with choices, ${name} was read as the feedback, because it names none of their choices.`;
  return {
    ...table,
    notes: [...(table.notes ?? []), warningAt(table.place, "assumed", message)],
    columns: [...columns, { heading: "explanation", role: "feedback", isAdded: true }],
    rows: rows.map((row) => {
      const cells = columns.map((_, position) => row.cells[position] ?? null);
      return { ...row, cells: choicesOf(row) ? [...cells.with(column, ""), cells[column] ?? null] : [...cells, null] };
    }),
  };
}
