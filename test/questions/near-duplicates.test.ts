import { checkQuestion } from "../../src/questions/check.js";
import { findNearDuplicates } from "../../src/questions/near-duplicates.js";
import { example } from "../support/banks.js";
import { questionsOf } from "../support/reading.js";

const ask = (text, [right, ...wrong], more = {}) =>
  checkQuestion({
    type: "single",
    text,
    choices: [{ text: right, correct: true }, ...wrong.map((choice) => ({ text: choice }))],
    ...more,
  }).value;
const ORGANS = ["Pancreas", "Liver", "Kidney", "Spleen"];

async function nearTo(question) {
  const bank = await questionsOf(example("science.csv"));
  return (await findNearDuplicates([...bank, question], () => true)).map(({ pair }) => bank[pair[0]].id);
}

test.each([
  ["a typo", ask("Which organ makes insuiln?", ORGANS)],
  ["a reworded stem", ask("Insulin is made by which organ?", ORGANS)],
  ["a changed distractor", ask("Which organ makes insulin?", ORGANS.with(3, "Heart"))],
  ["a typo in the answer", ask("Which organ makes insulin?", ORGANS.with(0, "Pancraes"))],
  ["other markup", ask("Which organ makes <b>insulin</b>?", ORGANS, { format: "html" })],
])("%s makes a near-duplicate", async (_, question) => {
  expect(await nearTo(question)).toEqual(["bio-03"]);
});

test.each([
  ["another answer", ask("Which organ makes bile?", ["Liver", "Pancreas", "Kidney", "Spleen"])],
  ["another image", ask("Which organ makes insulin?", ORGANS, { images: [{ name: "body.png" }] })],
  ["other numbers", ask("What current flows through a 5 Ω resistor that has 15 V across it?", ["3 A", "8 A", "48 A"])],
  ["only the same answer", ask("Where is trypsin produced?", ORGANS)],
])("a question with %s is none", async (_, question) => {
  expect(await nearTo(question)).toEqual([]);
});
