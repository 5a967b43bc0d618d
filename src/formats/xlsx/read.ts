// A workbook may have a sheet of instructions, a sheet for each topic, and its key on a sheet apart.
import { phrase } from "../../messages.js";
import { quote, quoteList } from "../../wording.js";
import { UnreadableFile, warningAt, type ParsedItem, type SourceFile } from "../conversion/reading.js";
import { findTable, headerScore, type Table } from "../table/columns.js";
import { readTable } from "../table/read-table.js";
import { textOf, type TableRow } from "../table/table.js";
import { fold, roleOfHeading } from "../table/vocabulary.js";
import type { Zip } from "../zip/read.js";
import { readSheets, type Worksheet } from "./sheets.js";

const KEY_SHEET =
  /key|answer|solution|soluci|respuesta|clave|losung|antwort|reponse|corrige|rispost|soluzion|gabarito|resposta/;
const NUMBER_HEADING = /^(?:|n|no|nr|num|number|numero|nummer|q|qno|item|question(?:no|number)?)$/;

const headingsOf = ({ cells }: TableRow) => cells.map(textOf);
const holdsQuestions = ({ rows }: Worksheet) => rows.slice(0, 30).some((row) => headerScore(headingsOf(row)) > 0);

export function readXlsx(zip: Zip, source: SourceFile): ParsedItem[] {
  const { file, options, notes } = source;
  const sheets = readSheets(zip, source).filter(({ rows }) => rows.length > 0);
  if (sheets.length === 0) throw new UnreadableFile({ file }, "unreadable", "the workbook is empty.");
  const keySheet = sheets.slice(1).find((sheet) => sheet.name !== options.sheet && isKeySheet(sheet));
  const others = sheets.filter((sheet) => sheet !== keySheet);
  const headed = others.filter(holdsQuestions);
  const chosen =
    options.sheet === undefined
      ? headed.length > 0
        ? headed
        : others.slice(0, 1)
      : others.filter(({ name }) => name === options.sheet);
  if (chosen.length === 0) {
    const candidates = others.map(({ name }) => name);
    throw new UnreadableFile(
      { file },
      "unreadable",
      phrase`the option ${{ field: "sheet" }} must be one of ${quoteList(candidates, 20)}.`,
      {
        option: "sheet",
        candidates,
      },
    );
  }
  const takesKey = keySheet !== undefined && chosen.length === 1;
  for (const { name } of sheets.filter((sheet) => !chosen.includes(sheet) && !(takesKey && sheet === keySheet))) {
    notes.push(warningAt({ file, sheet: name }, "ignored", "nothing was read from this sheet.", { option: "sheet" }));
  }
  return chosen.flatMap(({ name, rows }) => {
    const table = findTable({ file, sheet: name }, rows, options);
    if (takesKey) addKeyColumn(table, keySheet);
    if (chosen.length > 1 && !table.columns.some(({ role }) => role === "topic")) addColumn(table, "topic", () => name);
    return readTable(table, source);
  });
}

/** Short rows that point at questions, under a name or a heading that speaks of answers. */
function isKeySheet({ name, rows }: Worksheet): boolean {
  const isNamed =
    KEY_SHEET.test(fold(name)) ||
    rows.slice(0, 5).some((row) => headingsOf(row).some((heading) => roleOfHeading(heading) === "answer"));
  const typical = rows[rows.length >> 1]!.cells;
  return (
    isNamed &&
    (!holdsQuestions({ name, rows }) || typical.length <= 2 || (textOf(typical[0]).length <= 8 && typical.length <= 3))
  );
}

function addColumn(table: Table, role: "topic" | "answer", cellOf: (row: TableRow, place: number) => string): void {
  const column = table.columns.push({ heading: role, role }) - 1;
  table.rows.forEach((row, place) => {
    const cell = cellOf(row, place);
    row.cells = Array.from({ length: column }, (_, at) => row.cells[at] ?? "").concat(cell);
  });
}

/** Joins by the id, number or text that both sheets have. By position only where neither numbers its rows otherwise. */
function addKeyColumn(table: Table, { name, rows: all }: Worksheet): void {
  const header = all
    .slice(0, 5)
    .findLastIndex((row) =>
      headingsOf(row).some((heading) => heading.length > 2 && roleOfHeading(heading) === "answer"),
    );
  const rows = all.slice(header + 1).map(headingsOf);
  const keyColumn =
    header === -1
      ? Math.min(1, (rows[0]?.length ?? 1) - 1)
      : headingsOf(all[header]!).findLastIndex((heading) => roleOfHeading(heading) === "answer");
  const refuse = (what: string) => new UnreadableFile({ ...table.place, sheet: name }, "unclear-key", what);
  const labelOf = (text: string) => text.replace(/^(?:q(?:uestion)?\s*)?(\d+)[.)]?$/i, "$1");
  const keys = new Map(
    rows.map((cells, place) => [keyColumn === 0 ? String(place + 1) : labelOf(cells[0] ?? ""), cells[keyColumn] ?? ""]),
  );
  if (keys.size < rows.length) throw refuse("the first column of this key names a question twice.");

  const labelled = table.columns.flatMap(({ role, heading }, column) =>
    role === "id" || role === "question" || (role === undefined && NUMBER_HEADING.test(fold(heading))) ? [column] : [],
  );
  const labelsIn = (column: number) =>
    table.rows.map((row) => labelOf(textOf(row.cells[column]).replace(/^(\d+)[.)]\s[^]*/, "$1")));
  const shared =
    keyColumn === 0
      ? undefined
      : labelled.map(labelsIn).find((labels) => labels.filter((label) => keys.has(label)).length > labels.length / 2);
  if (!shared && (rows.length !== table.rows.length || !table.rows.every((_, place) => keys.has(String(place + 1))))) {
    throw refuse(
      `this key cannot be matched to the questions of ${quote(table.place.sheet!)}. Give both sheets a first column "id".`,
    );
  }
  addColumn(table, "answer", (_, place) => keys.get(shared?.[place] ?? String(place + 1)) ?? "");
}
