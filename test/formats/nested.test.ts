import { keysOf, lines, problemOf, questionsOf, read } from "../support/reading.js";

const question = (text, id) => ({ id, question: text, options: ["Leek", "Pear"], answer: "Pear" });
const topicsOf = async (document) => (await questionsOf(JSON.stringify(document))).map(({ topic }) => topic);

describe("JSON", () => {
  test("has its questions found at any depth, and its groups become topics", async () => {
    const quiz = (title) => ({ id: 1, title, quiz: [question(`${title}?`)] });
    const course = [{ title: "Weather", error: "Try again?", quizzes: [quiz("Clouds"), quiz("Wind")] }];
    expect(await topicsOf(course)).toEqual(["Clouds", "Wind"]);
    const modules = { knots: { quiz: [question("One?")] }, rules: { quiz: [question("Two?")] } };
    expect(await topicsOf({ help: ["Edit this file."], sailing: { modules } })).toEqual(["knots", "rules"]);
  });

  test.each([
    { vraag: "Fruit?", opties: ["Leek", "Pear"], juist: "Pear" },
    { galdera: "Which is a fruit?", aukerak: ["Leek", "Pear"], zuzena: "B" },
    { q: "Fruit?", options: ["Leek", "Pear"], a: "Pear" },
    { text: "Fruit?", answer: ["Leek", "Pear"], correct_answer: "Pear" },
    {
      pytanie: "Fruit?",
      odpowiedzi: [
        { tekst: "Leek", poprawna: false },
        { tekst: "Pear", poprawna: true },
      ],
    },
    { soal: "Fruit?", pilihan: { a: "Leek", b: "Pear" }, kunci: "b" },
    { question: "Fruit?", answers: { Leek: false, Pear: true } },
    {
      question: "Fruit?",
      answers: [
        ["Leek", false],
        ["Pear", true],
      ],
    },
    {
      question: "Fruit?",
      answers: { answer_a: "Leek", answer_b: "Pear" },
      correct_answers: { answer_a_correct: "false", answer_b_correct: "true" },
    },
  ])("is read in the shape %j", async (record) => {
    const file = JSON.stringify({ data: { items: [record] } });
    const refusal = await read(file).then(
      () => undefined,
      () => problemOf(file),
    );
    // One record is too little evidence for a field with an unknown name.
    expect(refusal !== undefined).toBe("galdera" in record);
    expect(await keysOf(file, refusal?.suggestions[0])).toEqual(["Pear"]);
  });

  test("loses ids that start again in each group, with a warning", async () => {
    const group = (name) => [1, 2].map((id) => question(`${name} ${id}?`, id));
    const { questions, warnings } = await read(JSON.stringify({ a1: group("A"), b1: group("B") }));
    expect(questions.map(({ id }) => id)).toEqual([undefined, undefined, undefined, undefined]);
    expect(warnings).toMatchObject([{ code: "ignored", item: 3 }]);
  });

  test("reports a group's text that is not read", async () => {
    const { warnings } = await read(
      JSON.stringify([{ context: "Pears grow. ".repeat(20), questions: [question("One?")] }]),
    );
    expect(warnings).toMatchObject([{ code: "ignored", message: expect.stringContaining('"context"') }]);
  });
});

describe("YAML", () => {
  test("is read like JSON, and its choices stay as they were typed", async () => {
    const file = lines(
      "# Versions",
      "questions:",
      "  - question: Which is newest?",
      "    options: [1.9, 1.10, 007, null, no]",
      "    answer: 1.10",
    );
    expect((await read(file)).format).toBe("yaml");
    expect((await questionsOf(file))[0].choices.map(({ text }) => text)).toEqual(["1.9", "1.10", "007", "null", "no"]);
    expect(await keysOf(file)).toEqual(["1.10"]);
  });

  test("is refused at the line of a syntax error", async () => {
    expect(await problemOf(lines("- question: One?", "  answer: a", "  answer: b"))).toMatchObject({ line: 3 });
  });

  test("is refused if it contains itself", async () => {
    expect(
      (await problemOf(lines("- &self", "  question: One?", "  more: *self"), { format: "yaml" })).message,
    ).toContain("aliases");
  });
});
