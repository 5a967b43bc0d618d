import { checkQuestion } from "../../src/questions/check.js";
import { fingerprint } from "../../src/questions/fingerprint.js";
import { describeFieldErrors } from "../../src/validation.js";

const choices = (right, ...wrong) => [{ text: right, correct: true }, ...wrong.map((text) => ({ text }))];
const single = { type: "single", text: "What is 2 + 2?", choices: choices("4", "a lot") };

test.each([
  [{ text: "  " }, "text must not be empty"],
  [{ text: "a\0b" }, "text holds a NUL"],
  [{ type: "riddle" }, "type must be one of single,"],
  [{ choices: [{ text: "4" }, { text: "5" }] }, "choices must have one that is correct"],
  [{ choices: [...choices("4"), ...choices("four")] }, 'needs the type "multiple"'],
  [{ points: -1 }, "points must be at least 0"],
  [{ colour: "red" }, 'has no field "colour"'],
  [
    { type: "fill-in-blanks", choices: [], blanks: [{ type: "short-answer", answers: [{ text: "4" }] }] },
    "text must hold each of [[1]]",
  ],
])("a question with %j is refused", (change, message) => {
  expect(describeFieldErrors(checkQuestion({ ...single, ...change }).errors, "the question")).toContain(message);
});

describe("a fingerprint", () => {
  const printOf = (change) => fingerprint(checkQuestion({ ...single, ...change }).value);

  test("keeps its stored value", () => {
    expect(printOf({})).toBe("16b8257437b0b71f2d489481fe425e19");
  });

  test.each([{ text: " What  is\n2+2 ?" }, { choices: single.choices.toReversed() }, { topic: "sums", points: 3 }])(
    "ignores %j",
    (change) => {
      expect(printOf(change)).toBe(printOf({}));
    },
  );

  test.each([{ text: "What is 2 - 2?" }, { choices: choices("4", "alot") }, { images: [{ name: "sum.png" }] }])(
    "tells apart %j",
    (change) => {
      expect(printOf(change)).not.toBe(printOf({}));
    },
  );
});
