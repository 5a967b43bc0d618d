// Reads the questions of a workbook. It may have a sheet of instructions, one sheet for each topic, and a separate
// sheet for the answer key.
import { LIMITS } from "../../limits.js";
import { phrase } from "../../messages.js";
import { quote, quoteList } from "../../wording.js";
import { tooManyQuestionsError } from "../conversion/question-limit.js";
import type { ReadOptions } from "../conversion/read-options.js";
import { UnreadableFile, warningAt, type ParsedFile, type SourceFile } from "../conversion/reading.js";
import { scoreHeader } from "../table/columns.js";
import { findTables, isClearFromCells } from "../table/find-tables.js";
import { hasHintedHeadings } from "../table/header.js";
import { countQuestions, createQuestionCheck, readTable } from "../table/read-table.js";
import { withoutRestartedIds } from "../table/restarted-ids.js";
import type { RowCheck } from "../table/row-limit.js";
import { cellText, type Table, type TableRow } from "../table/table.js";
import { detectRole, normalizeText } from "../table/vocabulary.js";
import { readLmsSheets } from "./lms-sheets.js";
import type { Workbook } from "./open.js";
import type { Worksheet } from "./sheets.js";

const KEY_SHEET_NAME =
  /key|answer|solution|soluci|respuesta|clave|losung|antwort|reponse|corrige|rispost|soluzion|gabarito|resposta/;
const NUMBER_HEADING = /^(?:|n|no|nr|num|number|numero|nummer|q|qno|item|question(?:no|number)?)$/;

/** This many rows show what a sheet is for. */
const SAMPLE_ROWS = 100;

const rowTexts = ({ cells }: TableRow) => cells.map(cellText);
const holdsQuestions = ({ rows }: Worksheet) =>
  rows.slice(0, 30).some((row) => scoreHeader(rowTexts(row)) > 0 || hasHintedHeadings(rowTexts(row)));

const isClearSheet = ({ rows }: Worksheet) => isClearFromCells(rows.slice(0, SAMPLE_ROWS));

const usualWidth = ({ rows }: Worksheet) => rows[rows.length >> 1]!.cells.length;

/**
 * The sheets whose headings or cells show that they hold questions. If no sheet has such headings, the sheets that are
 * laid out like the first likely one count too.
 */
function findQuestionSheets(sheets: readonly Worksheet[], { columns }: ReadOptions): Worksheet[] {
  if (sheets.some(holdsQuestions))
    return sheets.filter((sheet) => holdsQuestions(sheet) || (columns === undefined && isClearSheet(sheet)));
  const first = sheets.find((sheet) => usualWidth(sheet) > 1) ?? sheets[0]!;
  const alike = sheets.filter(
    (sheet) => sheet === first || (usualWidth(sheet) === usualWidth(first) && usualWidth(first) > 2),
  );
  const clear = columns === undefined ? sheets.filter(isClearSheet) : [];
  return clear.length > 0
    ? sheets.filter((sheet) => clear.includes(sheet) || (clear.includes(first) && alike.includes(sheet)))
    : alike;
}

/** No table of questions or of their keys needs more rows than this, unless it has a row for each choice. */
const MAX_ROWS = LIMITS.questionsPerBank + 100;

/**
 * Stops as soon as the sheets of questions hold too many. Any other sheet is cut after `MAX_ROWS`, because it will
 * probably be skipped.
 */
function readSheetsWithinLimit(workbook: Workbook, source: SourceFile): (Worksheet & { isCut: boolean })[] {
  const { file, options } = source;
  const sheets: (Worksheet & { isCut: boolean })[] = [];
  const toTables = ({ name, rows }: { name: string; rows: readonly TableRow[] }) =>
    findTables({ file, sheet: name }, rows, options);
  function isChosen(sheet: Worksheet): boolean {
    if (options.sheet !== undefined) return sheet.name === options.sheet;
    if (sheets.length === 0) return holdsQuestions(sheet) || options.columns !== undefined;
    return holdsQuestions(sheet) && !isKeySheet(sheet);
  }
  let earlierQuestions = 0;
  let current: { check?: RowCheck; isCut: boolean } = { isCut: false };
  function onRow(sheet: Worksheet): void {
    if (sheet.rows.length === SAMPLE_ROWS && isChosen(sheet))
      current.check = createQuestionCheck(source, (rows) => toTables({ ...sheet, rows }), earlierQuestions);
    if (current.check) current.check(sheet.rows);
    else if (sheet.rows.length > MAX_ROWS) [sheet.rows.length, current.isCut] = [MAX_ROWS, true];
  }
  for (const sheet of workbook.readSheets(onRow)) {
    // A sheet with an unclear heading may still be skipped, so only the sheets that hold questions are counted.
    if (current.check && holdsQuestions(sheet)) earlierQuestions += countQuestions(toTables(sheet));
    sheets.push({ ...sheet, isCut: current.isCut });
    current = { isCut: false };
  }
  return sheets;
}

export function readWorkbook(workbook: Workbook, source: SourceFile): ParsedFile {
  const { file, options, problems } = source;
  const sheets = readSheetsWithinLimit(workbook, source);
  if (sheets.length === 0) throw new UnreadableFile({ file }, "unreadable", "the workbook is empty.");
  const lmsFile = readLmsSheets(sheets, source);
  if (lmsFile) return lmsFile;
  const keySheet = sheets
    .slice(1)
    .find((sheet) => sheet.name !== options.sheet && isKeySheet(sheet) && !isLikeFirstSheet(sheet, sheets[0]!));
  const otherSheets = sheets.filter((sheet) => sheet !== keySheet);
  const chosenSheets =
    options.sheet === undefined
      ? findQuestionSheets(otherSheets, options)
      : otherSheets.filter(({ name }) => name === options.sheet);
  if (chosenSheets.length === 0) {
    const candidates = otherSheets.map(({ name }) => name);
    throw new UnreadableFile(
      { file },
      "unreadable",
      phrase`the option ${{ field: "sheet" }} must be one of ${quoteList(candidates, 20)}.`,
      {
        option: "sheet",
        candidates,
        suggestions: candidates.slice(0, 8).map((sheet) => ({ sheet })),
      },
    );
  }
  const usesKeySheet = keySheet !== undefined && chosenSheets.length === 1;
  for (const { name } of sheets.filter(
    (sheet) => !chosenSheets.includes(sheet) && !(usesKeySheet && sheet === keySheet),
  )) {
    problems.push(
      warningAt({ file, sheet: name }, "ignored", "this sheet was skipped, so no questions were read from it.", {
        option: "sheet",
      }),
    );
  }
  if (sheets.some((sheet) => sheet.isCut && (chosenSheets.includes(sheet) || (usesKeySheet && sheet === keySheet))))
    throw tooManyQuestionsError(source);
  const tables = chosenSheets.flatMap(({ name, rows }) => findTables({ file, sheet: name }, rows, options));
  const entries = tables.flatMap((table) => {
    if (usesKeySheet) addKeyColumn(table, keySheet, tables.length === 1);
    if (chosenSheets.length > 1 && !table.columns.some(({ role }) => role === "topic"))
      addColumn(table, "topic", () => table.place.sheet!);
    return readTable(table, source);
  });
  return { format: workbook.format, entries: withoutRestartedIds(entries, problems) };
}

/** A sheet is an answer key if its name or one of its headings mentions answers, and its rows do not hold questions. */
function isKeySheet({ name, rows }: Worksheet): boolean {
  const mentionsAnswers =
    KEY_SHEET_NAME.test(normalizeText(name)) ||
    rows.slice(0, 5).some((row) => rowTexts(row).some((heading) => detectRole(heading) === "answer"));
  const middleRow = rows[rows.length >> 1]!.cells;
  return (
    mentionsAnswers &&
    ((!holdsQuestions({ name, rows }) && !(middleRow.length > 3 && isClearSheet({ name, rows }))) ||
      middleRow.length <= 2 ||
      (cellText(middleRow[0]).length <= 8 && middleRow.length <= 3))
  );
}

/** A sheet with the first sheet's headings holds more questions, unless its name says that it is the key. */
function isLikeFirstSheet(sheet: Worksheet, first: Worksheet): boolean {
  const headingsOf = ({ rows }: Worksheet) =>
    rows
      .slice(0, 30)
      .map(rowTexts)
      .find((texts) => scoreHeader(texts) > 1)
      ?.join();
  const headings = headingsOf(sheet);
  return headings !== undefined && headings === headingsOf(first) && !KEY_SHEET_NAME.test(normalizeText(sheet.name));
}

function addColumn(table: Table, role: "topic" | "answer", getCell: (row: TableRow, position: number) => string): void {
  const column = table.columns.push({ heading: role, role, isAdded: true }) - 1;
  table.rows.forEach((row, position) => {
    const cell = getCell(row, position);
    row.cells = Array.from({ length: column }, (_, cellPosition) => row.cells[cellPosition] ?? "").concat(cell);
  });
}

/**
 * Adds the answers of the key sheet to the table as a column. Rows are matched by an id, a number or a question text
 * that both sheets have. Otherwise they are matched by position, but only if the key has one row for each question,
 * unnumbered or numbered 1, 2, 3, ….
 */
function addKeyColumn(table: Table, { name, rows: allRows }: Worksheet, isOnlyTable: boolean): void {
  const headerPosition = allRows
    .slice(0, 5)
    .findLastIndex((row) => rowTexts(row).some((heading) => heading.length > 2 && detectRole(heading) === "answer"));
  const rows = allRows.slice(headerPosition + 1).map(rowTexts);
  const keyColumn =
    headerPosition === -1
      ? Math.min(1, (rows[0]?.length ?? 1) - 1)
      : rowTexts(allRows[headerPosition]!).findLastIndex((heading) => detectRole(heading) === "answer");
  const unclearKeyError = (message: string) =>
    new UnreadableFile({ ...table.place, sheet: name }, "unclear-key", message);
  const normalizeLabel = (text: string) => text.replace(/^(?:q(?:uestion)?\s*)?(\d+)[.)]?$/i, "$1");
  const keys = new Map(
    rows.map((cells, position) => [
      keyColumn === 0 ? String(position + 1) : normalizeLabel(cells[0] ?? ""),
      allRows[headerPosition + 1 + position]!,
    ]),
  );
  if (keys.size < rows.length)
    throw unclearKeyError(
      "the first column of this answer key lists the same question twice. Keep one row for each question.",
    );

  if (!isOnlyTable)
    throw unclearKeyError("this answer key is for a sheet with several tables. Put the questions in one table.");

  const labelColumns = table.columns.flatMap(({ role, heading }, column) =>
    role === "id" || role === "question" || (role === undefined && NUMBER_HEADING.test(normalizeText(heading)))
      ? [column]
      : [],
  );
  const labelsOfColumn = (column: number) =>
    table.rows.map((row) => normalizeLabel(cellText(row.cells[column]).replace(/^(\d+)[.)]\s[^]*/, "$1")));
  const matchingLabels =
    keyColumn === 0
      ? undefined
      : labelColumns
          .map(labelsOfColumn)
          .find((labels) => labels.filter((label) => keys.has(label)).length > labels.length / 2);
  if (
    !matchingLabels &&
    (rows.length !== table.rows.length || !table.rows.every((_, position) => keys.has(String(position + 1))))
  ) {
    throw unclearKeyError(
      `this answer key cannot be matched to the questions on the sheet ${quote(table.place.sheet!)}. Give both sheets a first column named "id", with the same ids.`,
    );
  }
  const keyRowAt = (position: number) => keys.get(matchingLabels?.[position] ?? String(position + 1));
  addColumn(table, "answer", (_, position) => cellText(keyRowAt(position)?.cells[keyColumn]));
  table.rows.forEach((row, position) => {
    (row.exactNumbers ??= {})[table.columns.length - 1] = keyRowAt(position)?.exactNumbers?.[keyColumn];
  });
}
