import { readFileSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import { BANK_FORMATS, writeBank } from "../../src/formats/write-bank.js";
import { checkQuestion } from "../../src/questions/check.js";
import { applyEdit } from "../../src/questions/edit.js";
import { haveSameKey } from "../../src/questions/fingerprint.js";
import { presentQuestion } from "../../src/questions/present.js";
import { markTyped } from "../../src/scoring/typed.js";
import { readNumberInputs } from "../../src/web/components/number-inputs.js";
import { createFormFields } from "../../src/web/form-fields.js";
import { lines, questionsOf, read } from "../support/reading.js";
import { workbook } from "../support/workbook.js";

const readCase = (filename) => questionsOf(readFileSync(`test/scoring/cases/${filename}`), { filename });
const sharesOf = (questions, answers) => answers.map((given, place) => markTyped(questions[place], given).share);
const tableOf = (key) => lines("question\tanswer", `How much?\t${key}`);
const describeKey = ({ answers: [{ text, value, tolerance }], unit = "" }) =>
  text ?? `${value} ± ${tolerance} ${unit}`.trim();

test.each([
  ["19.6 ± 0.5 m", "19.6 ± 0.5 m"],
  ["1.5 m +/- 2 cm", "1.5 ± 0.02 m"],
  ["200 ± 5%", "200 ± 10"],
  ["25% ± 1%", "25 ± 1 %"],
  ["9.7..9.9", "9.8 ± 0.1"],
  ["-3..-1 °C", "-2 ± 1 °C"],
  ["12 m/s", "12 ± 0 m/s"],
  ["9,8 m/s²", "9.8 ± 0 m/s²"],
  ["5kg", "5 ± 0 kg"],
  ["$12.50", "12.5 ± 0 $"],
  ["1,250,000", "1250000 ± 0"],
  ["1,234.56", "1234.56 ± 0"],
  ["(6.02 ± 0.01) × 10²³", "6.02e+23 ± 1e+21"],
])("the key %s is numerical", async (key, stored) => {
  expect((await questionsOf(tableOf(key))).map(describeKey)).toEqual([stored]);
});

test.each(
  "3D|1st|4H|007|1990s|3 pm|2s²|1/3|2½|10²|12/05/2020|2020-05-12|12.05.2020|4 July|1939-1945|555-0199|555 123 456|+441632960961|192.168.100.200|x = 5|2 ± 3i|12 Angry Men|(-1,2)|4(g)|5А|1945 г.|~5".split(
    "|",
  ),
)("the key %s stays a short answer", async (key) => {
  expect(await questionsOf(tableOf(key))).toMatchObject([{ type: "short-answer", answers: [{ text: key }] }]);
});

test("a key that may be a text is warned of, and one with two meanings is refused", async () => {
  expect((await read(tableOf("4 H"))).warnings).toMatchObject([{ row: 2, code: "assumed" }]);
  for (const key of ["1,500 m", "6.02 ± 0.01 × 10^23", "5 m ± 1 kg", "1..2 ± 3"])
    expect([key, (await read(tableOf(key))).problems]).toMatchObject([key, [{ row: 2 }]]);
  expect((await read("Q? {#1,500}")).problems).toMatchObject([{ message: expect.stringContaining("two ways") }]);
  expect((await questionsOf("Q? {#2.000}")).map(describeKey)).toEqual(["2 ± 0"]);
});

test("a workbook's key is its stored value, unless its format makes it a code", async () => {
  expect((await readCase("excel-key.xlsx"))[0].answers[0].value).toBe(299800000);
  const cells = [
    [0.255, "0%"],
    [1234, "#,##0"],
    [12.345, '0.0 "km"'],
    [-5, "0;(0)"],
    [7, "000"],
  ];
  const file = await workbook(["question", "answer", "points"], ...cells.map((key, n) => [`Q${n}?`, key, [0.5, "0"]]));
  const questions = await questionsOf(file);
  expect(questions.map(describeKey)).toEqual(["0.255 ± 0", "1234 ± 0", "12.345 ± 0 km", "-5 ± 0", "007"]);
  expect(questions[0].points).toBe(0.5);
});

const build = (fields) => ({ id: "q", slot: 0, ...checkQuestion({ text: "Q?", ...fields }).value });
const exportOf = (question, format) =>
  writeBank("bank", { title: "Bank", questions: [question], images: new Map() }, format);
const WIDE_FIRST = { type: "numerical", answers: [{ value: 3, tolerance: 1, credit: 0.5 }, { value: 3 }] };
const WILDCARD_FIRST = { type: "short-answer", answers: [{ text: "a*", wildcard: true, credit: 0.5 }, { text: "ab" }] };
const GRADED_UNIT = {
  type: "numerical",
  answers: [{ value: 3 }],
  unit: "ft",
  otherUnits: [{ name: "in", multiplier: 12 }],
  unitPenalty: { share: 0.2, of: "question" },
};

test.each(["moodle-xml", "gift"])(
  "the order of answers keeps its meaning in %s, without the extras",
  async (format) => {
    for (const [fields, given] of [
      [WIDE_FIRST, "3"],
      [WILDCARD_FIRST, "ab"],
    ])
      for (const firstMatchWins of [true, undefined]) {
        const file = String(await buffer(exportOf(build({ ...fields, firstMatchWins }), format).content));
        const questions = await questionsOf(file.replaceAll("quizmint {", "{"));
        expect(sharesOf(questions, [given])).toEqual([firstMatchWins ? 0.5 : 1]);
      }
  },
);

test.each(BANK_FORMATS)("%s keeps units and order", async (format) => {
  const inOrder = [WIDE_FIRST, WILDCARD_FIRST].map((fields) => ({ ...fields, firstMatchWins: true }));
  for (const fields of [GRADED_UNIT, ...inOrder]) {
    const question = build(fields);
    expect(await questionsOf(await buffer(exportOf(question, format).content))).toEqual([
      { ...question, slot: undefined },
    ]);
  }
  const losesUnits = /gift|qti/.test(format);
  for (const fields of [GRADED_UNIT, { type: "numerical", answers: [{ value: 3 }], unit: "m" }])
    expect(exportOf(build(fields), format).scoredDifferently).toEqual(losesUnits ? ["q"] : []);
});

test.each(BANK_FORMATS)("%s gives back the same units, tolerances and ranges", async (format) => {
  const keys = "19.6 ± 0.5 m|200 ± 5%|-9.9..-9.7|25% ± 1%|1.6e-19 ± 1% C|(6.02 ± 0.01) × 10²³|$1.125|0.1..0.7 kΩ";
  for (const key of keys.split("|")) {
    const [question] = await questionsOf(tableOf(key));
    const file = await buffer(exportOf({ ...question, id: "q", slot: 0 }, format).content);
    expect((await questionsOf(file)).map(describeKey)).toEqual([describeKey(question)]);
  }
});

test("a graded unit is hidden from the candidate, and a list of units is warned of", async () => {
  const file = String(await buffer(exportOf(build(GRADED_UNIT), "moodle-xml").content));
  const { questions, warnings } = await read(file.replace("<showunits>0", "<showunits>2"));
  expect(warnings).toMatchObject([{ message: expect.stringContaining("from a list") }]);
  expect(presentQuestion(questions[0], [], false).unit).toBeUndefined();
  expect(presentQuestion(questions[0], [], true).correct).toBe("3 ft");
});

test("other units do not outlive the unit that they were measured in", () => {
  const question = build(GRADED_UNIT);
  const edit = (fields) => checkQuestion(applyEdit(question, fields)).value;
  expect(edit({ unit: "ft" }).otherUnits).toHaveLength(1);
  expect(edit({ unit: "yd" })).not.toHaveProperty("otherUnits");
  expect(edit({ unit: null })).not.toHaveProperty("unitPenalty");
});

test("two keys are the same only if their units agree", () => {
  const key = (value, unit) => build({ type: "numerical", answers: [{ value }], unit });
  expect([haveSameKey(key(2, "km"), key(2000, "m")), haveSameKey(key(5, "mW"), key(5, "MW"))]).toEqual([true, false]);
});

test.each([
  ["1,5", "2 cm", "m", { value: 1.5, tolerance: 0.02 }],
  ["2 km", "5%", "m", { value: 2000, tolerance: 100 }],
  ["9.7..9.9", "0", undefined, { value: 9.8, tolerance: 0.1 }],
  ["1,500", "", undefined, { value: "1,500" }],
  ["2 km", "", undefined, { value: "2 km" }],
  ["2", "some", undefined, { value: 2, tolerance: "some" }],
])("the editor reads %s with the tolerance %j", (value, tolerance, unit, answer) => {
  const form = createFormFields(new URLSearchParams({ "a.value": value, "a.tolerance": tolerance }));
  expect(readNumberInputs(form, "a", unit)).toEqual(answer);
});
