// The same bank, saved in the ways that people's programs save it.
import { buffer } from "node:stream/consumers";
import { stringify } from "csv-stringify/sync";
import iconv from "iconv-lite";
import { writeQti12 } from "../../src/formats/qti/write-12.js";
import { writeItem21 } from "../../src/formats/qti/write-21.js";
import { writeBank } from "../../src/formats/write-bank.js";
import { lines, questionsOf, read, zipOf } from "../support/reading.js";
import { PIXEL } from "../support/banks.js";

const ROWS = [
  ["¿Qué señal es más rápida, según él?", "La luz", "El sonido; a < b", "A", "Física", "1.5"],
  ['Cuál es "la mitad" de 5?', "2", "2,5", "B", "Cálculo", "2"],
];
const HEADER = ["question", "a", "b", "answer", "topic", "points"];
const table = (header = HEADER, rows = ROWS, delimiter = ",") => stringify([header, ...rows], { delimiter });

async function textIn(format) {
  if (format === "csv") return table();
  if (format === "aiken")
    return ROWS.map(([text, a, b, key]) => lines(text, `A. ${a}`, `B. ${b}`, `ANSWER: ${key}`, "")).join("\n");
  const questions = (await questionsOf(table())).map((question, slot) => ({ ...question, id: `q${slot}` }));
  if (format === "qti12") return String(await buffer(writeQti12({ title: "T", questions })));
  if (format === "qti21") return writeItem21(questions[0], "i");
  return String(await buffer(writeBank("b", { title: "T", questions, images: new Map() }, format).content));
}

describe.each(["csv", "json", "gift", "aiken", "moodle-xml", "qti12", "qti21"])("%s", (format) => {
  test("is told by its content, in any encoding, with any line ends and blank lines around it", async () => {
    const text = await textIn(format);
    const clean = await read(text, { filename: "misnamed.xlsx" });
    expect(clean).toMatchObject({
      format,
      problems: [],
      questions: expect.arrayContaining([expect.objectContaining({ text: ROWS[0][0] })]),
    });
    const saved = [
      ...["utf-8", "utf-16le", "utf-16be"].map((encoding) => iconv.encode(text, encoding, { addBOM: true })),
      ...["utf-16le", "windows-1252", "macintosh", "cp850"].map((encoding) => iconv.encode(text, encoding)),
      ...["\r\n", "\r", "  \n"].map((end) => text.replaceAll("\n", end)),
      `\n\n${text}\n\n`,
      `\`\`\`text\n${text}\n\`\`\`\n`,
      await zipOf({ "folder/bank.txt": text, "README.txt": "Our questions." }),
    ];
    for (const file of saved) expect(await questionsOf(file)).toEqual(clean.questions);
  });
});

test.each([
  [
    "semicolons and decimal commas",
    table(
      HEADER,
      ROWS.map((row) => row.with(5, row[5].replace(".", ","))),
      ";",
    ),
  ],
  ["tabs", table(HEADER, ROWS, "\t")],
  ["bars", table(HEADER, ROWS, "|")],
  ["a line that names the separator", `sep=;\n${table(HEADER, ROWS, ";")}`],
  ["a title and empty rows", `Unit test,,,,,\n\n${table().replace("\n", "\n,,,,,\n")}`],
  [
    "its columns in another order",
    table(
      HEADER.toReversed(),
      ROWS.map((row) => row.toReversed()),
    ),
  ],
  ["Spanish headings", table(["PREGUNTA", "Opción A", "Opción B", "Respuesta correcta", "Tema", "Puntos"])],
  ["German headings", table(["Frage", "Antwort A", "Antwort B", "Lösung", "Thema", "Punkte"])],
  ["French headings", table(["Énoncé", "Choix A", "Choix B", "Bonne réponse", "Chapitre", "Barème"])],
  ["Italian headings", table(["Domanda", "Opzione A", "Opzione B", "Risposta corretta", "Argomento", "Punti"])],
  ["Portuguese headings", table(["Questão", "Alternativa A", "Alternativa B", "Gabarito", "Assunto", "Pontos"])],
])("a table with %s gives the same questions", async (_, file) => {
  expect(await questionsOf(file)).toEqual(await questionsOf(table()));
});

test("a zip gives the questions of all its files, with their images, and the faults of each", async () => {
  const files = {
    "10.gift": "Q?{T}",
    "2.csv": "question,answer,image\nWhat?,A dot,img/Dot.png",
    "pictures/img/dot.png": PIXEL,
    "3.csv": "question,a,b\nWhich?,x,y",
  };
  expect(await read(await zipOf(files))).toMatchObject({
    format: "zip",
    questions: [{ text: "What?" }, { text: "Q?" }],
    images: [{ name: "img/Dot.png" }],
    problems: [{ file: "bank/3.csv", code: "unclear-key" }],
  });
});

test.each([
  ["windows-1251", "Какая планета находится ближе всего к Солнцу и почему она такая горячая?"],
  ["windows-1250", "Która planeta leży najbliżej Słońca?"],
  ["shift_jis", "太陽に一番近い惑星はどれですか。その理由も答えなさい。"],
])("a table in %s is read, with a warning that names the guess", async (encoding, text) => {
  const file = iconv.encode(table(HEADER, [[text, "a", "b", "A", "", "1"]]), encoding);
  expect(await read(file)).toMatchObject({ questions: [{ text }], warnings: [{ option: "encoding" }] });
});
