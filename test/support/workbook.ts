import { zipOf } from "./reading.js";

/** A workbook of one sheet. A cell is a text, or a number and its format. */
export function workbook(...rows) {
  const formats = [];
  const cell = (value) =>
    Array.isArray(value)
      ? `<c s="${formats.push(value[1]) - 1}"><v>${value[0]}</v></c>`
      : `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  const sheet = rows.map((cells) => `<row>${cells.map(cell).join("")}</row>`).join("");
  const each = (write) => formats.map((code, position) => write(164 + position, code)).join("");
  return zipOf({
    "xl/worksheets/s.xml": `<worksheet><sheetData>${sheet}</sheetData></worksheet>`,
    "xl/workbook.xml": '<workbook><sheets><sheet name="S" r:id="r"/></sheets></workbook>',
    "xl/_rels/workbook.xml.rels": '<Relationships><Relationship Id="r" Target="worksheets/s.xml"/></Relationships>',
    "xl/styles.xml": `<styleSheet><numFmts>${each((id, code) => `<numFmt numFmtId="${id}" formatCode='${code}'/>`)}</numFmts><cellXfs>${each((id) => `<xf numFmtId="${id}"/>`)}</cellXfs></styleSheet>`,
  });
}
