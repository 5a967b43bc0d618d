// Writes a workbook with one sheet, as a stream. Every text is stored as a string with the format "Text", so it can
// never run as a formula. The columns have that format too, so what a user types there is not turned into a date.
import { joinIntoChunks, type Items } from "../../time-slicing.js";
import { element, wrapIn, XML_DECLARATION, type Xml } from "../xml/write.js";
import type { ZipEntry } from "../zip/write.js";

const OOXML = "http://schemas.openxmlformats.org";
const SPREADSHEET_NAMESPACE = `${OOXML}/spreadsheetml/2006/main`;
const RELATIONSHIPS_NAMESPACE = `${OOXML}/officeDocument/2006/relationships`;
const TEXT_NUMBER_FORMAT_ID = 49;
const [BODY_STYLE, HEADER_STYLE] = [1, 2];

const xmlPart = (path: string, root: Xml): ZipEntry => [path, () => [XML_DECLARATION, root.markup]];

function relationshipsPart(path: string, targets: Record<string, string>): ZipEntry {
  const links = Object.entries(targets).map(([type, Target], position) =>
    element("Relationship", { Id: `rId${position + 1}`, Type: `${RELATIONSHIPS_NAMESPACE}/${type}`, Target }),
  );
  return xmlPart(path, element("Relationships", { xmlns: `${OOXML}/package/2006/relationships` }, links));
}

function buildStyles(): Xml {
  const font = (...properties: Xml[]) =>
    wrapIn("font", properties, element("sz", { val: 11 }), element("name", { val: "Calibri" }));
  const textStyle = (fontId: number) =>
    element(
      "xf",
      { numFmtId: TEXT_NUMBER_FORMAT_ID, fontId, applyNumberFormat: 1, applyAlignment: 1 },
      element("alignment", { vertical: "top", wrapText: 1 }),
    );
  return element(
    "styleSheet",
    { xmlns: SPREADSHEET_NAMESPACE },
    wrapIn("fonts", font(), font(wrapIn("b"))),
    wrapIn(
      "fills",
      ["none", "gray125"].map((patternType) => wrapIn("fill", element("patternFill", { patternType }))),
    ),
    wrapIn("borders", wrapIn("border")),
    wrapIn("cellXfs", element("xf", { numFmtId: 0, fontId: 0 }), textStyle(0), textStyle(1)),
  );
}

function columnName(position: number): string {
  return (position >= 26 ? columnName(Math.floor(position / 26) - 1) : "") + String.fromCharCode(65 + (position % 26));
}

/** Applies XLSX's _xHHHH_ escape to control characters, and to text that already looks like such an escape. */
const escapeCellText = (text: string) =>
  text.replace(
    /_(?=x[\da-f]{4}_)|(?![\n\t])\p{Cc}/giu,
    (character) => `_x${character.charCodeAt(0).toString(16).padStart(4, "0")}_`,
  );

async function* writeSheet(rows: Items<readonly (string | number)[]>): AsyncGenerator<string> {
  let rowNumber = 0;
  for await (const row of rows) {
    if (rowNumber++ === 0) {
      const frozenHeader = wrapIn(
        "sheetViews",
        element("sheetView", { workbookViewId: 0 }, element("pane", { ySplit: 1, topLeftCell: "A2", state: "frozen" })),
      );
      const widths = row.map((heading, position) =>
        element("col", {
          min: position + 1,
          max: position + 1,
          width: heading === "question" ? 60 : 18,
          customWidth: 1,
          style: BODY_STYLE,
        }),
      );
      yield `${XML_DECLARATION}<worksheet xmlns="${SPREADSHEET_NAMESPACE}">${frozenHeader.markup}${wrapIn("cols", widths).markup}<sheetData>`;
    }
    const cells = row.map((text, position) => {
      const attributes = {
        r: `${columnName(position)}${rowNumber}`,
        t: "inlineStr",
        s: rowNumber === 1 ? HEADER_STYLE : BODY_STYLE,
      };
      if (typeof text === "number") return element("c", { ...attributes, t: "n", s: 0 }, wrapIn("v", text));
      return text !== "" && element("c", attributes, wrapIn("is", wrapIn("t", escapeCellText(text))));
    });
    yield element("row", { r: rowNumber }, cells).markup;
  }
  yield "</sheetData></worksheet>";
}

/** Returns the files that make up the zip of a workbook. The first row is the header. */
export function packageXlsx(rows: Items<readonly (string | number)[]>): ZipEntry[] {
  const types = { "xl/workbook.xml": "sheet.main", "xl/worksheets/sheet1.xml": "worksheet", "xl/styles.xml": "styles" };
  const overrides = Object.entries(types).map(([path, type]) =>
    element("Override", {
      PartName: `/${path}`,
      ContentType: `application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml`,
    }),
  );
  const rels = element("Default", {
    Extension: "rels",
    ContentType: "application/vnd.openxmlformats-package.relationships+xml",
  });
  return [
    xmlPart("[Content_Types].xml", element("Types", { xmlns: `${OOXML}/package/2006/content-types` }, rels, overrides)),
    relationshipsPart("_rels/.rels", { officeDocument: "xl/workbook.xml" }),
    relationshipsPart("xl/_rels/workbook.xml.rels", { worksheet: "worksheets/sheet1.xml", styles: "styles.xml" }),
    xmlPart(
      "xl/workbook.xml",
      element(
        "workbook",
        { xmlns: SPREADSHEET_NAMESPACE, "xmlns:r": RELATIONSHIPS_NAMESPACE },
        wrapIn("sheets", element("sheet", { name: "Quizmint", sheetId: 1, "r:id": "rId1" })),
      ),
    ),
    xmlPart("xl/styles.xml", buildStyles()),
    ["xl/worksheets/sheet1.xml", () => joinIntoChunks(writeSheet(rows))],
  ];
}
