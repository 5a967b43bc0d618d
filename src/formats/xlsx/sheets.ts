// The cells of a workbook, as the spreadsheet shows them. The libraries for this unzip and parse without our limits.
import { posix } from "node:path";
import { format, isDateFormat } from "numfmt";
import { plural, quote } from "../../wording.js";
import { UnreadableFile, warningAt, type SourceFile } from "../conversion/reading.js";
import { MAX_COLUMNS, type TableRow } from "../table/table.js";
import { decodeText } from "../text/decode.js";
import { childOf, elementsOf, findAll, parseXml, textOf, type Taker, type XmlElement } from "../xml/read.js";
import type { Zip } from "../zip/read.js";

export interface Worksheet {
  name: string;
  rows: TableRow[];
}

export const WORKBOOK = "xl/workbook.xml";

/** The number formats that a workbook may use without spelling them out. Dates are shown in ISO's order. */
const BUILT_IN: Partial<Record<string, string>> = {
  ...{ 1: "0", 2: "0.00", 3: "0", 4: "0.00", 9: "0%", 10: "0.00%", 11: "0.00E+00", 12: "# ?/?", 13: "# ??/??" },
  ...{ 14: "yyyy-mm-dd", 15: "d-mmm-yy", 16: "d-mmm", 17: "mmm-yy", 18: "h:mm AM/PM", 19: "h:mm:ss AM/PM" },
  ...{ 20: "h:mm", 21: "h:mm:ss", 22: "yyyy-mm-dd h:mm", 45: "mm:ss", 46: "[h]:mm:ss" },
};

const SHIFTED: Partial<Record<string, [mark: string, digits: string]>> = {
  superscript: ["^", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻"],
  subscript: ["_", "₀₁₂₃₄₅₆₇₈₉₊₋"],
};

/** The text of a string item. Dropping a raised digit's position would turn 10² into 102. */
function stringOf(item: XmlElement | undefined): string {
  const runs = elementsOf(item).map((run) => {
    const text = run.name === "t" ? textOf(run) : run.name === "r" ? textOf(childOf(run, "t")) : "";
    const [mark, digits] = SHIFTED[childOf(run, "rPr", "vertAlign")?.attributes.val ?? ""] ?? [];
    if (mark === undefined || /^(?:\s*|st|nd|rd|th|e|er|[oaº°])$/.test(text)) return text;
    return /^[\d+-]+$/.test(text)
      ? Array.from(text, (sign) => digits!["0123456789+-".indexOf(sign)]).join("")
      : `${mark}(${text})`;
  });
  return runs
    .join("")
    .replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
    .replace(/\r\n?/g, "\n");
}

export function readSheets(zip: Zip, { file, notes }: Pick<SourceFile, "file" | "notes">): Worksheet[] {
  const parse = (path: string, take?: Taker) => {
    const bytes = zip.get(path)?.();
    return bytes && parseXml(`${file}/${path}`, decodeText(file, bytes, undefined, []), take);
  };
  const strings: string[] = [];
  parse("xl/sharedStrings.xml", (element) => element.name === "si" && strings.push(stringOf(element)) > 0);
  const styles = parse("xl/styles.xml");
  const custom = new Map(
    findAll(childOf(styles, "numFmts"), "numFmt").map(({ attributes }) => [attributes.numFmtId, attributes.formatCode]),
  );
  const patterns = elementsOf(childOf(styles, "cellXfs")).map(
    ({ attributes: { numFmtId = "0" } }) => custom.get(numFmtId) ?? BUILT_IN[numFmtId],
  );
  const workbook = parse(WORKBOOK);
  const epoch = /^(?:1|true)$/.test(childOf(workbook, "workbookPr")?.attributes.date1904 ?? "") ? 1462 : 0;
  const targets = new Map(
    elementsOf(parse("xl/_rels/workbook.xml.rels")).map(({ attributes }) => [attributes.Id, attributes.Target ?? ""]),
  );
  if ([...zip.keys()].some((path) => path.startsWith("xl/media/"))) {
    notes.push(
      warningAt(
        { file },
        "left-out",
        'pictures placed on a sheet are not read. Name them in a column "image", and zip them with the workbook.',
      ),
    );
  }

  function valueOf(cell: XmlElement, row: TableRow): string {
    const { t: type = "n", s: style = "0", r: address = "a cell" } = cell.attributes;
    const value = textOf(childOf(cell, "v"));
    if (type === "e" || (value === "" && type === "n" && childOf(cell, "f"))) {
      row.fault = `the formula in ${address} gives ${value || "no value"}. If it is meant as text, put an apostrophe before it.`;
    }
    if (type === "inlineStr") return stringOf(childOf(cell, "is"));
    if (type === "s") return strings[Number(value)] ?? "";
    if (type === "b") return value === "1" ? "TRUE" : "FALSE";
    if (type !== "n" || value === "") return value;
    const pattern = patterns[Number(style)] ?? "General";
    if (/^(?:General|@)$/i.test(pattern)) return String(Number(Number(value).toPrecision(15)));
    if (!isDateFormat(pattern)) return format(pattern, Number(value), { throws: false }).trim();
    const shown = format(pattern, Number(value) + epoch, { throws: false });
    notes.push(
      warningAt(
        row.place,
        "assumed",
        `${address} holds a date or a time, read as ${quote(shown)}. A spreadsheet turns 1/2 and 3-4 into dates.`,
      ),
    );
    return shown;
  }

  const visible = findAll(workbook, "sheet").filter(({ attributes }) => !/hidden/i.test(attributes.state ?? ""));
  return visible.map(({ attributes }) => {
    const name = attributes.name ?? "";
    const target = targets.get(Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1]) ?? "";
    const rows: TableRow[] = [];
    let number = 0;
    parse(posix.resolve("/xl", target).slice(1), (element) => {
      if (element.name !== "row") return false;
      number = Number(element.attributes.r) || number + 1;
      const row: TableRow = { place: { file, sheet: name, row: number }, cells: [] };
      let column = -1;
      for (const cell of elementsOf(element, "c")) {
        const letters = /^[A-Z]{1,3}/.exec(cell.attributes.r ?? "")?.[0];
        column = letters
          ? Array.from(letters).reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1
          : column + 1;
        const value = valueOf(cell, row);
        if (value === "") continue;
        if (column >= MAX_COLUMNS)
          throw new UnreadableFile(row.place, "unreadable", `the row has more than ${plural(MAX_COLUMNS, "cell")}.`);
        while (row.cells.length < column) row.cells.push("");
        row.cells[column] = value;
      }
      if (row.cells.length > 0) rows.push(row);
      return true;
    });
    return { name, rows };
  });
}
