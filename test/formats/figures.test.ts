import { findImages } from "../../src/questions/html.js";
import { read } from "../support/reading.js";
import { paragraph, picture, wordFile } from "../support/word-file.js";

const png = (name) => Buffer.from(`\x89PNG\r\n\x1a\n${name}`, "latin1");
const MEDIA = { "a.png": png("a"), "b.png": png("b"), "c.wmf": "c" };
const [A, B] = [picture("a.png"), picture("b.png")];
const question = (number, ...stem) => [`${number}. ${stem[0]}`, ...stem.slice(1), "*a) one", "b) two", ""];

const importOf = async (...lines) =>
  read(
    await wordFile(
      lines.flat().map((line) => paragraph(line)),
      {},
      MEDIA,
    ),
  );
const picturesOf = ({ questions }) =>
  questions.map(({ text }) =>
    findImages(text)
      .map(({ name }) => name.at(-5))
      .join(""),
  );

const QUESTIONS = [
  question(1, "What is part 3 in figure T-2?"),
  question(2, "What differs between Figures T1 and T-2?"),
  question(3, "What is in figure T-12, or in graph T-13?"),
].flat();

test.each([
  ["captions below", [A, "Figure T-1: A radio", B, "Fig. T2"]],
  ["captions above", ["Figure T-1", A, "", "Figure T-2", B]],
  ["descriptions", [picture("a.png", { alt: "T1" }), picture("b.png", { alt: "T2" })]],
])("figures at the end go to the questions that name them, by their %s", async (_, figures) => {
  const result = await importOf(QUESTIONS, figures);
  expect(picturesOf(result)).toEqual(["b", "ab", ""]);
  expect(result.questions[2].choices.map(({ text }) => text)).toEqual(["one", "two"]);
  expect(result.warnings.filter(({ message }) => message.includes("no picture has that caption"))).toHaveLength(2);
});

test("a figure inside a question stays there, and later questions get it too", async () => {
  const result = await importOf(
    question(1, "What is shown below?", A, "Рисунок 4"),
    question(2, "Что видно на рисунке 4?"),
  );
  expect(picturesOf(result)).toEqual(["a", "a"]);
});

test("no figure is guessed when two have the same caption", async () => {
  const result = await importOf(
    question(1, "Which?", A, "Figure 1"),
    question(2, "Why?", B, "Figure 1"),
    question(3, "What is in figure 1?"),
  );
  expect(picturesOf(result)).toEqual(["a", "b", ""]);
  expect(result.warnings.filter(({ message }) => message.includes("several pictures"))).toHaveLength(1);
});

test("a question whose figure cannot be kept is an error", async () => {
  const { problems } = await importOf(
    question(1, "What is in figure 1?"),
    question(2, "Why?"),
    picture("c.wmf"),
    "Figure 1",
  );
  expect(problems.map(({ message }) => message)).toEqual([
    expect.stringContaining('"figure 1" is a picture in the WMF format'),
  ]);
});
