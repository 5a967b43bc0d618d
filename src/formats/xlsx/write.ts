// A workbook of one sheet, written as a stream. Every text is a string formatted as text, so none is a formula, and
// what is typed into its columns is not turned into a date.
import { joinWithPauses } from "../../pause.js";
import { element, wrap, XML_DECLARATION, type Xml } from "../xml/write.js";
import type { Member } from "../zip/write.js";

const OOXML = "http://schemas.openxmlformats.org";
const MAIN = `${OOXML}/spreadsheetml/2006/main`;
const RELATIONSHIPS = `${OOXML}/officeDocument/2006/relationships`;
const TEXT_FORMAT = 49;
const [BODY_STYLE, HEADER_STYLE] = [1, 2];

const part = (path: string, root: Xml): Member => [path, () => [XML_DECLARATION, root.markup]];

function relationships(path: string, targets: Record<string, string>): Member {
  const links = Object.entries(targets).map(([type, Target], place) =>
    element("Relationship", { Id: `rId${place + 1}`, Type: `${RELATIONSHIPS}/${type}`, Target }),
  );
  return part(path, element("Relationships", { xmlns: `${OOXML}/package/2006/relationships` }, links));
}

function styles(): Xml {
  const font = (...more: Xml[]) => wrap("font", more, element("sz", { val: 11 }), element("name", { val: "Calibri" }));
  const text = (fontId: number) =>
    element(
      "xf",
      { numFmtId: TEXT_FORMAT, fontId, applyNumberFormat: 1, applyAlignment: 1 },
      element("alignment", { vertical: "top", wrapText: 1 }),
    );
  return element(
    "styleSheet",
    { xmlns: MAIN },
    wrap("fonts", font(), font(wrap("b"))),
    wrap(
      "fills",
      ["none", "gray125"].map((patternType) => wrap("fill", element("patternFill", { patternType }))),
    ),
    wrap("borders", wrap("border")),
    wrap("cellXfs", element("xf", { numFmtId: 0, fontId: 0 }), text(0), text(1)),
  );
}

function columnName(place: number): string {
  return (place >= 26 ? columnName(Math.floor(place / 26) - 1) : "") + String.fromCharCode(65 + (place % 26));
}

/** The format's own escape, for control characters and for what looks like that escape. */
const escaped = (text: string) =>
  text.replace(
    /_(?=x[\da-f]{4}_)|(?![\n\t])\p{Cc}/giu,
    (character) => `_x${character.charCodeAt(0).toString(16).padStart(4, "0")}_`,
  );

function* writeSheet(rows: Iterable<readonly (string | number)[]>): Generator<string> {
  let number = 0;
  for (const row of rows) {
    if (number++ === 0) {
      const frozen = wrap(
        "sheetViews",
        element("sheetView", { workbookViewId: 0 }, element("pane", { ySplit: 1, topLeftCell: "A2", state: "frozen" })),
      );
      const widths = row.map((heading, place) =>
        element("col", {
          min: place + 1,
          max: place + 1,
          width: heading === "question" ? 60 : 18,
          customWidth: 1,
          style: BODY_STYLE,
        }),
      );
      yield `${XML_DECLARATION}<worksheet xmlns="${MAIN}">${frozen.markup}${wrap("cols", widths).markup}<sheetData>`;
    }
    const cells = row.map((text, place) => {
      const attributes = {
        r: `${columnName(place)}${number}`,
        t: "inlineStr",
        s: number === 1 ? HEADER_STYLE : BODY_STYLE,
      };
      if (typeof text === "number") return element("c", { ...attributes, t: "n", s: 0 }, wrap("v", text));
      return text !== "" && element("c", attributes, wrap("is", wrap("t", escaped(text))));
    });
    yield element("row", { r: number }, cells).markup;
  }
  yield "</sheetData></worksheet>";
}

/** The files of a workbook whose first row is a header. */
export function packageXlsx(rows: Iterable<readonly (string | number)[]>): Member[] {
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
    part("[Content_Types].xml", element("Types", { xmlns: `${OOXML}/package/2006/content-types` }, rels, overrides)),
    relationships("_rels/.rels", { officeDocument: "xl/workbook.xml" }),
    relationships("xl/_rels/workbook.xml.rels", { worksheet: "worksheets/sheet1.xml", styles: "styles.xml" }),
    part(
      "xl/workbook.xml",
      element(
        "workbook",
        { xmlns: MAIN, "xmlns:r": RELATIONSHIPS },
        wrap("sheets", element("sheet", { name: "Quizmint", sheetId: 1, "r:id": "rId1" })),
      ),
    ),
    part("xl/styles.xml", styles()),
    ["xl/worksheets/sheet1.xml", () => joinWithPauses(writeSheet(rows))],
  ];
}
