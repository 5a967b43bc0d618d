import { keysOf, lines, questionsOf, read } from "../support/reading.js";

test("a question ends at its answer, wherever the blank lines are", async () => {
  const file = lines(
    "E. coli is a <b>?",
    "",
    "A) plant",
    "B)bacterium",
    "ANSWER: B",
    "Two lines",
    "of stem?",
    "a. long",
    "choice",
    "b. short",
    "c. third",
    "Answer: a, c",
  );
  expect(await questionsOf(file)).toMatchObject([
    { text: "E. coli is a <b>?", format: "plain" },
    { text: "Two lines\nof stem?", type: "multiple" },
  ]);
  expect(await keysOf(file)).toEqual(["bacterium", "long\nchoice+third"]);
});

test("numbers that count the questions are left out", async () => {
  expect(
    await questionsOf(lines("1. One?", "A. x", "B. y", "ANSWER: A", "2. Two?", "A. x", "B. y", "ANSWER: B")),
  ).toMatchObject([{ text: "One?" }, { text: "Two?" }]);
});

test("a question without an answer does not take the next one's", async () => {
  const file = lines(
    "One?",
    "A) x",
    "B) y",
    "Two?",
    "A) p",
    "B) q",
    "ANSWER: B",
    "Three?",
    "A) x",
    "C) y",
    "ANSWER: B",
    "Four?",
    "A) x",
    "B) y",
    "ANSWER: D",
  );
  const { questions, problems } = await read(file);
  expect(questions).toMatchObject([{ text: "Two?" }]);
  expect(problems.map(({ message }) => message)).toEqual([
    'bank, line 4: the question that starts on line 1 has no line "ANSWER:".',
    "bank, line 8: line 10 has choice C where B should be.",
    'bank, line 15: the answer is "D", but must be a letter from A to B.',
  ]);
});
