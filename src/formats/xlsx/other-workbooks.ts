// Reads the cells of Excel 97 (.xls) and OpenDocument (.ods) workbooks. SheetJS is large, so it is loaded only then.
import { createRequire } from "node:module";
import type * as SheetJs from "@e965/xlsx";
import { messageOf } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import { UnreadableFile, warningAt, type SourceFile } from "../conversion/reading.js";
import { MAX_COLUMNS, type TableRow } from "../table/table.js";
import type { Zip } from "../zip/read.js";
import {
  BUILT_IN_NUMBER_FORMATS,
  formulaError,
  raiseOrLower,
  readNumberCell,
  tooManyCellsError,
  warnOfPictures,
} from "./cells.js";
import type { SheetReader, Worksheet } from "./sheets.js";

type Source = Pick<SourceFile, "file" | "problems">;

const loadSheetJs = () => createRequire(import.meta.url)("@e965/xlsx") as typeof SheetJs;
const MAX_ODS_CELLS = 5_000_000;
const [FONT_RECORD, PICTURES_RECORD, END_RECORD] = [0x31, 0xeb, 0x0a];

/** Old Word and Excel files have the same container. The names of its streams tell them apart. */
export function isXls(data: Uint8Array): boolean {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  const hasStream = (name: string) => bytes.includes(Buffer.from(`${name}\0`, "utf16le"));
  return (
    bytes.subarray(0, 4).toString("hex") === "d0cf11e0" &&
    (hasStream("Workbook") || hasStream("Book")) &&
    !hasStream("WordDocument") &&
    !hasStream("PowerPoint Document")
  );
}

export const isOds = (zip: Zip) =>
  zip.has("content.xml") && zip.get("mimetype")?.().includes("opendocument.spreadsheet") === true;

function parseWorkbook(file: string, bytes: Uint8Array): SheetJs.WorkBook {
  try {
    return loadSheetJs().read(bytes, { dense: true, cellNF: true, cellFormula: false, cellHTML: false });
  } catch (error) {
    const message = /password|encrypt/i.test(messageOf(error))
      ? "the workbook is protected by a password. Save it without one."
      : "the workbook is damaged. Open it in a spreadsheet, and save it as XLSX.";
    throw new UnreadableFile({ file }, "unreadable", message);
  }
}

function* readSheetsOf(workbook: SheetJs.WorkBook, { file, problems }: Source, onRow: (sheet: Worksheet) => void) {
  const { utils } = loadSheetJs();
  const epochOffsetDays = workbook.Workbook?.WBProps?.date1904 ? 1462 : 0;
  function readCell({ t: type, v: value, w: shown, z: pattern }: SheetJs.CellObject, row: TableRow, column: number) {
    const address = `${utils.encode_col(column)}${row.place.row}`;
    if (type === "e") row.error = formulaError(address, shown);
    if (type === "b") return value ? "TRUE" : "FALSE";
    if (type !== "n") return (type === "s" ? String(value ?? "") : (shown ?? "")).replace(/\r\n?/g, "\n");
    const format = pattern === "m/d/yy" ? BUILT_IN_NUMBER_FORMATS[14]! : String(pattern ?? "General");
    return readNumberCell(Number(value), format, { row, column, address, epochOffsetDays, problems });
  }
  for (const [position, name] of workbook.SheetNames.entries()) {
    if (workbook.Workbook?.Sheets?.[position]?.Hidden) continue;
    const rows: TableRow[] = [];
    // The lists have gaps for empty rows and cells, which `forEach` passes over.
    (workbook.Sheets[name] as SheetJs.DenseWorkSheet | undefined)?.["!data"]?.forEach((cells, rowIndex) => {
      const row: TableRow = { place: { file, sheet: name, row: rowIndex + 1 }, cells: [] };
      (cells as typeof cells | undefined)?.forEach((cell: SheetJs.CellObject | undefined, column) => {
        const text = cell ? readCell(cell, row, column) : "";
        if (text === "") return;
        if (column >= MAX_COLUMNS) throw tooManyCellsError(row);
        while (row.cells.length < column) row.cells.push("");
        row.cells[column] = text;
      });
      if (row.cells.length === 0) return;
      rows.push(row);
      onRow({ name, rows });
    });
    if (rows.length > 0) yield { name, rows };
  }
}

/** SheetJS gives only the plain text of an .xls cell. The records before the first sheet show what that may lose. */
function warnOfLostContent(bytes: Uint8Array, source: Source): void {
  const cfb = loadSheetJs().CFB as {
    read: (data: Uint8Array, options: object) => { FileIndex: { name: string; content: Uint8Array }[] };
  };
  const stream = cfb.read(bytes, { type: "buffer" }).FileIndex.find(({ name }) => /^(?:work)?book$/i.test(name));
  const records = Buffer.from(stream?.content ?? []);
  let [hasRaisedText, hasPictures] = [false, false];
  for (let at = 0; at + 14 <= records.length && records.readUInt16LE(at) !== END_RECORD;) {
    const [type, length] = [records.readUInt16LE(at), records.readUInt16LE(at + 2)];
    hasRaisedText ||= type === FONT_RECORD && records.readUInt16LE(at + 12) !== 0;
    hasPictures ||= type === PICTURES_RECORD && length > 500;
    at += 4 + length;
  }
  if (hasPictures) warnOfPictures(source);
  const message =
    "the workbook has superscripts or subscripts, which are read as plain digits from an .xls file, so 10² becomes 102. To keep them, save the workbook as XLSX.";
  if (hasRaisedText) source.problems.push(warningAt({ file: source.file }, "left-out", message));
}

export const xlsReader =
  (bytes: Uint8Array, source: Source): SheetReader =>
  (onRow) => {
    const workbook = parseWorkbook(source.file, bytes);
    warnOfLostContent(bytes, source);
    return readSheetsOf(workbook, source, onRow);
  };

/** A few bytes can repeat a cell or a space millions of times, and SheetJS would make every copy. */
function requireModestRepeats(file: string, xml: string): void {
  let [rowCopies, cells, spaces] = [1, 0, 0];
  for (const [tag, name] of xml.matchAll(/<(?:\w{1,20}:)?(table-row|table-cell|s)(?=[\s/>])[^<>]*>/g)) {
    const copies = Math.max(1, Number(/(?:-repeated|:c)\s*=\s*["']([^"']*)/.exec(tag)?.[1] ?? 1));
    if (name === "table-row") rowCopies = copies;
    else if (name === "s") spaces += copies;
    else if (!tag.endsWith("/>") || /value|formula/.test(tag)) cells += copies * rowCopies;
  }
  if (!(cells <= MAX_ODS_CELLS && spaces <= LIMITS.uploadBytes))
    throw new UnreadableFile(
      { file },
      "unreadable",
      "the workbook has more than 5 million cells. Split it into smaller files.",
    );
}

/** SheetJS drops the style of a span, which would turn 10² into 102. */
function writeOutRaisedText(xml: string): string {
  const styles = xml.matchAll(/<style:style style:name="([^"<]*)"[^<>]*><style:text-properties([^<>]*)>/g);
  const positions = new Map(
    Array.from(styles, ([, name, tag]) => [name, /text-position="(su[bp]|-|[1-9])/.exec(tag!)?.[1]]),
  );
  return xml.replace(
    /<text:span text:style-name="([^"<]*)">([^<]*)<\/text:span>/g,
    (span, name: string, text: string) => {
      const position = positions.get(name);
      return position ? raiseOrLower(text, /sub|-/.test(position) ? "subscript" : "superscript") : span;
    },
  );
}

/** SheetJS gets the content as a flat document, so that the file is unpacked only within Quizmint's limits. */
export const odsReader =
  (zip: Zip, source: Source): SheetReader =>
  (onRow) => {
    const xml = zip.get("content.xml")!().toString();
    requireModestRepeats(source.file, xml);
    if ([...zip.keys()].some((path) => path.startsWith("Pictures/"))) warnOfPictures(source);
    const flat = writeOutRaisedText(xml)
      .replace(
        "<office:document-content",
        '<office:document office:mimetype="application/vnd.oasis.opendocument.spreadsheet"',
      )
      .replace("</office:document-content", "</office:document");
    return readSheetsOf(parseWorkbook(source.file, Buffer.from(flat)), source, onRow);
  };
