import { markByHand } from "../../src/marks/hand-marks.js";
import { buffer, text } from "node:stream/consumers";
import { parse } from "csv-parse/sync";
import iconv from "iconv-lite";
import { readRows } from "../../src/formats/rows/read.js";
import { writeRows } from "../../src/formats/rows/write.js";
import { voidQuestionnaire } from "../../src/ledger/questionnaire.js";
import { dropQuestion } from "../../src/marks/drop.js";
import { exportGradebook } from "../../src/marks/gradebook.js";
import { importResponses, sheetOptionsSchema } from "../../src/marks/import-responses.js";
import { getResult, recordResponse, withdrawResponse } from "../../src/marks/responses.js";
import { adoptDifficulty, getStatistics } from "../../src/marks/statistics.js";
import { writeKeyTable, writeResponseSheet } from "../../src/printing/export.js";
import { selectPapers } from "../../src/ledger/select-papers.js";
import { example, makeBank, numberedCsv, refusalOf } from "../support/banks.js";
import { query, useDatabase } from "../support/database.js";
import { markPapers } from "../support/marks.js";
import { saveAs } from "../support/other-workbooks.js";
import { upTo } from "../support/random.js";

const { db, url } = useDatabase();

const upload = (bank, file, options = {}) =>
  bank.call(importResponses, Buffer.from(file), sheetOptionsSchema.parse({ filename: "r.csv", ...options }), "test");

/** The letters of a candidate who picks, for each question, the choice that starts with the word that `wordFor` gives. */
async function lettersFor(bank, code, wordFor = () => "right") {
  const { questions } = await bank.present(code, false);
  return questions.map(({ id, choices }) => choices.find((choice) => choice.text.startsWith(wordFor(id))).label);
}

async function readKeyTable(bank) {
  const keys = await buffer(writeKeyTable(await bank.call(selectPapers, {}), "xlsx").content);
  return (await readRows("keys", keys)).rows.map(({ cells }) => cells);
}
const toFile = (rows) => buffer(writeRows("r", "xlsx", rows).content);

test.each(["xls", "ods"])("a response sheet that was filled in and saved as .%s is marked", async (format) => {
  const bank = await makeBank(db, numberedCsv(8));
  const papers = await bank.issue({ size: 2, candidates: ["Seat 1", "Seat 2"] });
  const blank = await buffer(writeResponseSheet(await bank.call(selectPapers, {}), "xlsx").content);
  const sheet = (await readRows("r", blank)).rows.map(({ cells }) => cells);
  for (const [place, { code }] of papers.entries())
    sheet[place + 1][2] = (await lettersFor(bank, code, () => ["right", "wrong"][place])).join("");
  const { results } = await upload(bank, saveAs(format, { Responses: sheet }), { filename: `r.${format}` });
  expect(results).toMatchObject([
    { code: papers[0].code, score: 2 },
    { code: papers[1].code, score: 0 },
  ]);
});

test("an error in a later batch of a sheet takes back the batches before it", async () => {
  const bank = await makeBank(db, numberedCsv(30));
  const codes = (await bank.issue({ size: 2, count: 260 })).map(({ code }) => code);
  const file = ["code,1,2", ...codes.map((code, n) => `${code},A,${n === 259 ? "Z" : "B"}`).reverse()].join("\n");
  expect((await refusalOf(upload(bank, file))).details.problems).toMatchObject([{ row: 2 }]);
  const { added, unchanged, results } = await upload(bank, file, { skipInvalid: "true" });
  expect([added, unchanged]).toEqual([259, 0]);
  expect(results.map(({ code }) => code)).toEqual(codes.slice(0, 259).reverse());
});

test("a sheet is read in the encoding that is named", async () => {
  const bank = await makeBank(db, numberedCsv(5));
  const [{ code }] = await bank.issue({ size: 2, candidates: ["学生甲"] });
  const file = iconv.encode(`code,candidate,1,2\n${code},学生甲,A,`, "gbk");
  expect(await upload(bank, file, { encoding: "gbk" })).toMatchObject({ added: 1, problems: [] });
});

test("a table of keys is refused by its content, with or without its own columns", async () => {
  const bank = await makeBank(db, numberedCsv(30));
  await bank.issue({ size: 20, count: 3 });
  const rows = await readKeyTable(bank);
  const trimmed = rows.map((cells) => cells.slice(0, 22));
  for (const table of [rows, rows.slice(0, 2), trimmed]) {
    const refusal = await refusalOf(upload(bank, await toFile(table), { skipInvalid: "true" }));
    expect(refusal.details.problems).toMatchObject([{ code: "key-table" }]);
  }
  await bank.import(numberedCsv(30).replace(/,A,/g, ",B,"));
  expect((await refusalOf(upload(bank, await toFile(trimmed)))).message).toContain("allCorrect");
  expect((await bank.call(markPapers, {})).filter(({ result }) => result)).toEqual([]);

  const one = await upload(bank, await toFile(trimmed.slice(0, 2)), { dryRun: "true" });
  expect(one).toMatchObject({ added: 1, problems: [{ code: "key-table", severity: "warning" }] });
  trimmed[1][2] = "";
  expect(await upload(bank, await toFile(trimmed))).toMatchObject({ added: 3, problems: [] });
});

test("a table of keys is recognised without its candidates, and without some of its questions", async () => {
  const bank = await makeBank(db, numberedCsv(30));
  await bank.issue({ size: 10, count: 3 });
  const rows = await readKeyTable(bank);
  const keep = (table, headings) => toFile(table.map((cells) => cells.filter((_, at) => headings.test(rows[0][at]))));
  for (const headings of [/^(code|Q\d+)$/, /^(code|Q[1-8])$/, /^(code|candidate|Q[1-35-9])$/]) {
    const refusal = await refusalOf(upload(bank, await keep(rows, headings)));
    expect(refusal.details.problems).toMatchObject([{ code: "key-table" }]);
  }
  const small = await upload(bank, await keep(rows.slice(0, 3), /^(code|Q[1-4])$/));
  expect(small).toMatchObject({ added: 2, problems: [{ code: "key-table", severity: "warning" }] });
});

test("an essay's mark is read in any spelling, but what may not be a mark stays its text", async () => {
  const bank = await makeBank(db, "id,question,type,points\nx,Discuss.,essay,5");
  const { code } = await bank.register(["x"]);
  const marks = { "2½": 2.5, "½": 0.5, "2 1/2": 2.5, "٣٫٥": 3.5, "４": 4, "3/5": null, "x = 5": null, "80%": null };
  for (const [cell, mark] of Object.entries(marks)) {
    const [{ score, pending }] = (await upload(bank, `code,Q1\n${code},${cell}`, { dryRun: "true" })).results;
    expect([cell, pending ? null : score]).toEqual([cell, mark]);
  }
});

test("responses that are all correct score all but the essays, which the author marks", async () => {
  const bank = await makeBank(db, example("all-types.json"));
  const papers = await bank.issue({ size: 7, count: 8 });
  const keys = await toFile((await readKeyTable(bank)).map((cells) => cells.slice(0, 9)));
  const { added, results } = await upload(bank, keys, { allCorrect: "true" });
  expect(added).toBe(8);
  for (const { score, maxScore, pending } of results) expect(score).toBe(maxScore - 4 * pending);
  expect(await upload(bank, keys, { allCorrect: "true" })).toMatchObject({ added: 0, unchanged: 8 });

  const { code } = papers.find(({ questionIds }) => questionIds.includes("resistance"));
  expect((await refusalOf(bank.call(markByHand, code, "resistance", { points: 5 }, "author"))).message).toContain(
    "at most 4",
  );
  const { score, maxScore, pending } = await bank.call(markByHand, code, "resistance", { points: 2.5 }, "author");
  expect([maxScore - score, pending]).toEqual([1.5, 0]);
});

test("an essay's mark can be filled into the sheet later", async () => {
  const bank = await makeBank(db, "id,question,type,answer,points\nx,Discuss.,essay,,4\ny,Two and two?,,4,1");
  const { code } = await bank.register(["x", "y"]);
  expect((await upload(bank, `Code,Q1,Q2\n${code},,4`)).results).toMatchObject([{ score: 1, pending: 1 }]);
  expect((await upload(bank, `Code;Q1;Q2\n${code};3,5;4`)).results).toMatchObject([{ score: 4.5, pending: 0 }]);
  expect((await refusalOf(upload(bank, `Code,Q1,Q2\n${code},1,4`))).message).toContain("already has a response");
});

test("a sheet's faults are given with their rows, and nothing is stored", async () => {
  const bank = await makeBank(db, numberedCsv(9));
  const codes = (await bank.issue({ size: 3, count: 6 })).map(({ code }) => code);
  await bank.call(voidQuestionnaire, codes[5], {}, "test");
  const mistyped = codes[1].slice(0, -1) + (codes[1].endsWith("7") ? "8" : "7");
  const rows = [
    `${codes[0].toLowerCase()},A-c`,
    `${mistyped},ABC`,
    `${codes[2]},AB`,
    `${codes[3]},ABD`,
    `${codes[0]},AAA`,
    `${codes[4]},`,
    `${codes[5]},ABC`,
  ];
  const file = ["code,answers", ...rows].join("\n");
  expect((await refusalOf(upload(bank, file))).details.problems.map(({ message }) => message)).toEqual([
    `r.csv, row 3: the code "${mistyped}" is mistyped: its check character does not fit.`,
    "r.csv, row 4: the response has 2 answers, but the paper has 3 questions. Write - for a question that was left out.",
    'r.csv, row 5: answer 3 is "D", but must be from A to C.',
    `r.csv, row 6: ${codes[0]} is also in row 2.`,
    `r.csv, row 8: ${codes[5]} is void, so it takes no response.`,
  ]);
  expect((await refusalOf(bank.call(getResult, codes[0]))).code).toBe("not-found");
  expect(await upload(bank, file, { skipInvalid: "true" })).toMatchObject({ found: 6, added: 1, skipped: 5 });
  expect((await bank.call(getResult, codes[0])).questions.map(({ answer }) => answer)).toEqual(["A", null, "C"]);
});

test("of responses that race for one code one is taken, and a replaced one stays on record", async () => {
  const bank = await makeBank(db, numberedCsv(3));
  const [{ code }] = await bank.issue({ size: 2 });
  const respond = (answers, replace) => bank.call(recordResponse, code, { answers, replace }, "test");
  const outcomes = await Promise.allSettled(upTo(6).map(() => respond([null, null])));
  expect(outcomes.map(({ reason }) => reason?.code ?? "taken").sort()).toEqual([
    ...Array(5).fill("already-answered"),
    "taken",
  ]);
  expect((await respond(await lettersFor(bank, code), true)).score).toBe(2);
  expect(await query(url, "SELECT number FROM responses WHERE bank_id = $1", [(await bank.read()).id])).toHaveLength(2);
});

test("a withdrawn response leaves no mark, stays on record, and can be followed by another", async () => {
  const bank = await makeBank(db, numberedCsv(4));
  const [{ code }] = await bank.issue({ size: 2 });
  const answers = await lettersFor(bank, code);
  const withdraw = async () => (await bank.call(withdrawResponse, code, "test")).withdrawn;
  await bank.call(recordResponse, code, { answers }, "test");
  expect([await withdraw(), await withdraw()]).toEqual([true, false]);
  expect((await bank.call(markPapers, {}))[0].result).toBeUndefined();
  expect((await refusalOf(bank.call(markByHand, code, "q0", { points: 1 }, "test"))).code).toBe("not-found");
  expect(await upload(bank, `code,answers\n${code},${answers.join("")}`)).toMatchObject({ added: 1 });
  await withdraw();
  expect((await bank.call(recordResponse, code, { answers }, "test")).score).toBe(2);
  expect(await db.response.count({ where: { bankId: (await bank.read()).id } })).toBe(5);
});

test("names that have changed places in a sheet are refused, and a strange one is warned of", async () => {
  const bank = await makeBank(db, numberedCsv(4));
  const [one, two] = await bank.issue({ size: 2, candidates: ["Seat 1", "Seat 2"] });
  const sheet = (first, second) => `code,candidate,answers\n${one.code},${first},AB\n${two.code},${second},AB`;
  expect((await refusalOf(upload(bank, sheet("Seat 2", "Seat 1")))).details.problems).toMatchObject([
    { row: 2 },
    { row: 3 },
  ]);
  expect(await upload(bank, sheet("Seat 1", "Seat 9"))).toMatchObject({
    added: 2,
    problems: [{ row: 3, severity: "warning" }],
  });
});

test("a corrected key and a dropped question re-mark every paper that had it, and leave the papers as issued", async () => {
  const bank = await makeBank(db, numberedCsv(5));
  const papers = await bank.issue({ size: 3, count: 10 });
  for (const { code } of papers)
    await bank.call(recordResponse, code, { answers: await lettersFor(bank, code) }, "test");
  const asIssued = await Promise.all(papers.map(({ code }) => bank.present(code)));
  const marks = async () =>
    (await bank.call(markPapers, { batch: papers[4].code })).map(({ result }) => [result.score, result.maxScore]);
  const has = (id) => papers.map(({ questionIds }) => Number(questionIds.includes(id)));

  const { problems } = await bank.import(numberedCsv(5).replace("other 0,A", "other 0,B"));
  expect(problems).toMatchObject([{ id: "q0", message: expect.stringContaining("marked again") }]);
  expect(await marks()).toEqual(has("q0").map((had) => [3 - had, 3]));
  expect(await bank.call(dropQuestion, "q0", { dropped: "remove" }, "test")).toMatchObject({ papers: 6 });
  expect(await marks()).toEqual(has("q0").map((had) => [3 - had, 3 - had]));
  await bank.call(dropQuestion, "q0", { dropped: "credit" }, "test");
  expect(await marks()).toEqual(papers.map(() => [3, 3]));
  expect(await Promise.all(papers.map(({ code }) => bank.present(code)))).toEqual(asIssued);

  await bank.revise("q0", { retired: false });
  const [{ code }] = await bank.issue({ size: 5 });
  expect(await bank.call(recordResponse, code, { answers: await lettersFor(bank, code) }, "test")).toMatchObject({
    score: 4,
    maxScore: 5,
  });
  const both = await bank.import(
    numberedCsv(5)
      .replace("other 0,A", "other 0,B")
      .replace("1?,right 1,wrong 1,other 1,A", "1 now?,right 1,wrong 1,other 1,B"),
  );
  expect(both.problems).toMatchObject([{ id: "q1", message: expect.stringContaining("keep their key") }]);
});

test("statistics, the gradebook and adopted difficulty follow from the responses", async () => {
  const bank = await makeBank(db, numberedCsv(8));
  await bank.exam("e", [{ pick: 3, ids: ["q0", "q1", "q2"] }, { pick: 1 }]);
  const papers = await bank.issue({ exam: "e", candidates: ["=able 1", "able 2", "weak 1", "weak 2", "absent"] });
  const sheet = (
    await readRows("r", await buffer(writeResponseSheet(await bank.call(selectPapers, { exam: "e" }), "xlsx").content))
  ).rows.map(({ cells }) => cells);
  for (const [place, { code }] of papers.slice(0, 4).entries()) {
    // Everyone knows q0. Only the weak get q2 right, which is what a wrong key looks like.
    const wordFor = (id) => (id === "q0" || (id === "q2") === place >= 2 ? "right" : "wrong");
    sheet[place + 1][2] = (await lettersFor(bank, code, wordFor)).join("");
  }
  await upload(bank, await buffer(writeRows("r", "xlsx", sheet).content));

  expect((await bank.call(getStatistics, {})).slice(0, 3)).toMatchObject([
    { id: "q0", responses: 4, shareCorrect: 1, discrimination: null, measuredDifficulty: 1 },
    {
      id: "q1",
      shareCorrect: 0.5,
      choices: [{ text: "right 1", correct: true, picked: 2 }, { picked: 2 }, { picked: 0 }],
    },
    { id: "q2", discrimination: -1 },
  ]);
  const gradebook = parse(await text((await bank.call(exportGradebook, {}, "csv")).content), {
    columns: true,
    bom: true,
  });
  expect(gradebook.map(({ candidate, percent }) => `${candidate}:${percent}`)).toEqual([
    "'=able 1:75",
    "able 2:75",
    "weak 1:50",
    "weak 2:50",
    "absent:",
  ]);
  expect(await bank.call(adoptDifficulty, {}, { minResponses: 4, as: "level" })).toEqual(["q0", "q1", "q2"]);
  expect((await bank.questions()).slice(0, 4).map(({ difficulty }) => difficulty)).toEqual([
    "easy",
    "medium",
    "medium",
    null,
  ]);
});
