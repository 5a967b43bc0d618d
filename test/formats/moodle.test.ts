import { PIXEL } from "../support/banks.js";
import { questionsOf, read } from "../support/reading.js";

const text = (name, content, more = "", attributes = "") =>
  `<${name} format="html" ${attributes}><text><![CDATA[${content}]]></text>${more}</${name}>`;
const answer = (fraction, content, more = "") => text("answer", content, more, `fraction="${fraction}"`);
const question = (type, stem, ...parts) =>
  `<question type="${type}"><name><text>Name</text></name>${text("questiontext", stem)}${parts.join("")}</question>`;
const quiz = (...questions) => `<?xml version="1.0"?>\n<quiz>\n${questions.join("\n")}</quiz>`;
const file = (bytes) => `<file name="a b.png" path="/" encoding="base64">${bytes.toString("base64")}</file>`;

test.each([
  [
    question("multichoice", "Q?", "<single>false</single>", answer(100, "a"), answer(0, "b")),
    { type: "multiple", choices: [{ correct: true }, { credit: 0 }] },
  ],
  [
    question("multichoice", "<p>Q?</p>", "<shuffleanswers>0</shuffleanswers>", answer(-25, "a"), answer(100, "b")),
    { text: "Q?", format: "plain", shuffleChoices: false, choices: [{ credit: -0.25 }, { correct: true }] },
  ],
  [
    question("truefalse", "Q.", answer(100, "false"), answer(0, "true")),
    { choices: [{ text: "True", correct: false }, { correct: true }] },
  ],
  [
    question("numerical", "Q?", answer(100, "2,5", "<tolerance>0.1</tolerance>"), answer(0, "*")),
    { answers: [{ value: 2.5, tolerance: 0.1 }] },
  ],
  [
    question("cloze", "{2:SAC:=Rome~%50%Roma#Italian} and {:NM:=3:1} and {1:MCS:x \\} y~=z}"),
    {
      text: "[[1]] and [[2]] and [[3]]",
      points: 4,
      blanks: [
        { weight: 2, caseSensitive: true, answers: [{ text: "Rome" }, { credit: 0.5, feedback: "Italian" }] },
        { answers: [{ value: 3, tolerance: 1 }] },
        { choices: [{ text: "x } y" }, { correct: true }] },
      ],
    },
  ],
  [
    question(
      "gapselect",
      "[[2]] then [[1]]",
      ...["a", "b"].map((word) => `<selectoption><text>${word}</text><group>1</group></selectoption>`),
    ),
    {
      text: "[[1]] then [[2]]",
      blanks: [
        { choices: [{ correct: false }, { text: "b", correct: true }] },
        { choices: [{ text: "a", correct: true }, {}] },
      ],
    },
  ],
])("question %# is read with its key", async (xml, expected) => {
  expect(await questionsOf(quiz(xml))).toMatchObject([expected]);
});

test("two pictures with one name stay two, and one that no text shows is dropped", async () => {
  const image = '<img src="@@PLUGINFILE@@/a%20b.png?time=1" width="9">';
  const other = Buffer.concat([PIXEL, Buffer.from("2")]);
  const unused = text("generalfeedback", "Well.", file(Buffer.concat([PIXEL, Buffer.from("3")])));
  const { questions, images } = await read(
    quiz(question("multichoice", "Q?", answer(100, image, file(PIXEL)), answer(0, image, file(other)), unused)),
  );
  expect(images.map(({ bytes }) => bytes.length)).toEqual([PIXEL.length, other.length]);
  expect(questions[0].choices.map((choice) => choice.text)).toEqual(
    images.map(({ name }) => `<img src="${encodeURIComponent(name)}" width="9">`),
  );
});

test("what a bank cannot hold is listed by name and line", async () => {
  const { found, warnings, problems } = await read(
    quiz(
      question("calculated", "Q?"),
      question("essay", 'Listen.<audio src="a.mp3"></audio>'),
      question("cloze", "{1:MC:%50%a~b}"),
    ),
  );
  expect(found).toBe(3);
  expect(warnings.map(({ message }) => message).sort()).toEqual([
    'bank, line 3: "Name" is a question of Moodle\'s type "calculated", which a bank cannot hold. It was left out.',
    "bank, line 4: a bank cannot hold this question's <audio>, so it was left out.",
  ]);
  expect(problems).toMatchObject([{ message: "bank, line 5: blank 1 has no answer that is fully right." }]);
});
