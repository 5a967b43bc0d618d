// A table may give each choice a row of its own, with a yes or a no beside it.
import type { Table } from "./columns.js";
import { textOf, type TableRow } from "./table.js";
import { flagOf } from "./vocabulary.js";

/** The same table with one row for each question, if it has one for each choice. */
export function withChoiceRowsJoined(table: Table): Table {
  const { columns, rows } = table;
  const question = columns.findIndex(({ role }) => role === "question");
  const answering = columns.flatMap(({ role }, column) =>
    role === "answer" || role === "choice" || role === "answers" ? [column] : [],
  );
  const isFlag = (column: number) =>
    rows.every(({ cells }) => textOf(cells[column]) === "" || flagOf(textOf(cells[column])) !== undefined);
  const flag =
    answering.length === 2
      ? answering.findLast((column) => columns[column]!.role === "answer" && isFlag(column))
      : undefined;
  const text = answering.find((column) => column !== flag)!;
  const goesOn = (row: TableRow, first: TableRow | undefined) =>
    first !== undefined && ["", textOf(first.cells[question])].includes(textOf(row.cells[question]));
  if (flag === undefined || !goesOn(rows[1]!, rows[0]) || rows.some(({ cells }) => Array.isArray(cells[text])))
    return table;

  const joined: (TableRow & { marked: number[] })[] = [];
  for (const row of rows) {
    if (!goesOn(row, joined.at(-1)))
      joined.push({
        ...row,
        cells: columns.map((_, column) => (column === text ? [] : (row.cells[column] ?? ""))),
        marked: [],
      });
    const last = joined.at(-1)!;
    const place = (last.cells[text] as string[]).push(textOf(row.cells[text])) - 1;
    if (flagOf(textOf(row.cells[flag]))) last.marked.push(place);
    last.fault ??= row.fault;
  }
  const roles = new Map([
    [flag, "skip" as const],
    [text, "choices" as const],
  ]);
  return {
    ...table,
    columns: columns.map((column, place) => ({ ...column, role: roles.get(place) ?? column.role })),
    rows: joined,
  };
}
