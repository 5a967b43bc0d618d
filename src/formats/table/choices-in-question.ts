// Some tables have no columns for the choices, because the choices are typed below the question in the same cell.
import type { SourceFile } from "../conversion/reading.js";
import { shareOf } from "./column-profile.js";
import { cellText, type Table } from "./table.js";

const NUMBER = /^\d{1,6}(?:[.)]\s+|、\s*)/;
const SAMPLE_SIZE = 50;

/** Moves such choices to a column of their own, if most of the table's questions have them. */
export function withChoicesFromQuestions(table: Table, { splitChoicesFromText }: SourceFile): Table {
  const { columns, rows } = table;
  const column = columns.findIndex(({ role }) => role === "question");
  if (column === -1 || columns.some(({ role }) => /^(?:choices?|wrong|answers|extras)$/.test(role ?? ""))) return table;
  const split = (row: Table["rows"][number]) => splitChoicesFromText(cellText(row.cells[column]));
  const sample = rows.slice(0, SAMPLE_SIZE);
  if (sample.filter(split).length < sample.length / 2) return table;
  const isNumbered = shareOf(rows, ({ cells }) => NUMBER.test(cellText(cells[column]))) >= 0.9;
  return {
    ...table,
    columns: [...columns, { heading: "choices in the question", role: "choices" }],
    rows: rows.map((row) => {
      const { stem, choices } = split(row) ?? { stem: cellText(row.cells[column]), choices: [] };
      const cells = columns.map((_, position) => row.cells[position] ?? null);
      cells[column] = isNumbered ? stem.replace(NUMBER, "") : stem;
      return { ...row, cells: [...cells, choices] };
    }),
  };
}
