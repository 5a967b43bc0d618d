import { checkForMisreading } from "../../src/banks/import/misread-signs.js";
import { describeSuggestions } from "../../src/cli/suggestions.js";
import { checkQuestion } from "../../src/questions/check.js";
import { fullCreditAnswers } from "../../src/questions/fingerprint.js";
import { makeBank, numberedCsv, refusalOf } from "../support/banks.js";
import { useDatabase } from "../support/database.js";
import { upTo } from "../support/random.js";

const { db } = useDatabase();

const HEADER = "question,a,b,c,answer\n";
const keysOf = (questions) => questions.flatMap(fullCreditAnswers);
const asQuery = (options) => Object.fromEntries(Object.entries(options).map(([name, value]) => [name, `${value}`]));

/** Imports the file with each of its suggestions, and returns the suggestions with the keys that they stored. */
async function followSuggestions(file, options = {}) {
  const { details } = await refusalOf((await makeBank(db)).import(file, options));
  const results = [];
  for (const [position, suggestion] of (details.problems[0].suggestions ?? []).entries()) {
    const bank = await makeBank(db);
    await bank.import(file, asQuery(suggestion));
    const keys = keysOf(await bank.questions());
    expect(keysOf(details.suggestionPreviews[position].preview)).toEqual(keys.slice(0, 3));
    results.push([suggestion, keys]);
  }
  return results;
}

test("each reading of an ambiguous key is suggested, with the user's own options", async () => {
  const results = await followSuggestions(`${HEADER}Red?,x,y,z,1\nBlue?,u,v,w,2`, { separator: "," });
  expect(results).toHaveLength(2);
  expect(results).toContainEqual([{ separator: ",", answerAs: "from-1" }, ["x", "v"]]);
  expect(results).toContainEqual([{ separator: ",", answerAs: "from-0" }, ["y", "w"]]);
});

test("a conflict and an invalid row are solved by one suggestion", async () => {
  const file = `${HEADER}Red?,x,y,z,A\nRed?,x,y,z,B\nBlue?,u,v,w,C\nGreen?,u,v,w,`;
  expect(await followSuggestions(file)).toEqual([
    [{ onConflict: "keep", skipInvalid: true }, ["x", "w"]],
    [{ onConflict: "replace", skipInvalid: true }, ["y", "w"]],
  ]);
});

test("leaving out the invalid questions is not suggested when most questions are invalid", async () => {
  const gift = (invalid) => ["Red? {=x ~y}", ...upTo(invalid).map((n) => `Blue ${n}? {~u ~v}`)].join("\n\n");
  expect(await followSuggestions(gift(1))).toEqual([[{ skipInvalid: true }, ["x"]]]);
  expect(await followSuggestions(gift(2))).toEqual([]);
  expect((await refusalOf((await makeBank(db)).import(gift(2)))).message).toContain("may be misread");
});

test("letters without choices are stored only when the author confirms them", async () => {
  const file = "question,answer\nWhich vitamin prevents scurvy?,C\nWhich vitamin is retinol?,A";
  const bank = await makeBank(db);
  const { message, details } = await refusalOf(bank.import(file));
  expect(message).toMatch(/row 2: the answer is the letter "C".*acceptDoubtful/);
  expect(details.problems[0].suggestions).toBeUndefined();
  const report = await bank.import(file, { acceptDoubtful: "true" });
  expect(report).toMatchObject({ added: 2, problems: [{ severity: "warning" }, { severity: "warning" }] });
});

test("keys that are all in one place get a warning, unless the author said so or they are few", async () => {
  const warningsOf = async (file, options) => (await (await makeBank(db)).import(file, options)).problems;
  expect(await warningsOf(numberedCsv(12))).toMatchObject([{ message: expect.stringContaining("read as choice A") }]);
  expect(await warningsOf(numberedCsv(5))).toEqual([]);
  expect(await warningsOf(numberedCsv(12).replace(",A,", ",B,"))).toEqual([]);
  expect(await warningsOf(numberedCsv(12), { answerAs: "first" })).toEqual([]);
});

test.each([
  ["Capital?", "Rome\nAnswer: B", "error"],
  ["Capital?", "Rome  Feedback: Well done.", "error"],
  ["Столица?", "Рим Ответ: Б", "error"],
  ["Capital?", "Rome\n2. River?\na) Nile\nb) Po", "error"],
  ["Capital? Answer: B", "Rome", "error"],
  ["Choose the best answer:", "Answer: the phone", undefined],
  ["Put the steps in order.", "1. Heat\n2. Stir", undefined],
])("the question %j with the choice %j gets: %s", (text, choice, severity) => {
  const question = checkQuestion({
    type: "single",
    text,
    choices: [{ text: "Oslo", correct: true }, { text: choice }],
  }).value;
  const check = (format) => checkForMisreading([{ place: { file: "f" }, question }], format, {});
  expect(check("csv").problems[0]?.severity).toBe(severity);
  expect(check("csv").accepted).toHaveLength(severity ? 0 : 1);
  expect(check("moodle-xml").problems[0]?.severity).toBe(severity && "warning");
});

test("a suggested flag is safe to paste into a shell", () => {
  const options = { sheet: "$(it's)", skipInvalid: true };
  expect(describeSuggestions([{ options, stored: 1, skipped: 1, preview: [] }])).toContain(
    String.raw`  --sheet '$(it'\''s)' --skip-invalid`,
  );
});
