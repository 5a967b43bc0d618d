import { keysOf, problemOf, questionsOf, read, zipOf } from "../support/reading.js";

/** A workbook as Excel writes it. A cell is a text, or the XML that follows its address. */
function workbook(sheets) {
  const strings = [];
  const cell = (value, column, row) =>
    `<c r="${String.fromCharCode(65 + column)}${row + 1}" ${value.xml ?? `t="s"><v>${strings.push(value.runs ?? `<t>${value}</t>`) - 1}</v>`}</c>`;
  const names = Object.keys(sheets);
  const parts = names.map((name, n) => [
    `xl/worksheets/s${n}.xml`,
    `<worksheet><sheetData>${sheets[name].map((cells, row) => `<row r="${row + 1}">${cells.map((value, column) => (value === "" ? "" : cell(value, column, row))).join("")}</row>`).join("")}</sheetData></worksheet>`,
  ]);
  return zipOf({
    ...Object.fromEntries(parts),
    "xl/workbook.xml": `<workbook><sheets>${names.map((name, n) => `<sheet name="${name}" r:id="r${n}"/>`).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${names.map((_, n) => `<Relationship Id="r${n}" Target="worksheets/s${n}.xml"/>`).join("")}</Relationships>`,
    "xl/sharedStrings.xml": `<sst>${strings.map((item) => `<si>${item}</si>`).join("")}</sst>`,
    "xl/styles.xml":
      '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="9"/><xf numFmtId="16"/></cellXfs></styleSheet>',
  });
}

const HEADER = ["Question", "A", "B", "C", "D", "Answer"];

test("cells are read as the spreadsheet shows them, and a date is warned of", async () => {
  const raised = { runs: '<r><t>10</t></r><r><rPr><vertAlign val="superscript"/></rPr><t>-2</t></r>' };
  const row = [
    "Q?",
    { xml: 's="1"><v>0.5</v>' },
    { xml: "><v>0.30000000000000004</v>" },
    raised,
    { xml: 's="2"><v>46024</v>' },
    "C",
  ];
  const { questions, warnings } = await read(await workbook({ Quiz: [["My quiz"], [], HEADER, row] }));
  expect(questions[0].choices.map(({ text }) => text)).toEqual(["50%", "0.3", "10⁻²", "2-Jan"]);
  expect(warnings).toMatchObject([{ message: expect.stringContaining("bank, sheet Quiz, row 4: E4 holds a date") }]);
});

test("a formula that failed is a problem of its row", async () => {
  const row = ["Q?", "a", { xml: 't="e"><f>-x</f><v>#NAME?</v>' }, "", "", "A"];
  expect((await read(await workbook({ Quiz: [HEADER, row, ["R?", "a", "b", "", "", "B"]] }))).problems).toMatchObject([
    { row: 2, message: expect.stringContaining("C2 gives #NAME?") },
  ]);
});

test("sheets of questions give topics, and other sheets are named as ignored", async () => {
  const file = await workbook({
    Help: [["Fill in the next sheets."]],
    Cells: [HEADER, ["Q?", "a", "b", "", "", "A"]],
    Rocks: [HEADER, ["R?", "a", "b", "", "", "B"]],
  });
  expect(await read(file)).toMatchObject({
    format: "xlsx",
    questions: [{ topic: "Cells" }, { topic: "Rocks" }],
    warnings: [{ code: "ignored", sheet: "Help" }],
  });
  expect(await questionsOf(file, { sheet: "Rocks" })).toMatchObject([{ text: "R?" }]);
});

describe("a key on a second sheet", () => {
  const questions = [
    ["No.", "Question", "A", "B"],
    ["7", "Q?", "a", "b"],
    ["9", "R?", "c", "d"],
  ];

  test.each([
    [
      "by number, in another order",
      [
        ["Question", "Answer"],
        ["9", "A"],
        ["7", "B"],
      ],
    ],
    [
      "by the question's text",
      [
        ["Question", "Correct answer"],
        ["R?", "c"],
        ["Q?", "b"],
      ],
    ],
    ["by position", [["B"], ["A"]]],
  ])("is joined %s", async (_, key) => {
    expect(await keysOf(await workbook({ Questions: questions, Key: key }))).toEqual(["b", "c"]);
  });

  test("is refused when it does not line up", async () => {
    expect(await problemOf(await workbook({ Questions: questions, Key: [["B"], ["A"], ["A"]] }))).toMatchObject({
      code: "unclear-key",
      sheet: "Key",
    });
  });
});
