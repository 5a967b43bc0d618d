import { findNearDuplicates } from "../../src/questions/near-duplicates.js";
import { keysOf, lines, problemOf, questionsOf, read } from "../support/reading.js";
import { workbook } from "../support/workbook.js";

const QUIZ = [
  ["Which metal is liquid at room temperature?", "Iron", "Mercury", "Tin"],
  ["How many legs has a spider?", "8", "6", "10"],
  ["Which of these is a reptile?", "Frog", "Newt", "Gecko"],
];
const KEYS = ["Mercury", "8", "Gecko"];
/** The quiz as a table. `toCells` gets the question, its choices and the row's position. */
const table = (heading, toCells) =>
  lines(...[heading ?? []].flat(), ...QUIZ.map(([text, ...choices], n) => toCells(text, choices, n).flat().join(";")));
const keyed = (heading, keys) => table(heading, (text, choices, n) => [text, choices, keys[n]]);
const wrongOf = (choices, n) => choices.filter((choice) => choice !== KEYS[n]);

describe("the columns are worked out", () => {
  test.each([
    ["without headings, from a column that repeats a choice", table(null, (q, c, n) => [n + 1, q, c, KEYS[n]])],
    ["without headings, from a key before the choices", table(null, (q, c, n) => [q, KEYS[n], c])],
    ["without headings, from letters", keyed(null, "BAC")],
    ["without headings, below a title", keyed("Nature quiz", "BAC")],
    ["without headings, beside a level", table(null, (q, c, n) => [q, c, "BAC"[n], [2, 1, 1][n]])],
    ["from both a letter and a text", table(null, (q, c, n) => [q, c, KEYS[n], "BAC"[n]])],
    ["from choices in one cell", table(null, (q, c, n) => [q, c.join("|"), KEYS[n]])],
    ["with # between the cells", keyed(null, "BAC").replaceAll(";", "#")],
    [
      "from choices in the row below each question",
      table("Question;Answer", (q, c, n) => [`${n + 1}. ${q}`, `${"BAC"[n]}\n(A) ${c[0]} (B) ${c[1]} (C) ${c[2]}`]),
    ],
    [
      "from a row for each choice below the question",
      table("Question;Answer", (q, c, n) => [q, `${"BAC"[n]}\nA. ${c[0]}\nB. ${c[1]}\nC. ${c[2]}`]),
    ],
    ["under Turkish headings", keyed("Soru;A;B;C;Dogru_Cevap", KEYS)],
    ["under Chinese headings", keyed("题目;选项A;选项B;选项C;正确答案", "ＢＡＣ")],
    ["under German headings without umlauts", keyed("Frage;Antwort A;Antwort B;Antwort C;Loesung", "BAC")],
    ["under Polish headings", keyed("Pytanie;Odpowiedź 1;Odpowiedź 2;Odpowiedź 3;Poprawna odpowiedź", "213")],
    ["with Cyrillic letters as keys", keyed("Вопрос;А;Б;В;Ответ", "БАВ")],
    ["with Cyrillic letters that stand for Latin ones", keyed("question;a;b;c;answer", "ВАС")],
    ["under headings in a language with no hints", keyed("Galdera;Aukera 1;Aukera 2;Aukera 3;Zuzena", "BAC")],
    [
      "from right and wrong columns",
      table("question;TRUE_1;TRUE_2;FALSE_1;FALSE_2", (q, c, n) => [q, KEYS[n], "", wrongOf(c, n)]),
    ],
    [
      "from right and wrong columns in Dutch",
      table("Vraag;Fout 1;Fout 2;Goed", (q, c, n) => [q, wrongOf(c, n), KEYS[n]]),
    ],
    [
      "from a yes or a no beside each choice",
      table(null, (q, c, n) => [q, ...c.map((text) => [text, text === KEYS[n]])]),
    ],
    [
      "from a verdict in each choice",
      table(null, (q, c, n) => [q, c.map((text, k) => `${"abc"[k]})${text}(${text === KEYS[n] ? "wahr" : "falsch"})`)]),
    ],
    ["when several columns are headed answer", keyed("question;answer;answer;answer;correct answer", KEYS)],
    [
      "when the column headed question holds numbers",
      table("Question;Text;A;B;C;Answer", (q, c, n) => [n + 1, q, c, "BAC"[n]]),
    ],
  ])("%s", async (_, file) => {
    expect(await keysOf(file)).toEqual(KEYS);
    expect((await questionsOf(file)).map(({ text, choices }) => [text, ...choices.map((c) => c.text).sort()])).toEqual(
      QUIZ.map(([text, ...choices]) => [text, ...choices.toSorted()]),
    );
  });

  test("and the import says what it read", async () => {
    expect((await read(keyed(null, "BAC"))).warnings).toMatchObject([
      {
        code: "assumed",
        message: expect.stringContaining("choices from columns 2, 3, 4; the right answer from column 5"),
      },
    ]);
  });

  test("from a sample, and every row is then checked", async () => {
    const rows = Array.from(
      { length: 999 },
      (_, n) => `Question ${n}?;x${n};y${n};${n === 700 ? "z" : "xy"[n % 2]}${n}`,
    );
    const { questions, problems } = await read(lines(...rows));
    expect(questions).toHaveLength(998);
    expect(problems).toMatchObject([{ row: 701 }]);
  });

  test("with several right answers in their own columns", async () => {
    const file = lines(
      "question,TRUE_1,TRUE_2,FALSE_1",
      "Which is a mammal?,Whale,,Shark",
      "Which are prime?,Two,Five,Four",
    );
    expect(await keysOf(file)).toEqual(["Whale", "Five+Two"]);
    expect(await keysOf(file, { answerAs: "first" })).toEqual(["Whale", "Five+Two"]);
  });
});

describe("the first suggestion reads a table that is refused", () => {
  test.each([
    ["for numbers that may be levels", keyed(null, "213")],
    ["for numbers under an unknown heading", keyed("question;a;b;c;zuzena", "102")],
    ["for two columns of letters", table(null, (q, c, n) => [q, c, "BAC"[n], "AAB"[n]])],
    ["for no key at all", table(null, (q, c, n) => [q, KEYS[n], wrongOf(c, n)])],
    [
      "for a # between the cells, beside commas that are as regular",
      lines(...QUIZ.map(([q, ...c], n) => `${q}#${c.join(", ")}#${KEYS[n]}`)),
    ],
    [
      "for questions in a field named a",
      JSON.stringify(QUIZ.map(([a, ...c], n) => ({ a, l: [KEYS[n], ...wrongOf(c, n)] }))),
    ],
    ["for as many commas as semicolons", table(null, (q, c, n) => [q, c.join(", "), KEYS[n]])],
    ["for two columns of questions", table("Question text;Prompt;a;b;c;answer", (q, c, n) => [q, "Pick", c, "BAC"[n]])],
  ])("%s", async (_, file) => {
    const { suggestions } = await problemOf(file);
    expect(await keysOf(file, suggestions[0])).toEqual(KEYS);
  });

  test("and is never the first choice beside a column that looks like a key", async () => {
    for (const file of [keyed("question;a;b;c;zuzena", "213"), keyed("question;a;b;c;zuzena", "BEC")])
      expect((await problemOf(file)).suggestions).not.toContainEqual(expect.objectContaining({ answerAs: "first" }));
  });

  test("for a column that does not hold what its heading says", async () => {
    const file = table("question;a;b;c;answer;level", (q, c, n) => [q, c, "BAC"[n], "Recall"]);
    expect(await keysOf(file, (await read(file)).problems[0].suggestions[0])).toEqual(KEYS);
  });

  test.each([
    lines(
      "id,question_en,right_answer_en,wrong_answer_1_en,question_es,right_answer_es,wrong_answer_1_es",
      "1,Which is a fruit?,Pear,Leek,¿Cuál es una fruta?,Pera,Puerro",
    ),
    lines(
      "question_en,question_es,a_en,a_es,b_en,b_es,answer",
      "Which is a fruit?,¿Cuál es una fruta?,Leek,Puerro,Pear,Pera,B",
    ),
    JSON.stringify([
      {
        question: { en: "Fruit?", es: "¿Fruta?" },
        options: { en: ["Leek", "Pear"], es: ["Puerro", "Pera"] },
        answer: "B",
      },
    ]),
  ])("with one suggestion for each language: %s", async (file) => {
    const { suggestions } = await problemOf(file);
    expect(await Promise.all(suggestions.map((options) => keysOf(file, options)))).toEqual([["Pear"], ["Pera"]]);
  });
});

test("a column of topics is not suggested as the answers", async () => {
  const file = lines(...Array.from({ length: 12 }, (_, n) => `Part ${n % 3};What is thing number ${n}?;thing ${n}`));
  expect((await problemOf(file, { filename: "q.csv" })).suggestions).toEqual([
    { headerRow: 0, columns: "skip,question,answer" },
  ]);
});

test("T and F are true and false among questions with choices, even if one of those has lost its choices", async () => {
  const statements = Array.from({ length: 10 }, (_, n) => `${n} is even.;;;;${"TF"[n % 2]}`);
  const { questions, problems } = await read(
    lines(keyed("question;a;b;c;answer", "BAC"), ...statements, "Which?;;;;B"),
  );
  expect(questions.slice(3).map(({ type, choices }) => [type, choices[0].correct])).toEqual(
    statements.map((_, n) => ["true-false", n % 2 === 0]),
  );
  expect(problems).toMatchObject([{ row: 15 }]);
});

test("a # that is part of the choices is no separator", async () => {
  const file = lines("Which is white?,#fff,#000,A", "Which is black?,#fff,#000,B", "Which is red?,#f00,#0f0,A");
  expect(await keysOf(file)).toEqual(["#fff", "#000", "#f00"]);
});

describe("keys that may count from 0 or from 1 are asked about, and the first suggestion follows", () => {
  const options = ["Oak", "Elm", "Ash", "Fir"];
  const records = (keys, toFields = (answer) => ({ answer })) =>
    JSON.stringify(keys.map((key, n) => ({ question: `Which is tree ${n}?`, options, ...toFields(key) })));
  const rows = (heading, keys, toNote = () => []) =>
    lines(...heading, ...keys.map((key, n) => [`Which is tree ${n}?`, options, key, toNote(key)].flat().join()));
  const explain = (position) => `As the leaves of this tree show it is the ${options[position]}.`;

  test.each([
    ["the habit of lists", records([1, 2, 2]), "from-0"],
    ["the habit of people", rows(["question,a,b,c,d,answer"], [1, 2, 2]), "from-1"],
    ["an explanation in a list", records([1, 2], (answer) => ({ answer, feedback: explain(answer - 1) })), "from-1"],
    ["an explanation in a table", rows(["question,a,b,c,d,answer,feedback"], [1, 2, 2], explain), "from-0"],
    ["an explanation without headings", rows([], [1, 2, 3], explain), "from-0"],
    ["a heading that says index", rows(["question,a,b,c,d,correct_index"], [1, 2, 2]), "from-0"],
    ["the numbers of the columns", rows(["question,opt0,opt1,opt2,opt3,answer"], [1, 2, 2]), "from-0"],
    ["a first choice that would never be right", records([1, 2, 3, 3, 1, 2]), "from-1"],
    ["the style that fits more rows", records([0, 1, 2, 4, 4, 4]), "from-1"],
  ])("%s", async (_, file, style) => {
    const styles = (await problemOf(file)).suggestions.map(({ answerAs }) => answerAs);
    expect(styles.slice(0, 2)).toEqual([style, style === "from-0" ? "from-1" : "from-0"]);
  });
});

test.each([
  ["question", "options", "correct_index", "answer"],
  ["otazka", "moznosti", "spravna_index", "odpoved"],
])("a field beside %s may explain some keys, and be the answer of other questions", async (text, list, key, answer) => {
  const explained = QUIZ.map(([question, ...choices], n) => ({
    [text]: question,
    [list]: choices,
    [key]: choices.indexOf(KEYS[n]),
    [answer]: `See chapter ${n + 1} of the book.`,
  }));
  const questions = await questionsOf(
    JSON.stringify([...explained, { [text]: "What do bees make?", [answer]: "Honey" }]),
  );
  expect(questions[0]).toMatchObject({
    choices: [{ correct: false }, { text: "Mercury", correct: true }, { correct: false }],
    feedback: "See chapter 1 of the book.",
  });
  expect(questions[3]).toMatchObject({ type: "short-answer", answers: [{ text: "Honey" }] });
});

describe("a second table", () => {
  test("below the first is read by its own headings", async () => {
    const file = lines(keyed("question;a;b;c;answer", "BAC"), "", "answer;question;a;b", "B;Which barks?;Cat;Dog");
    expect(await keysOf(file)).toEqual([...KEYS, "Dog"]);
  });

  test("beside the first is read if it has headings", async () => {
    const file = lines("question;a;b;answer;;question;a;b;answer", "One?;p;q;A;;Three?;t;u;B", "Two?;r;s;B;;;;;");
    expect(await keysOf(file)).toEqual(["p", "s", "u"]);
  });

  test("beside the first is asked about if it has none", async () => {
    const file = table(null, (q, c, n) => [q, c, "BAC"[n], `What is the number after ${n}0?`, `${n}1`]);
    const { suggestions } = await problemOf(file);
    expect(await keysOf(file, suggestions[0])).toEqual(KEYS);
    expect((await questionsOf(file, suggestions[1]))[2].text).toBe("What is the number after 20?");
  });

  test("in a sheet's columns that have no heading is reported", async () => {
    const file = await workbook(["question", "a", "b", "answer"], ["One?", "p", "q", "A", "", "Two?"]);
    expect((await read(file)).warnings).toMatchObject([
      { code: "ignored", message: expect.stringContaining("column 6") },
    ]);
  });
});

test("a template's rows that hold only a number are empty, and other spare rows are listed", async () => {
  const { found, warnings } = await read(
    lines("id,question,a,b,answer,topic", "1,One?,p,q,A,", "2,,,,,", "3,,,,,Birds"),
  );
  expect(found).toBe(1);
  expect(warnings).toMatchObject([{ code: "ignored", row: 4 }]);
});

test("two keys that a spreadsheet made into a decimal are read, with a warning", async () => {
  const file = await workbook(
    ["question", "ans_1", "ans_2", "ans_3", "ans_4", "ans_correct"],
    ["Which is a fruit?", "Plum", "Leek", "Kale", "Yam", [1, "General"]],
    ["Which are trees?", "Moss", "Fern", "Oak", "Elm", [3.4, "General"]],
  );
  expect(await keysOf(file)).toEqual(["Plum", "Oak+Elm"]);
  expect((await read(file)).warnings).toMatchObject([{ code: "assumed", row: 3 }]);
});

test("a direction mark and a space do not make another answer", async () => {
  const file = JSON.stringify([
    { question: "ما لون العشب؟", options: ["\u200fأحمر", "\u200f أخضر"], answer: "\u200fأخضر" },
  ]);
  expect((await questionsOf(file))[0].choices.map(({ correct }) => correct)).toEqual([false, true]);
});

test("a question of one word is no near-duplicate of itself", async () => {
  const questions = await questionsOf(
    lines("question,a,b,answer", "Ping,x,y,A", "What does Ping measure?,Delay,Voltage,A"),
  );
  expect(await findNearDuplicates(questions, () => true)).toEqual([]);
});
