import { findSuggestions } from "../../src/banks/import/suggestions.js";
import { importOptionsSchema } from "../../src/banks/import/options.js";
import { keysOf, lines, questionsOf, read } from "../support/reading.js";
import { cell, paragraph, run, table, wordFile } from "../support/word-file.js";

const RED = ["Which is red?", "a) Venus", "b) Mars"];
const LIQUID = ["Which is liquid?", "a) Mercury", "b) Tin"];
const MAMMAL = ["Which is a mammal?", "a) Whale", "b) Frog"];
const FRUIT = ["Which is a fruit?", "a) Leek", "b) Plum"];
const numbered = (label, [text, ...choices]) => [`${label} ${text}`, ...choices];
const paragraphs = (texts) => texts.map((text) => paragraph(text)).join("");
const tableOf = (rows) => table(rows.map((row) => row.map((text) => cell(text))));
const textsOf = async (content) => (await questionsOf(content)).map(({ text }) => text);

describe("where a question starts", () => {
  test.each([
    ["Question 1:", "Question 2:\n"],
    ["1.", "2. "],
  ])("the number after %s starts a question at the end of a choice", async (first, second) => {
    const text = lines(`${first} Red?`, "a) Venus", `*b) Mars ${second}Liquid?`, "*a) Mercury", "b) Tin");
    expect([await textsOf(text), await keysOf(text)]).toEqual([
      ["Red?", "Liquid?"],
      ["Mars", "Mercury"],
    ]);
  });

  test("one line may hold several questions", async () => {
    const text =
      "Question 1: Red? A. Venus *B. Mars Question 2: Big? *A. Whale B. Ant Question 3: Wet? A. Tin *B. Rain";
    expect(await keysOf(text, { format: "text" })).toEqual(["Mars", "Whale", "Rain"]);
  });

  test("a choice may mention the next question", async () => {
    const text = lines(
      "Question 1: Where?",
      "a) Here",
      "*b) In Question 2",
      "Question 2: Red?",
      "*a) Mars",
      "b) Venus",
    );
    expect(await keysOf(text)).toEqual(["In Question 2", "Mars"]);
  });

  test.each(["#include <stdio.h>", "# a comment"])("%s is a line of code", async (code) => {
    const text = lines(...[1, 2, 3].flatMap((n) => [`${n}) Output?`, code, `f(${n});`, "*a) yes", "b) no"]));
    expect(await textsOf(text)).toEqual([1, 2, 3].map((n) => `Output?\n${code}\nf(${n});`));
  });

  test.each([[["It is rusty."]], [["", "It is rusty.", ""]]])(
    "a possible explanation %j gets a warning",
    async (between) => {
      const { warnings } = await read(lines(...RED, "Answer: b", ...between, ...LIQUID, "Answer: a"));
      expect(warnings).toMatchObject([{ code: "doubtful", message: expect.stringContaining("It is rusty.") }]);
    },
  );

  test("a choice and an answer without a question are errors", async () => {
    const { questions, problems } = await read(lines(...RED, "ANSWER: B", "", "A) Alone", "", "ANSWER: Alone"));
    expect([questions.length, problems.map(({ line }) => line)]).toEqual([1, [6, 8]]);
  });
});

test("the labels of Moodle's review page and the student's answers are left out", async () => {
  const head = (n) => [`Question ${n}`, "Incorrect", "Mark 0.00 out of 1.00", "Flag question", "Question text"];
  const text = lines(
    ...[...head(1), "Red?", "Select one:", "a. Venus Incorrect", "b. Mars", "The correct answer is: Mars"],
    ...[...head(2), "Ice floats.", "Select one:", "True", "False", "Feedback", "The correct answer is 'True'."],
    ...[...head(3), "Capital of Peru?", "Answer: Quito", "Feedback", "The correct answer is: Lima"],
  );
  expect(await questionsOf(text)).toMatchObject([
    { text: "Red?", choices: [{ text: "Venus" }, { text: "Mars", correct: true }] },
    { text: "Ice floats.", type: "true-false", choices: [{ correct: true }, {}] },
    { text: "Capital of Peru?", answers: [{ text: "Lima" }] },
  ]);
});

test("labels that another page repeats get a warning", async () => {
  const text = [RED, LIQUID].flatMap((question, n) => [
    `Frage ${n + 1}`,
    "Erreichte Punkte 1,00",
    ...question,
    "Antwort: a",
  ]);
  expect((await read(lines(...text))).warnings.at(-1).message).toContain("Erreichte Punkte");
});

describe("statements", () => {
  test.each([() => "", (n) => `${n + 1}. `])("may end in their key (%#)", async (label) => {
    const text = lines(...["Ice floats. V", "Lead floats. F", "Cork floats. V"].map((line, n) => label(n) + line));
    expect(await textsOf(text)).toEqual(["Ice floats.", "Lead floats.", "Cork floats."]);
    expect(await keysOf(text)).toEqual(["True", "False", "True"]);
  });

  test("that end in a unit have no key", async () => {
    const text = lines("1. Water boils at 212 F", "2. This battery gives 9 V", "3. Water freezes at 32 F");
    expect((await read(text, { format: "text" })).questions).toEqual([]);
  });

  test("that offer both letters have no key", async () => {
    const text = lines("1. Ice floats. T / F", "2. Lead floats. F / T", "3. Cork floats. T / F");
    expect((await read(text, { format: "text" })).questions).toEqual([]);
  });

  test("with a marked word are no part of the next question", async () => {
    const statement = paragraph(run("Ice floats. (") + run("True", "<w:b/>") + run(" / False)"));
    expect(await textsOf(await wordFile(statement + paragraphs([...RED, "Answer: b"])))).toEqual([
      "Ice floats.",
      RED[0],
    ]);
  });
});

describe("keys at the end", () => {
  const SECTIONS = [
    ...["Section A: Matter", ...numbered("1.", RED), ...numbered("2.", LIQUID)],
    ...["Section B: Life", ...numbered("1.", MAMMAL), ...numbered("2.", FRUIT)],
  ];
  const examView = (n, key) => `${n}. ANS: ${key}  PTS: 2`;
  test.each(
    Object.entries({
      "sections in another order": paragraphs(["Section B", "1. A", "2. B", "Section A", "1. B", "2. A"]),
      "a line for each section": paragraphs(["Section B: 1. A 2. B", "Section A: 1. B 2. A"]),
      "a column for each section": tableOf([
        ["No.", "Section A", "Section B"],
        ["1", "B", "A"],
        ["2", "A", "B"],
      ]),
      "ExamView's answer section": paragraphs([
        "Answer Section",
        "Section A",
        examView(1, "B"),
        examView(2, "A"),
        "Section B",
        examView(1, "A"),
        examView(2, "B"),
      ]),
    }),
  )("%s", async (_, keys) => {
    expect(await keysOf(await wordFile(paragraphs(SECTIONS) + keys))).toEqual(["Mars", "Mercury", "Whale", "Plum"]);
  });

  test("the keys of two versions are not given to two sections", async () => {
    expect((await read(lines(...SECTIONS, "Version A", "1. A 2. B", "Version B", "1. B 2. A"))).questions).toEqual([]);
  });

  test("an answer may give the texts of several choices", async () => {
    expect(await keysOf(lines(...RED, "c) Earth", "The correct answers are: Venus, Mars"))).toEqual(["Venus+Mars"]);
  });

  test("several letters, with a star and a remark", async () => {
    const keys = tableOf([
      ["Q1", "A, B ★", "Space"],
      ["Q2", "A", "Metals"],
    ]);
    const file = await wordFile(paragraphs([...numbered("1.", RED), ...numbered("2.", LIQUID)]) + keys);
    expect(await keysOf(file)).toEqual(["Venus+Mars", "Mercury"]);
  });

  test("Arabic digits and letters, among marks of direction", async () => {
    const choices = (...texts) => texts.map((text, at) => `\u202b${["أ", "ب", "جـ"][at]}\u200f- ${text}\u202c`);
    const exam = ["١- Red؟", ...choices("Venus", "Earth", "Mars"), "٢- Liquid؟", ...choices("Mercury", "Tin", "Iron")];
    expect(
      await keysOf(
        await wordFile(
          paragraphs(exam) +
            tableOf([
              ["١", "٢"],
              ["جـ", "أ"],
            ]),
        ),
      ),
    ).toEqual(["Mars", "Mercury"]);
  });
});

test("ExamView's matching, and Respondus's blanks", async () => {
  const text = lines(
    ...["Type: FMB", "1. A [rose, flower] is [red].", ""],
    ...["MATCHING", "Match the sounds.", "a. dog", "b. cat", "c. cow", "2. Meows", "3. Barks"],
    ...["2. ANS: B  PTS: 1", "3. ANS: A  PTS: 1"],
  );
  expect(await questionsOf(text)).toMatchObject([
    { text: "A [[1]] is [[2]].", blanks: [{ answers: [{ text: "rose" }, { text: "flower" }] }, {}] },
    {
      text: "Match the sounds.",
      pairs: [
        { prompt: "Meows", match: "cat" },
        { prompt: "Barks", match: "dog" },
      ],
      distractors: ["cow"],
      points: 2,
    },
  ]);
});

test("lost objects leave placeholders that keep choices and questions apart", async () => {
  const object = '<w:r><w:object><o:OLEObject ProgID="Equation.DSMT4"/></w:object></w:r>';
  const question = (n) => paragraph(`${n}. Which is even?`) + paragraph(run("*A. ") + object + run(" B. ") + object);
  const { questions, warnings } = await read(await wordFile(question(1) + question(2)));
  expect(questions).toMatchObject(
    [1, 3].map((n) => ({
      retired: true,
      choices: [{ text: `[missing equation ${n}]`, correct: true }, { text: `[missing equation ${n + 1}]` }],
    })),
  );
  expect(warnings.at(-1).message).toContain("[missing equation 3], [missing equation 4]");
});

describe("suggestions", () => {
  test.each([
    [["2. Explain tides."], [{ withoutKey: "essay" }]],
    [["2. Capital of Peru?", "Lima"], [{ withoutKey: "answer-below" }]],
    [["2. Explain tides.", "3. Some notes"], []],
    [["2. Which of the following is red?"], []],
    [["2. Explain tides.", "3. Capital of Peru?", "Lima"], []],
  ])("for %j are %j", async (rest, suggestions) => {
    const { problems } = await read(lines(...numbered("1.", RED), "Answer: b", ...rest));
    expect(problems[0].suggestions).toEqual(suggestions);
  });

  test.each([
    ["lack only a key", ["a) yes", "b) no"], [{ skipInvalid: true }]],
    ["have other faults", ["a) yes", "b) no", "Answer: e"], []],
  ])("for a file in which most questions %s", async (_, rest, expected) => {
    const exam = Array.from({ length: 20 }, (_, n) => [
      `${n + 1}. Is ${n} even?`,
      ...(n < 5 ? ["*a) yes", "b) no"] : rest),
    ]);
    const { questions, problems } = await read(lines(...exam.flat()));
    const kept = questions.map((content) => ({ question: { fingerprint: content.text, content, ...content } }));
    const found = await findSuggestions(importOptionsSchema.parse({}), { problems, kept, duplicateCount: 0 }, () => {
      throw new Error("There is nothing to try.");
    });
    expect(found.map(({ options }) => options)).toEqual(expected);
  });
});

test("a warning that fits many questions is counted, and not repeated for each", async () => {
  const gift = Array.from({ length: 30 }, (_, n) => `Is ${n} even? {~%50%a ~%50%b ~c}`).join("\n\n");
  const { warnings } = await read(gift, { format: "gift" });
  expect(warnings).toHaveLength(11);
  expect(warnings.at(-1).message).toContain("19 later questions");
});
