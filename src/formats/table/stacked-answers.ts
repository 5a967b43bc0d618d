// Some tables give a question several rows, and write its answers or its choices below each other in one column.
import { warningAt } from "../conversion/reading.js";
import { shareOf } from "./column-profile.js";
import { cellText, isQuizmintTable, type Table, type TableRow } from "./table.js";

/** If fewer rows than this lack a question, its text was probably forgotten. */
const MIN_SHARE_OF_ROWS = 0.2;
const MIN_ROWS = 2;

/** The columns that may run on below a question: its right and its wrong answers, or its only column of choices. */
function findStackedColumns({ columns }: Table): number[] {
  const withRole = (pattern: RegExp) => [...columns.keys()].filter((n) => pattern.test(columns[n]!.role ?? ""));
  const [right, wrong, choices] = [withRole(/^answer$/), withRole(/^wrong$/), withRole(/^(?:choices?|answers)$/)];
  if (wrong.length === 0) return choices.length === 1 ? choices : [];
  return right.length === 1 && wrong.length === 1 && choices.length === 0 ? [...right, ...wrong] : [];
}

/** Merges the rows of such a table into one row for each question. Any other table is returned unchanged. */
export function mergeStackedAnswers(table: Table): Table {
  const { columns, rows } = table;
  const stacked = findStackedColumns(table);
  if (stacked.length === 0 || table.headerRow === undefined || isQuizmintTable(table)) return table;
  // A row with anything else in it, such as a picture or an id, may be a question of its own.
  const continues = ({ cells }: TableRow) =>
    columns.every(
      ({ role, isAdded }, n) => stacked.includes(n) || (isAdded && role === "topic") || !cellText(cells[n]),
    );
  const below = rows.slice(1).filter(continues);
  if (below.length < Math.max(MIN_ROWS, MIN_SHARE_OF_ROWS * rows.length)) return table;
  // Rows that all have both a right and a wrong answer are whole questions that lack their text.
  const isWhole = ({ cells }: TableRow) => stacked.every((column) => cellText(cells[column]) !== "");
  if (stacked.length > 1 && shareOf(below, isWhole) > 0.5) return table;

  const merged: TableRow[] = [];
  for (const row of rows) {
    if (merged.length === 0 || !continues(row))
      merged.push({ ...row, cells: columns.map((_, n) => (stacked.includes(n) ? [] : (row.cells[n] ?? ""))) });
    const current = merged.at(-1)!;
    for (const column of stacked) {
      const text = cellText(row.cells[column]);
      if (text !== "") (current.cells[column] as string[]).push(text);
    }
    current.error ??= row.error;
  }
  const message = "the answers in a row without a question, such as this one, were added to the question above it.";
  return {
    ...table,
    columns: columns.map((column, n) =>
      stacked.includes(n) && column.role === "choice" ? { ...column, role: "choices" } : column,
    ),
    rows: merged,
    notes: [...(table.notes ?? []), warningAt(below[0]!.place, "assumed", message)],
  };
}
