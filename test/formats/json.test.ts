import { keysOf, problemOf, questionsOf, read } from "../support/reading.js";

const json = JSON.stringify;

test.each([
  [[{ question: "Q?", options: ["red", "blue"], answer: "blue" }]],
  [{ questions: [{ question: "Q?", answers: ["red", "blue"], correct: 1, correct_letter: "B" }] }],
  [[{ question: "Q?", options: { a: "red", b: "blue" }, answer: "b" }]],
  [
    [
      {
        text: "Q?",
        answers: [
          { text: "red", isCorrect: false },
          { text: "blue", isCorrect: true },
        ],
      },
    ],
  ],
  [
    [
      ["question", "a", "b", "answer"],
      ["Q?", "red", "blue", "B"],
    ],
  ],
])("%j is read with its key", async (document) => {
  expect(await keysOf(json(document))).toEqual(["blue"]);
});

test("Open Trivia DB's entities are decoded, and its right answer does not always come first", async () => {
  const record = {
    type: "multiple",
    difficulty: "easy",
    category: "Art &amp; Design",
    question: "Is 1 &lt; 2?",
    correct_answer: "S&iacute;",
    incorrect_answers: ["No"],
  };
  const file = json({ response_code: 0, results: [record] });
  expect((await read(file)).format).toBe("open-trivia-db");
  expect(await questionsOf(file)).toMatchObject([
    {
      type: "single",
      text: "Is 1 < 2?",
      topic: "Art & Design",
      choices: [{ text: "No" }, { text: "Sí", correct: true }],
    },
  ]);
});

test("a fault is given with its line, or with the question's place", async () => {
  expect(await problemOf('[\n{"text": "Q?"},\n{"text" "R?"}\n]')).toMatchObject({ line: 3 });
  expect(
    (await read(json([{ type: "essay", text: "Fine." }, { type: "essay", text: "Q?", ponits: 2 }, 7]))).problems,
  ).toMatchObject([{ item: 2, message: expect.stringContaining('no field "ponits"') }, { item: 3 }]);
});
