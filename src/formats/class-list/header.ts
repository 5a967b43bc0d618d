// Finds the row of a class list that has the names of its columns.
import { countFilled, isCode, isEmail, isWords, looksLikeId, mostly, valuesOf, type ListRow } from "./cells.js";
import { countHeadings, identifiesStudent, readHeading } from "./headings.js";

const MAX_TITLE_ROWS = 30;
const SAMPLE_ROWS = 200;

function scoreAsHeader(row: ListRow, below: readonly ListRow[]): number {
  const count = countHeadings(row.cells);
  if (count !== 1) return count;
  // A single known word may be part of somebody's name.
  const column = row.cells.findIndex((cell) => identifiesStudent(readHeading(cell)));
  const word = row.cells[column]!;
  const isRepeated = below.some(({ cells }) => cells[column] === word && cells.join() !== row.cells.join());
  const isShortName = /^[a-z]{1,3}$/i.test(word) && !/^(?:id|nom)$/i.test(word);
  const isLabel = 2 * countFilled(row) < 1 + Math.min(...below.map(countFilled)) && below.length > 0;
  return isRepeated || isShortName || isLabel || row.cells.some(looksLikeId) ? 0 : 1;
}

/** In any language, a header has words above the columns that hold numbers or emails. */
function findByContent(rows: readonly ListRow[]): number {
  const width = Math.max(...rows.map(({ cells }) => cells.length));
  const isData = (cell: string) => isCode(cell) || isEmail(cell);
  const dataColumns = Array.from({ length: width }, (_, column) => column).filter((column) =>
    mostly(rows.slice(1), ({ cells }) => isData(cells[column] ?? "")),
  );
  const firstData = rows.findIndex(
    (row) => countFilled(row) > 1 && dataColumns.some((column) => isData(row.cells[column] ?? "")),
  );
  const above = rows[firstData - 1];
  const isHeader = above && countFilled(above) > 1 && dataColumns.some((column) => isWords(above.cells[column] ?? ""));
  return isHeader && firstData <= MAX_TITLE_ROWS ? firstData - 1 : -1;
}

/** Returns the header's position among the rows, or -1. */
export function findHeader(allRows: readonly ListRow[]): number {
  const rows = allRows.slice(0, SAMPLE_ROWS);
  const scores = rows.slice(0, MAX_TITLE_ROWS).map((row, at) => scoreAsHeader(row, rows.slice(at + 1)));
  const best = Math.max(0, ...scores);
  return best > 0 ? scores.indexOf(best) : findByContent(rows);
}

/** Joins a header of two rows, such as "Name" above "First" and "Last". The lower row has the higher score. */
export function readHeadings(rows: readonly ListRow[], position: number): string[] {
  const [above, header] = [rows[position - 1], rows[position]];
  const body = rows.slice(position + 1, position + SAMPLE_ROWS);
  const width = Math.max(header?.cells.length ?? 0, ...body.map(({ cells }) => cells.findLastIndex(Boolean) + 1));
  const upper = above && countHeadings(above.cells) > 0 ? above.cells : [];
  return Array.from(
    { length: width },
    (_, column) => header?.cells[column] || (valuesOf(body, column).length > 0 && upper[column]) || "",
  );
}
