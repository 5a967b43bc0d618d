// From a file of questions to marks: typed and numerical answers, given through the API and in a workbook.
import { readFileSync } from "node:fs";
import { importResponses, sheetOptionsSchema } from "../../src/marks/import-responses.js";
import { recordResponse } from "../../src/marks/responses.js";
import { getReview } from "../../src/marks/review.js";
import { makeBank } from "../support/banks.js";
import { useDatabase } from "../support/database.js";
import { workbook } from "../support/workbook.js";

const { db } = useDatabase();

/** Imports a file, and issues one paper that has all its questions in the file's order. */
async function issueAll(content, filename = "bank.csv") {
  const bank = await makeBank(db);
  await bank.import(content, { filename });
  await bank.exam("e", [{ pick: (await bank.questions()).length }], { shuffleQuestions: false });
  const [{ code }] = await bank.issue({ exam: "e" });
  return { bank, code };
}
const issueCase = (filename) => issueAll(readFileSync(`test/scoring/cases/${filename}`), filename);
const pointsOf = ({ questions }) => questions.map(({ score }) => score);

async function uploadWorkbook({ bank, code }, cells) {
  const file = await workbook(["code", ...cells.map((_, place) => `Q${place + 1}`)], [code, ...cells]);
  const { results } = await bank.call(importResponses, file, sheetOptionsSchema.parse({ filename: "r.xlsx" }), "test");
  return results[0].score;
}

test.each([
  ["key-with-unit.csv", ["19.6", "200"], [1, 1]],
  ["written-numbers.csv", ["6.02 x 10^23", "25%", "$12.50", "2 1/2", "1.250.000", "2000 m"], [1, 1, 1, 1, 1, 1]],
  ["units.xml", ["150 cm", "5 MW", "3"], [1, 0, 0]],
  ["typed.csv", ["Paris.", "CO₂", "don´t", "Hale–Bopp", "istanbul"], [1, 1, 1, 1, 1]],
  ["excel-key.xlsx", ["299800000"], [1]],
  ["excel-key.xlsx", ["300000000"], [0]],
])("the answers to %s earn their marks, one by one and in a workbook", async (filename, answers, points) => {
  const { bank, code } = await issueCase(filename);
  expect(pointsOf(await bank.call(recordResponse, code, { answers }, "test"))).toEqual(points);
  expect(await uploadWorkbook(await issueCase(filename), answers)).toBe(points.filter(Boolean).length);
});

test("a power and a mixed number are not read as their digits", async () => {
  const file = "question,answer\nA?,102\nB?,10.5\nC?,100\nD?,2.5";
  const { bank, code } = await issueAll(file);
  const result = await bank.call(recordResponse, code, { answers: ["10²", "2½", "10²", "2½"] }, "test");
  expect(pointsOf(result)).toEqual([0, 0, 1, 1]);
});

test("a workbook's response is its stored value, and a cell that became a date is shown to the author", async () => {
  const paper = await issueCase("excel-bank.csv");
  const cells = [
    [46025, "d-mmm"],
    [6.022e23, "0.00E+00"],
    [0.25, "0%"],
  ];
  expect(await uploadWorkbook(paper, cells)).toBe(2);
  const { data } = await paper.bank.call(getReview, {});
  expect(data).toMatchObject([{ id: "third", answers: [{ share: 0, doubt: "unreadable" }] }]);
});
