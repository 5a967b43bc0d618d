// A table of responses: a code in each row, and its answers as one run of letters or in a column each.
import { UnreadableFile, type FileLocation } from "./conversion/reading.js";
import { withoutGuard } from "./csv/write.js";
import { textOf, type TableRow } from "./table/table.js";
import { fold, roleOfHeading } from "./table/vocabulary.js";

export interface ResponseRow {
  place: FileLocation;
  code: string;
  /** From a column of that name, as in the sheets that we write. */
  candidate: string | undefined;
  /** In the order of the paper, with "" for none. */
  answers: string[];
  /** Set if they came as one run, whose length must then be the paper's. */
  isRun: boolean;
  fault?: string;
}

const CODE = /^(?:(?:paper|exam|questionnaire|test)?code|codigo|codice|kennung)$/;
const NUMBERED = /^(?:q|a|p|f|question|answer|pregunta|frage|domanda|pergunta)?0*([1-9]\d{0,2})$/;

/** "AB-(AC)D": a letter for each question, - for none, and several in brackets. */
export function splitRun(run: string): string[] {
  return run.match(/\([^()]*\)|[^\s,;|]/g) ?? [];
}

/** The rows that hold any answer. Those without are of candidates who were absent, or are not yet filled in. */
export function readResponseSheet(file: string, rows: readonly TableRow[]): ResponseRow[] {
  const header = rows.slice(0, 30).findIndex(({ cells }) => cells.some((cell) => CODE.test(fold(textOf(cell)))));
  const headings = rows[header]?.cells.map(textOf) ?? [];
  const codeColumn = Math.max(
    0,
    headings.findIndex((heading) => CODE.test(fold(heading))),
  );
  const runColumn = headings.findIndex(
    (heading) => /^answers?$/.test(roleOfHeading(heading) ?? "") || /^responses?$/.test(fold(heading)),
  );
  const candidateColumn = headings.findIndex((heading) => fold(heading) === "candidate");
  const numbers = headings.map((heading) => Number(NUMBERED.exec(fold(heading))?.[1] ?? 0));
  if (header !== -1 && runColumn === -1 && !numbers.includes(1)) {
    throw new UnreadableFile(
      rows[header]!.place,
      "unclear-columns",
      'there is no column "answers", and no columns Q1, Q2, ….',
    );
  }
  const repeated = numbers.find((number, column) => number > 0 && numbers.indexOf(number) < column);
  if (repeated)
    throw new UnreadableFile(rows[header]!.place, "unclear-columns", `two columns are headed as question ${repeated}.`);
  if (rows.length === 0) throw new UnreadableFile({ file }, "unreadable", "the file is empty.");

  return rows.slice(header + 1).flatMap(({ place, cells: raw, fault }) => {
    const cells = raw.map((cell) => withoutGuard(textOf(cell)));
    const isRunAlone = header === -1 && cells.findLastIndex(Boolean) === 1;
    const run = (isRunAlone ? cells[1] : cells[runColumn]) ?? "";
    const inColumns =
      header === -1
        ? cells.slice(isRunAlone ? cells.length : 1)
        : Array.from({ length: Math.max(...numbers) }, (_, at) => cells[numbers.indexOf(at + 1)] ?? "");
    const hasColumns = inColumns.some(Boolean);
    if (run === "" && !hasColumns) return [];
    const isShifted = header !== -1 && cells.slice(headings.length).some(Boolean);
    const doubt = isShifted
      ? "the row has more cells than the header."
      : run !== "" && hasColumns
        ? "the row has answers both in one cell and in columns."
        : undefined;
    return {
      place,
      code: cells[codeColumn] ?? "",
      candidate: cells[candidateColumn]?.normalize(),
      answers: hasColumns ? inColumns : splitRun(run),
      isRun: !hasColumns,
      fault: fault ?? doubt,
    };
  });
}
