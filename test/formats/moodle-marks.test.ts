// Each share in moodle-marks.json is the mark that Moodle 4.1 gave that answer, after importing the same XML.
import { readFileSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import { writeBank } from "../../src/formats/write-bank.js";
import { checkQuestion } from "../../src/questions/check.js";
import { readAnswer } from "../../src/scoring/answer.js";
import { sharesOf } from "../support/marks.js";
import { read } from "../support/reading.js";

const recorded = JSON.parse(readFileSync(new URL("moodle-marks.json", import.meta.url), "utf8"));

test.each(Object.entries(recorded))("Quizmint gives the same marks as Moodle: %s", async (_, { xml, shares }) => {
  const { questions, problems } = await read(xml);
  expect(problems).toEqual([]);
  const mark = (answer) => sharesOf(questions[0], readAnswer(questions[0], answer))[0];
  expect(Object.fromEntries(Object.keys(shares).map((answer) => [answer, mark(answer)]))).toEqual(shares);
});

const toXml = (type, text, answers = "") =>
  `<quiz><question type="${type}"><questiontext format="html"><text><![CDATA[${text}]]></text></questiontext>${answers}</question></quiz>`;
const toAnswer = (percent, text) => `<answer fraction="${percent}"><text>${text}</text></answer>`;

test.each([
  ["warnings", "reads it as 2375", toXml("numerical", "Q?", toAnswer(100, "2,375"))],
  ["warnings", "reads it as 1500", toXml("cloze", "Q? {1:NM:=1,500}")],
  ["warnings", "a space stands before it", toXml("cloze", "Q? {1:MC:=5~ = 6}")],
  ["warnings", "must type the tag too", toXml("cloze", "Q? {1:SA:=<b>bold</b>}")],
  ["problems", "gives credit for any number", toXml("numerical", "Q?", toAnswer(100, 1) + toAnswer(10, "*"))],
  ["problems", "can be read in two ways", "Q? {#1,500}"],
])("a doubtful key is among the %s: %s", async (list, message, file) => {
  expect((await read(file))[list]).toEqual([expect.objectContaining({ message: expect.stringContaining(message) })]);
});

test.each([
  toXml("numerical", "Q?", toAnswer(100, "1.500")),
  toXml("cloze", "Q? {1:NM:=3,5} {1:SA:=&lt;b&gt;}"),
  "Q? {#3,5}",
])("a key with one meaning gets no warning: %s", async (file) =>
  expect(await read(file)).toMatchObject({ problems: [], warnings: [] }),
);

test("a hand-written usecase of true makes case count", async () => {
  const { questions } = await read(toXml("shortanswer", "Q?", `<usecase>true</usecase>${toAnswer(100, "CO")}`));
  expect(sharesOf(questions[0], "CO", "Co")).toEqual([1, 0]);
});

describe("an export to Moodle XML", () => {
  const write = async (fields) => {
    const questions = [{ id: "q", slot: 0, ...checkQuestion(fields).value }];
    return String(await buffer(writeBank("b", { title: "B", questions, images: new Map() }, "moodle-xml").content));
  };

  test("keeps an answer that ends in & apart from the next one", async () => {
    const blanks = [{ type: "short-answer", answers: [{ text: "R&" }, { text: "x" }] }];
    const xml = await write({ type: "fill-in-blanks", text: "Q? [[1]]", blanks });
    expect(xml).toMatch(/R&(?:amp;)?#38;~/);
    expect((await read(xml)).questions[0].blanks).toMatchObject(blanks);
  });

  test.each([
    ["$", true],
    ["kg", false],
  ])("says on which side of the number the unit %s stands", async (unit, isLeft) => {
    const xml = await write({ type: "numerical", text: "Q?", answers: [{ value: 20 }], unit });
    expect(xml.includes("<unitsleft>1</unitsleft>")).toBe(isLeft);
  });
});
