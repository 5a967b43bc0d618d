// Files that can be read in two ways. Each must be read rightly, or refused.
import { keysOf, lines, problemOf, questionsOf, read } from "../support/reading.js";

const textsOf = ({ choices }) => choices.map(({ text }) => text);

test.each(["Option 2,Option 3,Option 4", "Option 1,Option 2,Option 3"])(
  "small answers beside %s are not taken for places",
  async (headings) => {
    const file = lines(`Question,Correct Answer,${headings}`, "1+1?,2,3,1,4", "2+1?,3,4,5,6");
    expect((await problemOf(file)).candidates).toEqual(expect.arrayContaining(["from-1", "separate"]));
    expect(await keysOf(file, { answerAs: "separate" })).toEqual(["2", "3"]);
  },
);

test.each([
  [
    [
      { id: 2, text: "Rome" },
      { id: 3, text: "Paris" },
      { id: 1, text: "Oslo" },
    ],
    3,
  ],
  [
    [
      { id: "x7", text: "Rome" },
      { id: "k2", text: "Paris" },
    ],
    "k2",
  ],
  [
    [
      { label: "B", text: "Paris" },
      { label: "A", text: "Rome" },
      { label: "C", text: "Oslo" },
    ],
    "B",
  ],
  [["B. Paris", "A. Rome", "C. Oslo"], "B"],
  [
    [
      { answerText: "B. Paris", isCorrect: true },
      { answerText: "A. Rome", isCorrect: false },
    ],
    undefined,
  ],
])("a key names an option's label, not its place: %j", async (options, answer) => {
  expect(await keysOf(JSON.stringify([{ question: "Capital of France?", options, answer }]))).toEqual(["Paris"]);
});

test("a dot that may part thousands is refused", async () => {
  const { problems, questions } = await read(lines("Frage;Antwort", "Meter?;1.000", "Pi?;3,14", "Leute?;83.240"));
  expect(problems.map(({ row }) => row)).toEqual([2, 4]);
  expect(questions[0].answers[0].value).toBe(3.14);
  expect((await questionsOf(lines("Question,Answer", "Pi?,3.142")))[0].answers[0].value).toBe(3.142);
});

test("a cell with a clearer separator than its column's is split by that", async () => {
  const file = lines(
    "Question,Options,Answer",
    'Italy?,"Paris, France; Rome, Italy; Oslo, Norway",B',
    'Spain?,"Madrid, Lima, Quito",A',
    'Peru?,"Madrid, Lima, Quito",B',
    'Loop?,"for(;;;), if, else",A',
  );
  expect(await keysOf(file)).toEqual(["Rome, Italy", "Madrid", "Lima", "for(;;;)"]);
});

test("choices side by side in one cell are told apart", async () => {
  const [question] = await questionsOf(
    lines("Question,Options,Answer", 'France?,"A) Rome  C) Oslo', 'B) Paris  D) Bern",B'),
  );
  expect(textsOf(question)).toEqual(["Rome", "Paris", "Oslo", "Bern"]);
  expect(question.choices[1].correct).toBe(true);
});

test("among letters and texts, a key that is both is refused", async () => {
  const { problems } = await read(
    lines(
      "Question,A,B,C,D,Answer",
      "France?,Rome,Paris,Oslo,Bern,Paris",
      "Oranges?,C,A,D,K,C",
      "Norway?,Rome,Paris,Oslo,Bern,C",
    ),
  );
  expect(problems).toMatchObject([{ row: 3, message: expect.stringContaining("letter of one choice") }]);
});

test("a star in a short table is taken with a warning", async () => {
  expect((await read(lines("Question,A,B,C", "Dereference?,*p,&p,p->"))).warnings).toMatchObject([{ code: "assumed" }]);
});

test.each([
  ["007", ["007"]],
  ["|x|", ["|x|"]],
  ["P(A|B)", ["P(A|B)"]],
  ["CO2|carbon dioxide", ["CO2", "carbon dioxide"]],
])("the typed answer %s stays whole", async (key, accepted) => {
  const [{ answers }] = await questionsOf(lines("Question,Answer", `What?,${key}`));
  expect(answers.map(({ text }) => text)).toEqual(accepted);
});

test("a quote that runs into the next row is refused, and a quoted one is not", async () => {
  const file = lines(
    "Question,A,B,Answer",
    '"To be is from?,Hamlet,Lear,A',
    'Who said "Eureka"?,Plato,Archimedes,B',
    "Third?,x,y,A",
  );
  expect(await problemOf(file)).toMatchObject({ row: 2, message: expect.stringContaining("never closed") });
  expect(await keysOf(lines("Question,A,B,Answer", '"""To be, or not""', 'is from?",Hamlet,Lear,A'))).toEqual([
    "Hamlet",
  ]);
});

test.each(["\n", ""])("an explanation in Aiken is feedback, and no part of the next stem", async (gap) => {
  const file = lines(
    "Capital?",
    "A. Rome",
    "B. Paris",
    "ANSWER: B",
    `Explanation: On the Seine.${gap}`,
    "Largest?",
    "A. Jupiter",
    "B. Mars",
    "ANSWER: A",
    "Feedback: A giant",
    "of gas.",
  );
  expect(await questionsOf(file)).toMatchObject([
    { text: "Capital?", feedback: "On the Seine." },
    { text: "Largest?", feedback: "A giant\nof gas." },
  ]);
});

test("a row for each choice makes one question", async () => {
  expect(
    await keysOf(
      lines("Question,Answer,Correct", "France?,Rome,no", "France?,Paris,yes", "Norway?,Oslo,yes", ",Bern,"),
    ),
  ).toEqual(["Paris", "Oslo"]);
});

test("a column of T and F is true or false", async () => {
  expect(await keysOf(lines("Question,Answer", "The Sun is a star,T", "The Moon is a planet,F"))).toEqual([
    "True",
    "False",
  ]);
});
