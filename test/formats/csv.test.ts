import { keysOf, lines, problemOf, questionsOf, read } from "../support/reading.js";

describe("the key", () => {
  const keyed = (heading, ...keys) =>
    lines(`question,a,b,c,${heading}`, ...keys.map((key, n) => `Q${n}?,red,green,blue,${key}`));

  test.each([
    ["a letter", keyed("answer", "A", "c", "B)")],
    ["a number from 1", keyed("answer", 1, 3, 2)],
    ["a number from 0", keyed("correct", 0, 2, 1)],
    ["the text of a choice", keyed("Correct Answer", "red", "Blue", "green")],
    ["two columns that agree", keyed("correct,correct_letter", "0,A", "2,C", "1,B")],
    ["a star", lines("question,a,b,c", "Q0?,*red,green,blue", "Q1?,red,green,*blue", "Q2?,red,green*,blue")],
    [
      "a column of its own",
      lines(
        "question,correct answer,wrong 1,wrong 2",
        "Q0?,red,green,blue",
        "Q1?,blue,red,green",
        "Q2?,green,red,blue",
      ),
    ],
    [
      "a letter of choices in one cell",
      lines("question,options,answer", ...["A", "C", "B"].map((key, n) => `Q${n}?,red|green|blue,${key}`)),
    ],
  ])("is read as %s", async (_, file) => {
    expect(await keysOf(file)).toEqual(["red", "blue", "green"]);
  });

  test("may name several choices", async () => {
    expect(await keysOf(keyed("answer", '"A, C"', "AB", "B"))).toEqual(["red+blue", "red+green", "green"]);
  });

  test("is asked about when numbers could count from 0 or from 1", async () => {
    const file = keyed("answer", 1, 2, 1);
    expect(await problemOf(file)).toMatchObject({
      code: "unclear-key",
      option: "answerAs",
      candidates: ["from-1", "from-0"],
    });
    expect(await keysOf(file, { answerAs: "from-0" })).toEqual(["green", "blue", "green"]);
  });

  test("is asked about when a number could be a place or a choice's text", async () => {
    expect((await problemOf(lines("question,a,b,c,answer", "1+2?,3,1,2,3", "0+1?,2,3,1,1"))).candidates).toEqual([
      "from-1",
      "text",
    ]);
  });

  test("is asked about when nothing gives it", async () => {
    const file = lines("question,choice1,choice2", "Q?,red,green");
    expect((await problemOf(file)).candidates).toEqual(["first"]);
    expect(await keysOf(file, { answerAs: "first" })).toEqual(["red"]);
  });

  test("is refused where two columns disagree", async () => {
    expect((await read(keyed("correct,correct_letter", "0,A", "2,B", "1,B"))).problems).toMatchObject([
      { row: 3, message: expect.stringContaining("different answers") },
    ]);
  });
});

test("a table can hold every type", async () => {
  const file = lines(
    "type,question,a,b,answer",
    ",Ice floats.,,,true",
    ",Capital of Peru?,,,Lima|Ciudad de los Reyes",
    ",Pi?,,,3.14 ± 0.01",
    "matching,Pair them.,cat -> meow,dog -> woof,",
    "fill-in-blanks,___ and ___,salt,pepper|vinegar,",
    "essay,Discuss.,,,",
  );
  expect(await questionsOf(file)).toMatchObject([
    { type: "true-false", choices: [{ text: "True", correct: true }, { correct: false }] },
    { type: "short-answer", answers: [{ text: "Lima" }, { text: "Ciudad de los Reyes" }] },
    { type: "numerical", answers: [{ value: 3.14, tolerance: 0.01 }] },
    { type: "matching", pairs: [{ prompt: "cat", match: "meow" }, { prompt: "dog" }] },
    { text: "[[1]] and [[2]]", blanks: [{ answers: [{ text: "salt" }] }, { answers: [{}, { text: "vinegar" }] }] },
    { type: "essay" },
  ]);
});

test("a row that an unquoted comma has shifted is refused, not misread", async () => {
  const { questions, problems } = await read(
    lines("question,a,b,answer", "One?,p,q,A", "Two, or three?,p,B,A", "Four?,p,q,B"),
  );
  expect(questions).toHaveLength(2);
  expect(problems).toMatchObject([{ row: 3, message: expect.stringContaining("Put quotes around") }]);
});

test("a quote that is never closed is refused at its row", async () => {
  expect((await problemOf(lines("question,a,b,answer", "One?,p,q,A", '"Two?,p,q,A', "Three?,p,q,A"))).row).toBe(3);
});

test("a table without a header is refused with the mapping that reads it", async () => {
  const file = lines("Which colour is the sky?,red,blue,B", "Which colour is grass?,green,blue,A");
  const { candidates } = await problemOf(file);
  expect(candidates).toEqual(["question,choice,choice,answer"]);
  expect(await keysOf(file, { columns: candidates[0] })).toEqual(["blue", "green"]);
});
