import { drawArrangement, readArrangement } from "../../src/assembly/arrangement.js";
import { readAnswer } from "../../src/scoring/answer.js";
import { checkQuestion } from "../../src/questions/check.js";
import { choiceLists } from "../../src/questions/choice-order.js";
import { markAnswer } from "../../src/scoring/mark.js";
import { presentQuestion } from "../../src/questions/present.js";
import { anyBank } from "../support/any-question.js";
import { fc, seeded, upTo } from "../support/random.js";

/** Every response that differs from the key in one part. */
function wrongAnswers({ type, choices, blanks, correct }) {
  const others = (list, right) => [...list.map(({ label }) => label).filter((label) => label !== right), null];
  const forPart = (part, right) => (part.choices.length > 0 ? others(part.choices, right) : ["987654321", null]);
  if (type === "multiple")
    return choices.map(({ label }) =>
      correct.includes(label) ? correct.filter((other) => other !== label) : [...correct, label],
    );
  if (!Array.isArray(correct)) return forPart({ choices }, correct);
  return correct.flatMap((right, place) =>
    forPart(blanks?.[place] ?? { choices }, right).map((wrong) => correct.with(place, wrong)),
  );
}

test("under any arrangement the key's answers score full marks, and wrong ones do not", () => {
  const takesAnything = (question) => /"text":"\*+","wildcard":true/.test(JSON.stringify(question));
  fc.assert(
    fc.property(anyBank, fc.integer(), (bank, seed) => {
      const listsOf = (slot) => choiceLists(bank[slot]);
      const { arrangement } = drawArrangement(
        upTo(bank.length),
        listsOf,
        { shuffleQuestions: true, shuffleChoices: true },
        seeded(seed),
      );
      for (const { slot, orders } of readArrangement(upTo(bank.length), listsOf, arrangement)) {
        const question = bank[slot];
        const shown = presentQuestion(question, orders, true);
        const shareOf = (given) => markAnswer(question, orders, readAnswer(question, given));
        expect(shareOf(shown.correct)).toBe(question.type === "essay" ? null : 1);
        if (question.type === "essay" || takesAnything(question)) continue;
        for (const wrong of wrongAnswers(shown)) expect(shareOf(wrong)).toBeLessThan(1);
      }
    }),
    { numRuns: 500 },
  );
});

const choices = (...credits) =>
  credits.map((credit, n) => ({ text: `c${n}`, ...(typeof credit === "boolean" ? { correct: credit } : { credit }) }));
const NUMBER = {
  type: "numerical",
  unit: "m/s",
  answers: [
    { value: 1500, tolerance: 0.1 },
    { value: 1500, tolerance: 10, credit: 0.5 },
    { value: 0.25, credit: 0.2 },
  ],
};
const TEXT = {
  type: "short-answer",
  answers: [
    { text: "*not*", wildcard: true, credit: 0 },
    { text: "It's Rome" },
    { text: "ro*e", wildcard: true, credit: 0.5 },
  ],
};
const SEVERAL = { type: "multiple", choices: choices(true, true, false, false) };

test.each([
  [
    { type: "single", choices: choices(true, 0.5, -0.25) },
    { " a": 1, B: 0.5, C: -0.25, AB: 0, "-": 0 },
  ],
  [
    { type: "true-false", choices: [{ text: "True" }, { text: "False", correct: true }] },
    { B: 1, false: 1, F: 1, t: 0 },
  ],
  [SEVERAL, { "B, A": 1, A: 0.5, ABC: 0.5, ABCD: 0, C: 0 }],
  [
    NUMBER,
    { "1500.1": 1, "1,500": 1, "1 500 m/s": 1, "1499,95": 1, "1.5e3": 1, "1505": 0.5, "1/4": 0.2, "1511": 0, fast: 0 },
  ],
  [TEXT, { "it’s  ROME": 1, Rose: 0.5, "ro not e": 0, Roman: 0 }],
  [
    { ...TEXT, caseSensitive: true },
    { "It's Rome": 1, "it's rome": 0 },
  ],
  [
    {
      type: "matching",
      pairs: [
        { prompt: "p", match: "x" },
        { prompt: "q", match: "y" },
      ],
    },
    { AB: 1, "A-": 0.5, BA: 0 },
  ],
  [
    {
      type: "fill-in-blanks",
      text: "[[1]] [[2]]",
      blanks: [
        { ...TEXT, weight: 3 },
        { type: "single", choices: choices(false, true) },
      ],
    },
    { "It's Rome | B": 1, "Rose;B": 0.625, "|B": 0.25 },
  ],
])("question %# gives each answer its share", (fields, shares) => {
  const question = checkQuestion({ text: "Q?", ...fields }).value;
  const orders = choiceLists(question).map(({ length }) => upTo(length));
  const marked = Object.keys(shares).map((given) => [given, markAnswer(question, orders, readAnswer(question, given))]);
  expect(Object.fromEntries(marked)).toEqual(shares);
});
