// Some tables have one row for each choice, with a yes or a no beside it that says whether the choice is right.
import { cellText, type Table, type TableRow } from "./table.js";
import { parseYesNo } from "./vocabulary.js";

const readVerdict = (text: string) => /^[✓✔✅*]\ufe0f?$/u.test(text) || parseYesNo(text);

/** Merges the rows of such a table into one row for each question. Any other table is returned unchanged. */
export function mergeChoiceRows(table: Table): Table {
  const { columns, rows } = table;
  const questionColumn = columns.findIndex(({ role }) => role === "question");
  const answerColumns = columns.flatMap(({ role }, column) =>
    /^(?:answers?|choices?)$/.test(role ?? "") ? [column] : [],
  );
  const isYesNoColumn = (column: number) =>
    rows.every(({ cells }) => cellText(cells[column]) === "" || readVerdict(cellText(cells[column])) !== undefined);
  const flagColumn =
    answerColumns.length === 2
      ? answerColumns.findLast((column) => columns[column]!.role === "answer" && isYesNoColumn(column))
      : undefined;
  const textColumn = answerColumns.find((column) => column !== flagColumn)!;
  const continuesQuestion = (row: TableRow, first: TableRow | undefined) =>
    first !== undefined && ["", cellText(first.cells[questionColumn])].includes(cellText(row.cells[questionColumn]));
  if (
    flagColumn === undefined ||
    !continuesQuestion(rows[1]!, rows[0]) ||
    rows.some(({ cells }) => Array.isArray(cells[textColumn]))
  )
    return table;

  const merged: (TableRow & { correctPositions: number[] })[] = [];
  for (const row of rows) {
    if (!continuesQuestion(row, merged.at(-1)))
      merged.push({
        ...row,
        cells: columns.map((_, column) => (column === textColumn ? [] : (row.cells[column] ?? ""))),
        correctPositions: [],
      });
    const current = merged.at(-1)!;
    const position = (current.cells[textColumn] as string[]).push(cellText(row.cells[textColumn])) - 1;
    if (readVerdict(cellText(row.cells[flagColumn]))) current.correctPositions.push(position);
    current.error ??= row.error;
  }
  const newRoles = new Map([
    [flagColumn, "skip" as const],
    [textColumn, "choices" as const],
  ]);
  return {
    ...table,
    columns: columns.map((column, position) => ({ ...column, role: newRoles.get(position) ?? column.role })),
    rows: merged,
  };
}
