import { looksLikeGift } from "../../src/formats/gift/detect.js";
import { keysOf, lines, questionsOf, read } from "../support/reading.js";

test.each([
  [
    "Q?{~a =b#Yes ~%50%c}",
    {
      type: "single",
      choices: [{ correct: false }, { correct: true, feedback: "Yes" }, { correct: false, credit: 0.5 }],
    },
  ],
  [
    "Q?{~%50%a ~%50%b ~%-100%c}",
    { type: "multiple", choices: [{ correct: true }, { correct: true }, { correct: false, credit: -1 }] },
  ],
  [
    "Q.{F#Wrong.#Right.####Why.}",
    {
      feedback: "Why.",
      choices: [
        { text: "True", correct: false, feedback: "Wrong." },
        { correct: true, feedback: "Right." },
      ],
    },
  ],
  [
    "Q?{=*ing =%50%2\\*3}",
    {
      type: "short-answer",
      answers: [
        { text: "*ing", wildcard: true },
        { text: "2*3", credit: 0.5 },
      ],
    },
  ],
  ["Q?{#-3.142..-3.141}", { answers: [{ value: -3.1415, tolerance: 0.0005 }] }],
  [
    "Q?{#=5:1 =%50%5:2 ~#No.}",
    {
      answers: [
        { value: 5, tolerance: 1 },
        { tolerance: 2, credit: 0.5 },
      ],
      feedbackIfWrong: "No.",
    },
  ],
  [
    "Q.{=a -> 1 =b -> 2 = -> 3}",
    {
      pairs: [
        { prompt: "a", match: "1" },
        { prompt: "b", match: "2" },
      ],
      distractors: ["3"],
    },
  ],
  ["Discuss. {} // later", { type: "essay", text: "Discuss." }],
  ["Ice is {=less ~more} dense.", { text: "Ice is _____ dense." }],
  ["::A\\: b::Note: is x = 2 in \\{2\\}?\\nSay.{T}", { title: "A: b", text: "Note: is x = 2 in {2}?\nSay." }],
  ["Is $\\vec{F} = \\frac{a}{b}$? {=yes ~no}", { text: "Is $\\vec{F} = \\frac{a}{b}$?", type: "single" }],
  ["Is a < b in <div>? {T}", { format: "plain", text: "Is a < b in <div>?" }],
  ["[markdown]Is it **bold**?{T}", { format: "html", text: "Is it <strong>bold</strong>?" }],
  ["[html]<p>It&#39;s so.</p>{=It&#39;s ~No}", { format: "plain", text: "It's so.", choices: [{ text: "It's" }, {}] }],
  [
    "$CATEGORY: $course$/top/Unit 1: Cells/In//out\n// [id:x1] [tag:a] [tag:b\\]]\nQ{T}",
    { id: "x1", tags: ["a", "b]"], topic: "Unit 1: Cells / In/out" },
  ],
])("%j is read", async (text, question) => {
  expect(await questionsOf(text)).toMatchObject([question]);
});

test.each(["Q?{\n~x = 1\n=x = 2 # since 1+1=2\n~x=3\n}", "Q?{~x = 1 =x = 2 ~x=3}"])(
  "an = within an answer starts no right answer in %j",
  async (text) => {
    expect(await keysOf(text)).toEqual(["x = 2"]);
  },
);

test("blank lines neither end a question nor are needed between two", async () => {
  const file = lines(
    "::One::",
    "",
    "First?{",
    "=a",
    "",
    "~b",
    "}",
    "Second",
    "one?{T}",
    "::Three::Third?",
    "",
    "{=c ~d}",
  );
  expect((await questionsOf(file)).map(({ text }) => text)).toEqual(["First?", "Second\none?", "Third?"]);
});

test("each fault is given with its line, a description is listed, and the rest is read", async () => {
  const { found, questions, problems, warnings } = await read(
    lines("Open?{=a ~b", "", "No key?{~a ~b}", "", "Just words.", "", "Fine?{T}", "", "Number?{#ten}"),
  );
  expect([found, questions.length]).toEqual([5, 1]);
  expect(problems.map(({ message }) => message)).toEqual([
    'bank, line 1: the "{" of the answers is never closed.',
    "bank, line 3: no choice is marked as right.",
    'bank, line 9: the answer is "ten", which is not a number such as 2 or 0.5.',
  ]);
  expect(warnings).toMatchObject([{ code: "unsupported-type", line: 5 }]);
});

describe("a missing brace costs only its own question", () => {
  const [metals, gas, planet] = [
    "Metals?\n{=Iron\n~Sulphur}",
    "Which gas?\n{=Oxygen\n~Helium}",
    "Red planet? {\n=Mars\n~Neptune\n}",
  ];
  const [unclosed, unopened] = [(text) => text.replace(/\n?\}/, ""), (text) => text.replace("{", "")];

  test.each([
    ["\n\n", [unclosed(metals), gas, planet], [1], ["Which gas?", "Red planet?"]],
    ["\n", [unclosed(metals), gas, planet], [1], ["Which gas?", "Red planet?"]],
    ["\n", [metals, unclosed(gas), planet], [4], ["Metals?", "Red planet?"]],
    ["\n\n", [unclosed(metals), gas, unopened(planet)], [1, 9], ["Which gas?"]],
    ["\n\n", [unclosed(metals), unopened(gas), planet], [1, 5], ["Red planet?"]],
    ["\n", [unopened(metals), gas, planet], [1], ["Which gas?", "Red planet?"]],
  ])("case %#", async (gap, blocks, errorLines, stems) => {
    const { found, questions, problems } = await read(blocks.join(gap));
    expect([found, problems.map(({ line }) => line), questions.map(({ text }) => text)]).toEqual([
      3,
      errorLines,
      stems,
    ]);
  });
});

test("~= marks the right answer, unless another answer is marked as right", async () => {
  expect(await keysOf(lines("Next? {", "~Autumn", "~=Spring", "}", "", "She {~=has ~have} two."))).toEqual([
    "Spring",
    "has",
  ]);
  const { questions, warnings } = await read(lines("Total? {", "==SUM(A1)", "~=ADD(A1)", "}"));
  expect(questions).toMatchObject([
    {
      choices: [
        { text: "=SUM(A1)", correct: true },
        { text: "=ADD(A1)", correct: false },
      ],
    },
  ]);
  expect(warnings[0].message).toContain("Check the key");
});

test("Moodle's embedded answers are blanks", async () => {
  expect(await questionsOf("::gaps::Sun\\: from {1:MC:~=east~west} to {1:SA:=west}.")).toMatchObject([
    {
      text: "Sun: from [[1]] to [[2]].",
      blanks: [{ choices: [{ text: "east", correct: true }, { correct: false }] }, { answers: [{ text: "west" }] }],
    },
  ]);
});

test("several lists in one sentence are blanks, but two questions on one line are an error", async () => {
  expect(await questionsOf("I {=am ~is} here and she {=is} there.")).toMatchObject([
    {
      text: "I [[1]] here and she [[2]] there.",
      blanks: [{ choices: [{ correct: true }, { correct: false }] }, { answers: [{ text: "is" }] }],
    },
  ]);
  expect((await read("One? {=a ~b} Two? {=c ~d}")).problems[0].message).toContain("two lists of answers");
});

test("a question in another style is an error, and a formula is not a question", async () => {
  const { questions, problems, warnings } = await read(
    lines("One?{T}", "", "Two?", "A. yes", "B. no", "", "Use \\sqrt{2} below.", "", "Three?{F}"),
  );
  expect([questions.length, problems, warnings]).toMatchObject([2, [{ line: 3 }], [{ line: 7 }]]);
});

test.each([
  lines("Sets,{T},x", "Maps,b,y", "Lists,c,z"),
  lines("1. The empty set?", "A. {}", "B. 0", "2. Another?", "A. yes"),
  lines("Notes", "", "if (x) {", "  go();", "}", "", "More notes"),
  lines("Dear class,", "", "the test is on Monday.", "", "Bring a pen.", "", "Write {T}"),
])("one pair of braces does not make %j GIFT", (text) => {
  expect(looksLikeGift(text)).toBe(false);
});
