// Reads the cells of a workbook as a spreadsheet displays them. No XLSX library is used, because those unzip and parse
// a file without our size limits.
import { isUtf8 } from "node:buffer";
import { posix } from "node:path";
import type { SourceFile } from "../conversion/reading.js";
import { MAX_COLUMNS, type TableRow } from "../table/table.js";
import { decodeText } from "../text/decode.js";
import {
  childElements,
  findAll,
  findChild,
  parseXml,
  textContent,
  type ElementHandler,
  type XmlElement,
} from "../xml/read.js";
import type { Zip } from "../zip/read.js";
import {
  BUILT_IN_NUMBER_FORMATS,
  formulaError,
  raiseOrLower,
  readNumberCell,
  tooManyCellsError,
  warnOfPictures,
} from "./cells.js";

export interface Worksheet {
  name: string;
  rows: TableRow[];
}

export const WORKBOOK_PATH = "xl/workbook.xml";

/** Reads the visible sheets that have cells. `onRow` is called after each row, with the sheet so far. */
export type SheetReader = (onRow: (sheet: Worksheet) => void) => Iterable<Worksheet>;

/** Reads the text of a string item. Superscripts and subscripts are kept, or 10² would become 102. */
function readStringItem(item: XmlElement | undefined): string {
  const runs = childElements(item).map((run) => {
    const text = run.name === "t" ? textContent(run) : run.name === "r" ? textContent(findChild(run, "t")) : "";
    return raiseOrLower(text, findChild(run, "rPr", "vertAlign")?.attributes.val);
  });
  return runs
    .join("")
    .replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
    .replace(/\r\n?/g, "\n");
}

const PIECE_BYTES = 2 ** 20;

/** A sheet may unpack to hundreds of megabytes, which must not become one string. */
function* decodeInPieces(bytes: Buffer): Generator<string> {
  const decoder = new TextDecoder();
  for (let start = 0; start < bytes.length; start += PIECE_BYTES)
    yield decoder.decode(bytes.subarray(start, start + PIECE_BYTES), { stream: true });
}

/**
 * Reads the visible sheets that have cells, each only when it is asked for. `onRow` is called after each row, with the
 * sheet so far.
 */
export function* readSheets(
  zip: Zip,
  { file, problems }: Pick<SourceFile, "file" | "problems">,
  onRow: (sheet: Worksheet) => void,
): Generator<Worksheet> {
  const parsePart = (path: string, onElement?: ElementHandler) => {
    const bytes = zip.get(path)?.();
    if (!bytes) return undefined;
    const isLargeUtf8 = bytes.length > PIECE_BYTES && bytes.subarray(0, 8).includes("<?xml") && isUtf8(bytes);
    const xml = isLargeUtf8 ? decodeInPieces(bytes) : decodeText(file, bytes, undefined, []);
    return parseXml(`${file}/${path}`, xml, onElement);
  };
  const sharedStrings: string[] = [];
  parsePart(
    "xl/sharedStrings.xml",
    (element) => element.name === "si" && sharedStrings.push(readStringItem(element)) > 0,
  );
  const styles = parsePart("xl/styles.xml");
  const customFormats = new Map(
    findAll(findChild(styles, "numFmts"), "numFmt").map(({ attributes }) => [
      attributes.numFmtId,
      attributes.formatCode,
    ]),
  );
  const formatByStyle = childElements(findChild(styles, "cellXfs")).map(
    ({ attributes: { numFmtId = "0" } }) => customFormats.get(numFmtId) ?? BUILT_IN_NUMBER_FORMATS[numFmtId],
  );
  const workbook = parsePart(WORKBOOK_PATH);
  const epochOffsetDays = /^(?:1|true)$/.test(findChild(workbook, "workbookPr")?.attributes.date1904 ?? "") ? 1462 : 0;
  const sheetPaths = new Map(
    childElements(parsePart("xl/_rels/workbook.xml.rels")).map(({ attributes }) => [
      attributes.Id,
      attributes.Target ?? "",
    ]),
  );
  if ([...zip.keys()].some((path) => path.startsWith("xl/media/"))) warnOfPictures({ file, problems });

  function readCell(cell: XmlElement, row: TableRow, column: number): string {
    const { t: type = "n", s: style = "0", r: address = "a cell" } = cell.attributes;
    const value = textContent(findChild(cell, "v"));
    if (type === "e" || (value === "" && type === "n" && findChild(cell, "f"))) {
      row.error = formulaError(address, value);
    }
    if (type === "inlineStr") return readStringItem(findChild(cell, "is"));
    if (type === "s") return sharedStrings[Number(value)] ?? "";
    if (type === "b") return value === "1" ? "TRUE" : "FALSE";
    if (type !== "n" || value === "") return value;
    const pattern = formatByStyle[Number(style)] ?? "General";
    return readNumberCell(Number(value), pattern, { row, column, address, epochOffsetDays, problems });
  }

  const visibleSheets = findAll(workbook, "sheet").filter(({ attributes }) => !/hidden/i.test(attributes.state ?? ""));
  for (const { attributes } of visibleSheets) {
    const name = attributes.name ?? "";
    const target = sheetPaths.get(Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1]) ?? "";
    const rows: TableRow[] = [];
    let rowNumber = 0;
    parsePart(posix.resolve("/xl", target).slice(1), (element) => {
      if (element.name !== "row") return false;
      rowNumber = Number(element.attributes.r) || rowNumber + 1;
      const row: TableRow = { place: { file, sheet: name, row: rowNumber }, cells: [] };
      let column = -1;
      for (const cell of childElements(element, "c")) {
        const letters = /^[A-Z]{1,3}/.exec(cell.attributes.r ?? "")?.[0];
        column = letters
          ? Array.from(letters).reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1
          : column + 1;
        const value = readCell(cell, row, column);
        if (value === "") continue;
        if (column >= MAX_COLUMNS) throw tooManyCellsError(row);
        while (row.cells.length < column) row.cells.push("");
        row.cells[column] = value;
      }
      if (row.cells.length === 0) return true;
      rows.push(row);
      onRow({ name, rows });
      return true;
    });
    if (rows.length > 0) yield { name, rows };
  }
}
