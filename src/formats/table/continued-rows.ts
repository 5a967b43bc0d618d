// An exam that was pasted into a sheet has its choices in the rows below each question, in the question's column.
import { shareOf } from "./column-profile.js";
import { cellText, type TableRow } from "./table.js";

const SAMPLE_ROWS = 100;
const MIN_SHARE_OF_ROWS = 1 / 3;

/** The column of a row's only cell, if that cell starts with the label of a choice. Otherwise -1. */
function findLoneChoiceCell({ cells }: TableRow): number {
  const column = cells.findIndex((cell) => cellText(cell) !== "");
  const isAlone = column === cells.findLastIndex((cell) => cellText(cell) !== "");
  return isAlone && /^\*?[(（]?[a-h][.)）．、]/i.test(cellText(cells[column])) ? column : -1;
}

/** Moves such choices into the cell of their question, if the table has many of them. */
export function joinContinuedRows(rows: TableRow[]): TableRow[] {
  if (shareOf(rows.slice(0, SAMPLE_ROWS), (row) => findLoneChoiceCell(row) !== -1) < MIN_SHARE_OF_ROWS) return rows;
  const joined: TableRow[] = [];
  for (const row of rows) {
    const [column, question] = [findLoneChoiceCell(row), joined.at(-1)];
    const above = question?.cells[column];
    if (question && typeof above === "string" && above !== "")
      question.cells[column] = `${above}\n${cellText(row.cells[column])}`;
    else joined.push({ ...row, cells: [...row.cells] });
  }
  return joined;
}
