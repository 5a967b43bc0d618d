import { parseClassList } from "../../src/formats/class-list/read.js";
import { keysOf, problemOf, questionsOf, read, zipOf } from "../support/reading.js";
import { saveAs } from "../support/other-workbooks.js";

const odsOf = (rows, styles = "") =>
  zipOf({
    mimetype: "application/vnd.oasis.opendocument.spreadsheet",
    "content.xml": `<?xml version="1.0"?><office:document-content><office:automatic-styles>${styles}</office:automatic-styles><office:body><office:spreadsheet><table:table table:name="S">${rows.map((row) => `<table:table-row>${row}</table:table-row>`).join("")}</table:table></office:spreadsheet></office:body></office:document-content>`,
  });
const cell = (text, attributes = "") =>
  `<table:table-cell office:value-type="string"${attributes}><text:p>${text}</text:p></table:table-cell>`;

describe.each(["xls", "ods"])("an .%s workbook", (format) => {
  test("gives its questions, with its sheets as topics", async () => {
    const header = ["question", "a", "b", "answer"];
    const file = saveAs(format, {
      Ríos: [header, ["¿Río?", "Ebro", "Teide", "A"]],
      数学: [header, ["1 ÷ 4?", 4, 0.25, "B"]],
    });
    expect(await read(file)).toMatchObject({ format, questions: [{ topic: "Ríos" }, { topic: "数学" }], warnings: [] });
    expect(await keysOf(file)).toEqual(["Ebro", "0.25"]);
  });

  test("gives the questions of a sheet without headings too, and skips a sheet of notes", async () => {
    const file = saveAs(format, {
      Rivers: [
        ["question", "a", "b", "answer"],
        ["Which is a river?", "Ebro", "Teide", "A"],
      ],
      Notes: [["Written for the spring term"], ["Check the spelling"]],
      Trees: [
        ["Which tree has acorns?", "Oak", "Fir", "Oak"],
        ["Which tree has needles?", "Elm", "Pine", "Pine"],
        ["Which tree has white bark?", "Birch", "Yew", "Birch"],
      ],
    });
    expect(await keysOf(file)).toEqual(["Ebro", "Oak", "Pine", "Birch"]);
    expect((await read(file)).warnings).toContainEqual(expect.objectContaining({ code: "ignored", sheet: "Notes" }));
  });

  test("can be a class list", async () => {
    const file = saveAs(format, { Class: [["name"], ["Seat 1"], ["Seat 2"]] });
    const { candidates } = await parseClassList({ filename: `class.${format}`, bytes: file });
    expect(candidates).toEqual([{ name: "Seat 1" }, { name: "Seat 2" }]);
  });

  test("is refused if it is cut short", async () => {
    const file = saveAs(format, {
      S: [
        ["question", "answer"],
        ["One?", "x"],
      ],
    });
    expect(await problemOf(file.subarray(0, 1500))).toMatchObject({ code: "unreadable" });
  });
});

test("an .ods workbook keeps its superscripts", async () => {
  const style =
    '<style:style style:name="T1" style:family="text"><style:text-properties style:text-position="super 58%"/></style:style>';
  const rows = [
    cell("question") + cell("answer"),
    cell('What is 10<text:span text:style-name="T1">2</text:span>?') + cell("100"),
  ];
  expect(await questionsOf(await odsOf(rows, style))).toMatchObject([{ text: "What is 10²?" }]);
});

test("an .ods workbook that repeats a cell millions of times is refused before it is read", async () => {
  const file = await odsOf([cell("x", ' table:number-columns-repeated="900000000"')]);
  expect((await problemOf(file)).message).toContain("more than 5 million cells");
});
