// Reads a class list from a file or from pasted text. Nothing here needs the database, so it can run in a worker thread.
import { LIMITS } from "../../limits.js";
import { phrase, setOption } from "../../messages.js";
import { quote, quoteList } from "../../wording.js";
import type { Upload } from "../../workers.js";
import { problemAt, UnreadableFile, warningAt, type Problem } from "../conversion/reading.js";
import { limitRows, openIfWorkbook, rowLimitError, toInvalidFileError } from "../rows/read.js";
import { createRowCheck, type RowCheck } from "../table/row-limit.js";
import type { TableRow } from "../table/table.js";
import type { Workbook } from "../xlsx/open.js";
import type { Worksheet } from "../xlsx/sheets.js";
import { toListRows } from "./cells.js";
import { decodeClassList } from "./decode.js";
import { countHeadings } from "./headings.js";
import type { ClassList, ClassListOptions } from "./schema.js";
import { splitClassList } from "./split.js";
import { readListTable } from "./table.js";

export type ClassListUpload = Upload & { options?: ClassListOptions };

const MAX_SHEETS = 100;

function readWithinLimit(file: string, tableRows: readonly TableRow[], options: ClassListOptions, isPasted = false) {
  const rows = toListRows(tableRows);
  if (rows.length === 0) throw new UnreadableFile({ file }, "unreadable", "the list is empty.");
  const list = readListTable({ file, sheet: rows[0]!.place.sheet }, rows, options, isPasted);
  const limit = LIMITS.questionnairesPerRequest;
  const excess = list.candidates.length - limit;
  if (excess > 0) throw rowLimitError(rows.at(-excess)!.place, limit, "candidate");
  return list;
}

function createLimitCheck(file: string): RowCheck {
  const limit = LIMITS.questionnairesPerRequest;
  const checkCandidates = createRowCheck<TableRow>(limit, (rows) => readWithinLimit(file, rows, {}).candidates.length);
  const checkLength = limitRows(2 * limit, "row");
  return (rows) => {
    checkCandidates(rows);
    checkLength(rows);
  };
}

function readSheets(file: string, workbook: Workbook): Worksheet[] {
  const sheets: Worksheet[] = [];
  const checkLimit = createLimitCheck(file);
  for (const sheet of workbook.readSheets(({ rows }) => checkLimit(rows)))
    if (sheets.push(sheet) > MAX_SHEETS) throw rowLimitError({ file }, MAX_SHEETS, "sheet");
  return sheets;
}

function chooseSheet(file: string, sheets: readonly Worksheet[], chosen: string | undefined, problems: Problem[]) {
  const names = sheets.map(({ name }) => name);
  const details = { option: "sheet", candidates: names };
  if (chosen !== undefined) {
    if (names.includes(chosen)) return sheets[names.indexOf(chosen)];
    const message = phrase`the option ${{ field: "sheet" }} must be one of ${quoteList(names, 20)}.`;
    throw new UnreadableFile({ file }, "unreadable", message, details);
  }
  const headed = sheets.filter(({ rows }) =>
    toListRows(rows.slice(0, 30)).some(({ cells }) => countHeadings(cells) > 0),
  );
  const sheet = headed[0] ?? sheets[0];
  if (sheet && sheets.length > 1) {
    const message = phrase`the workbook has the sheets ${quoteList(names)}, and only ${quote(sheet.name)} was read.${setOption("sheet", { goal: "To choose the sheet" })}`;
    problems.push((headed.length === 1 ? warningAt : problemAt)({ file }, "doubtful", message, details));
  }
  return sheet;
}

/** Throws if the file cannot be read at all. Otherwise, the problems say whether the list is safe to issue papers to. */
export async function parseClassList({ filename: file, bytes, options = {} }: ClassListUpload): Promise<ClassList> {
  try {
    const fileProblems: Problem[] = [];
    // A workbook's own warnings are about dates and pictures, which a class list may have in other columns.
    const workbook = await openIfWorkbook(file, bytes, []);
    const sheets = workbook ? readSheets(file, workbook) : [];
    const { rows, separator } = workbook
      ? { rows: chooseSheet(file, sheets, options.sheet, fileProblems)?.rows ?? [], separator: undefined }
      : splitClassList(
          file,
          decodeClassList(file, bytes, options.encoding, fileProblems),
          options.separator,
          createLimitCheck(file),
        );
    const list = readWithinLimit(file, rows, options, separator === "\t");
    const problems = [...fileProblems, ...list.problems].map((problem): Problem =>
      options.acceptDoubtful && problem.code === "doubtful" ? { ...problem, severity: "warning" } : problem,
    );
    if (list.candidates.length === 0 && !problems.some(({ severity }) => severity === "error"))
      problems.push(problemAt({ file }, "unreadable", "the list has no candidates."));
    return { ...list, problems, sheets: sheets.map(({ name }) => name) };
  } catch (error) {
    throw toInvalidFileError(error);
  }
}
