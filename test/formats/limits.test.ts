import { parseClassList } from "../../src/formats/class-list/read.js";
import { parseLedgerFile } from "../../src/ledger/import/read-file.js";
import { LIMITS } from "../../src/limits.js";
import { parseSheet } from "../../src/marks/parse-sheet.js";
import { lines, problemOf, read, zipOf } from "../support/reading.js";

// The limits are lowered, so that the files stay small. A file that is damaged at its end shows that the reading stops.
const LIMIT = 150;
const REAL_LIMITS = { ...LIMITS };
beforeAll(() => {
  Object.assign(LIMITS, { questionsPerBank: LIMIT, questionnairesPerRequest: LIMIT, papersPerLedgerImport: LIMIT });
});
afterAll(() => {
  Object.assign(LIMITS, REAL_LIMITS);
});

// A worker would not see the lowered limits.
const readSheet = async (filename, bytes) => (await parseSheet({ filename, bytes })).rows;
const readClassList = async (filename, bytes) => (await parseClassList({ filename, bytes })).candidates;
const readLedgerFile = (filename, bytes) => parseLedgerFile({ filename, bytes });

const times = (count, make) => Array.from({ length: count }, (_, n) => make(n));
const csv = (rows, end = "") => Buffer.from(lines(...rows.map((cells) => cells.join()), end));

function workbook(sheets, end = "") {
  const toRow = (cells) => `<row>${cells.map((cell) => `<c t="inlineStr"><is><t>${cell}</t></is></c>`).join("")}</row>`;
  return zipOf({
    ...Object.fromEntries(
      sheets.map((rows, n) => [
        `xl/s${n}.xml`,
        `<?xml version="1.0"?>\r\n<worksheet>${rows.map(toRow).join("")}${end}</worksheet>`,
      ]),
    ),
    "xl/workbook.xml": `<workbook>${sheets.map((_, n) => `<sheet name="S${n}" r:id="r${n}"/>`).join("")}</workbook>`,
    "xl/_rels/workbook.xml.rels": `<R>${sheets.map((_, n) => `<R Id="r${n}" Target="s${n}.xml"/>`).join("")}</R>`,
  });
}

const table = (count) => [["question", "a", "b", "answer"], ...times(count, (n) => [`Q${n}?`, "x", "y", "A"])];
const choiceRows = (count) => [
  ["question", "choice", "correct"],
  ...times(count, (n) => ["x", "y", "z"].map((text) => [`Q${n}?`, text, text === "x" ? "yes" : "no"])).flat(),
];
const gift = (count) => lines(...times(count, (n) => `$CATEGORY: c${n}\n\nQ${n}? {=x ~y}\n`));
const moodleQuestion = (n) =>
  `<question type="category"/><question type="essay"><questiontext><text>Q${n}?</text></questiontext></question>`;

const FILES = {
  CSV: (count) => csv(table(count)),
  "CSV with a row for each choice": (count) => csv(choiceRows(count)),
  XLSX: (count) => workbook([table(count)]),
  "XLSX of two sheets": (count) => workbook([table(110), table(count - 110)]),
  "XLSX beside a long sheet of other data": (count) => workbook([times(400, (n) => [n, n]), table(count)]),
  "JSON lists": (count) => JSON.stringify(table(count)),
  "JSON records": (count) => JSON.stringify(times(count, (n) => ({ question: `Q${n}?`, a: "x", b: "y", answer: "A" }))),
  "Quizmint's JSON": (count) => JSON.stringify(times(count, (n) => ({ type: "essay", text: `Q${n}?` }))),
  GIFT: gift,
  Aiken: (count) => lines(...times(count, (n) => `Q${n}?\nA. x\nB. y\nANSWER: A`)),
  "Moodle XML": (count) => `<quiz>${times(count, moodleQuestion).join("")}</quiz>`,
  "QTI 1.2": (count) =>
    `<questestinterop>${times(count, (n) => `<item ident="i${n}"></item>`).join("")}</questestinterop>`,
  "a zip of two formats": (count) => zipOf({ "a.gift": gift(100), "b.csv": csv(table(count - 100)) }),
};
const TOO_MANY = { code: "limit-exceeded", message: expect.stringContaining("bank has more than 150 questions") };

test.each(Object.entries(FILES))("%s may have as many questions as a bank holds, and no more", async (_name, make) => {
  expect((await read(await make(LIMIT))).found).toBe(LIMIT);
  await expect(read(await make(LIMIT + 1))).rejects.toMatchObject(TOO_MANY);
});

test("a table with too many questions is not read to its end", async () => {
  for (const rows of [table(200), choiceRows(200)]) {
    await expect(read(csv(rows, '"unclosed'))).rejects.toMatchObject(TOO_MANY);
    await expect(read(await workbook([rows], "<unclosed>"))).rejects.toMatchObject(TOO_MANY);
  }
});

describe.each([
  ["CSV", (rows, isDamaged) => csv(rows, isDamaged ? '"unclosed' : "")],
  ["XLSX", (rows, isDamaged) => workbook([rows], isDamaged ? "<unclosed>" : "")],
])("as %s", (_format, toFile) => {
  test.each([
    ["responses", readSheet, ["code", "answers"], (result) => result.length],
    ["candidates", readClassList, ["name", "note"], (result) => result.length],
    ["papers", readLedgerFile, ["code", "index", "questionIds", "issuedAt"], ({ problems }) => problems.length],
  ])("a table of %s is refused at the first row over the limit", async (noun, readFile, header, count) => {
    const rows = (length) => [header, ...times(length, (n) => [`c${n}`, "AB"])];
    expect(count(await readFile("file", await toFile(rows(LIMIT))))).toBe(LIMIT);
    await expect(readFile("file", await toFile(rows(200), true))).rejects.toMatchObject({
      code: "limit-exceeded",
      message: expect.stringContaining(`row 152: the file has more than 150 ${noun}`),
    });
  });
});

test("the rows of absent candidates are not responses", async () => {
  const rows = [["code", "answers"], ...times(3 * LIMIT, (n) => [`c${n}`, n % 3 ? "" : "AB"])];
  expect(await readSheet("file", csv(rows))).toHaveLength(LIMIT);
});

test("empty lines count in the number of a row", async () => {
  const text = 'question,a,b,answer\n\n \n,,,\n""\n"Two\nlines?",x,y,A\n\n';
  expect((await read(`${text}Q?,x,y,E`)).problems[0].row).toBe(8);
  expect((await problemOf(`${text}"Q?,x,y,A`)).row).toBe(8);
});

test("a large sheet keeps the letters that lie across two of its pieces", async () => {
  const rows = table(140).map((cells, n) => (n ? [`${n} ${"語".repeat(3000)}`, ...cells.slice(1)] : cells));
  const { questions } = await read(await workbook([rows]));
  expect(questions.map(({ text }) => text)).toEqual(rows.slice(1).map(([text]) => text));
});

test("JSON is read down to 200 levels, and deeper JSON names the limit", async () => {
  const nest = (depth) =>
    `${'{"a":'.repeat(depth - 1)}{"type":"essay","text":"${'[\\"'.repeat(300)}"}${"}".repeat(depth - 1)}`;
  expect((await read(nest(200))).questions).toHaveLength(1);
  for (const json of [nest(201), "[".repeat(201) + "]".repeat(201)])
    expect((await problemOf(json)).message).toContain("nested more than 200 deep");
});
