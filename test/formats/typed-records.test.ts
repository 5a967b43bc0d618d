import { keysOf, lines, questionsOf, read } from "../support/reading.js";
import { paragraph, run, wordFile } from "../support/word-file.js";

const QUESTIONS = [
  { text: "Which is red?", choices: ["Venus", "Mars"], right: 1 },
  { text: "Which is liquid?", choices: ["Mercury", "Tin"], right: 0 },
  { text: "Which is a mammal?", choices: ["Whale", "Frog"], right: 0 },
  { text: "Which is a fruit?", choices: ["Leek", "Plum"], right: 1 },
];
const EXPECTED = QUESTIONS.map(({ text, choices, right }) => [text, choices[right]]);
const typed = (toLines) => lines(...QUESTIONS.flatMap((question, at) => toLines(question, at + 1)));
const lettered = (choices) => choices.map((choice, at) => `${"AB"[at]}) ${choice}`);
const textsAndKeys = async (content, options = {}) =>
  (await questionsOf(content, options)).map(({ text, choices }) => [text, choices.find(({ correct }) => correct).text]);
const withVerdicts = ({ text, choices, right }) => [
  text,
  ...choices.flatMap((choice, at) => [`${"ab"[at]} ${choice}`, at === right ? "1" : "0"]),
];

describe("the parts of a question", () => {
  test.each(
    Object.entries({
      "titles below the number": typed(({ text, choices, right }, n) => [
        `Question ${n}`,
        "Question:",
        text,
        "Options:",
        ...lettered(choices),
        `Correct Answer: ${"AB"[right]}`,
      ]),
      "choices named A1 and A2": typed(({ text, choices, right }, n) => [
        `${n}. ${text}`,
        ...choices.map((choice, at) => `A${at + 1}. ${choice}${at === right ? " (correct)" : ""}`),
      ]),
      "named properties": typed(({ text, choices, right }, n) => [
        `Q${n}:`,
        `Question.text: ${text}`,
        ...choices.flatMap((choice, at) => [
          `Answer${at + 1}.text: ${choice}`,
          `Answer${at + 1}.isCorrect: ${at === right}`,
        ]),
      ]),
      "1 or 0 below each choice": typed(withVerdicts),
      "an arrow and a word": typed(({ text, choices, right }, n) => [
        `${n}. ${text}`,
        ...lettered(choices.map((choice, at) => (at === right ? `${choice} -> giusta` : choice))),
      ]),
      "a legend of the signs": lines(
        "Quiz",
        "+: right",
        "-: wrong",
        typed(({ text, choices, right }, n) => [
          `${n}. ${text}`,
          ...choices.map((choice, at) => `${at === right ? "+" : "-"} ${choice}`),
        ]),
      ),
      "a key below its title, and again in a list": lines(
        typed(({ text, choices, right }, n) => [
          `${n}. ${text}`,
          ...lettered(choices),
          "",
          "Answer:",
          lettered(choices)[right],
          "",
        ]),
        "1. B  2. A  3. A  4. B",
      ),
    }),
  )("a text with %s is read", async (_, text) => {
    expect(await textsAndKeys(text)).toEqual(EXPECTED);
  });

  test("a line after each question is its feedback, even if it starts like a choice", async () => {
    const questions = await questionsOf(
      typed((question) => [...withVerdicts(question), `C is not ${question.choices[0]}`]),
    );
    expect(questions.map(({ text, feedback }) => [text, feedback])).toEqual(
      QUESTIONS.map(({ text, choices }) => [text, `C is not ${choices[0]}`]),
    );
  });

  test("a choice that lacks the line that the others have is an error", async () => {
    const { problems } = await read(typed(withVerdicts).replace("\n0", ""));
    expect(problems).toMatchObject([{ message: expect.stringContaining("only some of the choices") }]);
  });

  test("an arrow before true is logic, and not a mark", async () => {
    const { problems } = await read(lines("1. Which always holds?", "a) p -> true", "b) p -> q"));
    expect(problems).toMatchObject([{ code: "missing-key" }]);
  });

  test("A1 and A2 after Q1 and Q2 are not choices", async () => {
    const part = ["Q1. Red?", "A1. Mars", "Q2. Liquid?", "A2. Mercury"];
    const { questions } = await read(lines(...part, ...part), { format: "text" });
    expect(questions.filter(({ type }) => type === "single")).toEqual([]);
  });

  test("choices without text get one clear error", async () => {
    const { problems } = await read(lines("1. Which policy?", "A.", "B.", "Answer: B"));
    expect(problems).toMatchObject([{ message: expect.stringContaining("have labels, but no text") }]);
  });
});

describe("where the key stands", () => {
  test("a list of keys may have arrows, and go on with texts", async () => {
    const text = lines(
      typed(({ text, choices }, n) => [`${n}. ${text}`, ...lettered(choices)]),
      "5. Name the capital of Peru.",
      "",
      "1 → B",
      "2 -> A",
      "3 => A",
      "4 → B",
      "5 → Lima",
    );
    const questions = await questionsOf(text);
    expect((await keysOf(text)).slice(0, 4)).toEqual(EXPECTED.map(([, key]) => key));
    expect(questions[4].answers).toMatchObject([{ text: "Lima" }]);
  });

  test("a coloured letter after the question is its key", async () => {
    const body = QUESTIONS.flatMap(({ text, choices, right }, at) => [
      paragraph(run(`${at + 1}. ${text} `) + run("AB"[right], '<w:color w:val="00B050"/>')),
      ...lettered(choices).map((choice) => paragraph(choice)),
    ]);
    expect(await textsAndKeys(await wordFile(body.join("")))).toEqual(EXPECTED);
  });

  test("a number that ends each record is suggested as the key", async () => {
    const text = typed(({ text, choices, right }) => [text, ...choices, String(right + 1)]);
    expect((await read(text)).problems[0].suggestions).toEqual([{ keyMark: "answer-line" }]);
    expect(await textsAndKeys(text, { keyMark: "answer-line" })).toEqual(EXPECTED);
  });

  test("the line below each numbered heading is suggested as the answer", async () => {
    const text = lines("### 1. Mars is red.", "TRUE", "", "### 2. The capital of Peru is...", "Lima");
    expect((await read(text)).problems[0].suggestions).toEqual([{ withoutKey: "answer-below" }]);
    expect(await questionsOf(text, { withoutKey: "answer-below" })).toMatchObject([
      { type: "true-false" },
      { answers: [{ text: "Lima" }] },
    ]);
  });
});
