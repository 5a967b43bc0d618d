import { utils, write } from "@e965/xlsx";
import { keysOf, lines, problemOf, questionsOf, read } from "../support/reading.js";

const CSV = { filename: "bank.csv" };
const answersOf = ({ questions }) => questions.map(({ answers }) => answers.map(({ text }) => text).join("+"));

describe("answers below each other", () => {
  const STACKED = ["Which is a metal?;Tin;Wood", ";;Glass", "Which are even?;2;3", ";4;5", ";;7"];

  test.each(["Question;Right answers;Wrong answers", "Vraag;Goed;Fout"])("are merged under %s", async (heading) => {
    const { questions, warnings } = await read(lines(heading, ...STACKED), CSV);
    const marked = questions.map(({ choices }) => choices.map(({ text, correct }) => (correct ? `*${text}` : text)));
    expect(marked).toEqual([
      ["Glass", "*Tin", "Wood"],
      ["*2", "3", "*4", "5", "7"],
    ]);
    expect(warnings.map(({ message }) => message).join()).toContain("added to the question above");
  });

  test("may be choices, with a key beside the question", async () => {
    const file = lines("question;option;answer", "A metal?;Wood;B", ";Tin;", "A gas?;;A", ";Neon;", ";Salt;");
    expect(await keysOf(file, CSV)).toEqual(["Tin", "Neon"]);
  });

  test("may be choices, with a tick beside the right one", async () => {
    const file = lines("question;options;correct", "A metal?;Wood;", ";Tin;✓", "A gas?;Neon;✓", ";Salt;");
    expect(await keysOf(file, CSV)).toEqual(["Tin", "Neon"]);
  });

  test("are not assumed for whole rows that lack their question", async () => {
    const { questions, problems } = await read(lines("question;right;wrong", "A metal?;Tin;Wood", ";2;3", ";4;5"), CSV);
    expect(questions[0].choices).toHaveLength(2);
    expect(problems).toHaveLength(2);
  });
});

describe("lines that were saved as one cell", () => {
  const wrap = (...rows) => lines(...rows.map((row) => `"${row.replaceAll('"', '""')}"`));
  const ROWS = ["question,answer", '"Red, or blue?",red', '"Print a word","echo "hi" now"', "List,ls", "Move,mv"];

  test("are split again", async () => {
    expect(answersOf(await read(wrap(...ROWS), CSV))).toEqual(["red", 'echo "hi" now', "ls", "mv"]);
  });

  test("are reported if a quotation mark is missing", async () => {
    const { problems } = await read(wrap(...ROWS, '"Copy,"cp"'), CSV);
    expect(problems.map(({ message }) => message)).toEqual([expect.stringMatching(/row 6.*not in pairs/)]);
  });
});

test.each([["题目;A;B;C;答案"], [""]])("choices that look like headings make no header below %j", async (heading) => {
  const rows = ["换行的标签是哪一个（选一项）;br;hr;div;A", "链接的属性是哪一个（选一项）;src;alt;href;C"];
  const file = lines(heading, ...rows, "密码框的类型是哪一个（选一项）;text;password;radio;B");
  expect(await keysOf(file, CSV)).toEqual(["br", "href", "password"]);
});

test("questions that repeat are not mistaken for answers", async () => {
  const rows = Array.from({ length: 12 }, (_, n) =>
    [`Which number is ${n % 3} squared?`, (n % 3) ** 2, `a number above ${n + 9}`, `a number below -${n}`].join(";"),
  );
  const { suggestions } = await problemOf(lines("Galdera;Zuzena;Beste bat;Beste bat", ...rows), CSV);
  expect(suggestions.map(({ columns }) => columns.split(",").indexOf("question"))).toEqual([0]);
});

test("a second column of answers adds to a typed answer that it lists", async () => {
  const file = lines("question;answer;solution", "Which gas do we exhale?;CO2;CO2|carbon dioxide");
  expect(answersOf(await read(file, CSV))).toEqual(["CO2+carbon dioxide"]);
});

describe("a quiz of slides", () => {
  const quiz = (answer) =>
    JSON.stringify([
      { question: "Which river is this?", answer, question_pic: "images/river.png" },
      { question: "Which city is this?", answer: "Rome", answer_pic: "images/rome.png" },
    ]);

  test("is read although it has fields for pictures", async () => {
    expect(await questionsOf(quiz("Nile"))).toHaveLength(2);
  });

  test("gets a warning for an answer that is the path of a slide", async () => {
    const { warnings } = await read(quiz("slides/river.tex"));
    expect(warnings.map(({ message }) => message).join()).toContain("looks like the name of a file");
  });
});

test("numbers that are used again on another sheet are not ids, even if they do not start from 1", async () => {
  const book = utils.book_new();
  for (const [name, ids] of Object.entries({ One: [1, 2, 3], Two: [2, 3] })) {
    const rows = ids.map((id) => [id, `${name} ${id}?`, "Tin"]);
    utils.book_append_sheet(book, utils.aoa_to_sheet([["id", "question", "answer"], ...rows]), name);
  }
  const questions = await questionsOf(write(book, { type: "buffer", bookType: "xlsx" }));
  expect(questions.map(({ id }) => id)).toEqual(Array(5).fill(undefined));
});
