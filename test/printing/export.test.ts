import { buffer, text } from "node:stream/consumers";
import { parse } from "csv-parse/sync";
import { extractText } from "unpdf";
import { putImage } from "../../src/banks/images.js";
import { renderMaths } from "../../src/formats/print/maths.js";
import { findBrowser } from "../../src/printing/browser.js";
import { exportPapers, paperOptionsSchema, writeKeyTable } from "../../src/printing/export.js";
import { LMS_FORMATS } from "../../src/printing/lms-files.js";
import { exportGradebook } from "../../src/marks/gradebook.js";
import { recordResponse } from "../../src/marks/responses.js";
import { getStatistics } from "../../src/marks/statistics.js";
import { readPapers, selectPapers } from "../../src/ledger/select-papers.js";
import { presentUnshuffled } from "../../src/questions/present.js";
import { readSettings } from "../../src/settings.js";
import { example, makeBank, numberedCsv, PIXEL, refusalOf } from "../support/banks.js";
import { useDatabase } from "../support/database.js";
import { upTo } from "../support/random.js";
import { questionsOf } from "../support/reading.js";

const { db } = useDatabase();
const settings = readSettings(process.env);

async function exported(bank, options, selection = {}, printing = settings) {
  return (
    await bank.call(exportPapers, await bank.call(selectPapers, selection), paperOptionsSchema.parse(options), printing)
  ).content;
}

test("a candidate's copy is the same whatever the key is, and holds no feedback, id or index", async () => {
  const copies = [];
  for (const key of ["A", "B"]) {
    const bank = await makeBank(
      db,
      `id,question,a,b,answer,feedback\n${upTo(40)
        .map((n) => `secret${n},Question ${n}?,x,y,${key},Because.`)
        .join("\n")}`,
    );
    const { code, index } = await bank.register(upTo(20).map((n) => `secret${2 * n}`));
    const html = await text(await exported(bank, { title: "T" }));
    expect(html).not.toMatch(new RegExp(`secret|Because|${index}`));
    copies.push(html.replaceAll(code, "").replace(/<svg.*<\/svg>/, ""));
  }
  expect(copies[0]).toBe(copies[1]);
});

test("a paper has every type, keeps users' text as text, and needs nothing from outside", async () => {
  const bank = await makeBank(db, example("all-types.json"));
  await bank.revise("boiling", {
    text: "Is <script>x</script> \\(x^2\\)?",
    images: [{ name: "dot.png" }, { name: "https://example.org/a.png" }],
  });
  await bank.call(putImage, "dot.png", PIXEL);
  await bank.exam("e", [{ pick: 8 }], { title: "</title><i>", instructions: "<u>No notes." });
  await bank.issue({ exam: "e", candidates: ["<img src=x>"] });
  const [paper, key] = await Promise.all(
    ["false", "true"].map(async (answers) => text(await exported(bank, { answers }))),
  );
  expect(paper.match(/<section class="question"/g)).toHaveLength(8);
  expect(paper).not.toMatch(/<script|<i>|<u>|<img src=x|19\.6|CO2|mutation/);
  expect(paper).toMatch(/<msup>[^]*Missing image: https/);
  expect(Array.from(paper.matchAll(/<\w[^<>]* (?:src|href)="(.{6})/g), ([, start]) => start).sort()).toEqual([
    "#paper",
    "data:i",
  ]);
  expect(key).toMatch(/19\.6 ± 0\.5 m\/s/);
  expect(key).toContain("mutation");
});

test.each([
  ["$x^2$ and $$a$$ and \\[b\\]", 3],
  ["It costs $5 or $6, and $a = $b.", 0],
  ["<code>$x_1$</code> and \\(\\nosuch\\)", 0],
])("%j has %i formulas", (html, count) => {
  expect(renderMaths(html).split("<math").length - 1).toBe(count);
});

test.each(LMS_FORMATS)("a paper as %s imports as the same questions, in its order and with its key", async (format) => {
  const bank = await makeBank(db, example("all-types.json"));
  await bank.revise("photosynthesis", {
    blanks: ["water", "oxygen"].map((answer) => ({ type: "short-answer", answers: [{ text: answer }] })),
  });
  const papers = await bank.issue({ size: 7, count: 3 });
  const shown = async ({ code }) => (await bank.present(code)).questions;
  const imported = async (selection) =>
    (await questionsOf(await buffer(await exported(bank, { format }, selection)))).map(presentUnshuffled);
  // An LMS orders the matches of a matching question itself.
  const comparable = (questions) =>
    questions.map((question) => (question.type === "matching" ? question.prompts : question));
  expect(comparable(await imported({ code: papers[1].code }))).toEqual(comparable(await shown(papers[1])));
  expect(comparable(await imported({}))).toEqual(comparable((await Promise.all(papers.map(shown))).flat()));
});

test("an exam's scoring rule is printed once, and goes into the files for an LMS", async () => {
  const bank = await makeBank(db, numberedCsv(4));
  await bank.exam("e", [{ pick: 3 }], { scoring: { wrong: 0.25 } });
  await bank.issue({ exam: "e" });
  expect((await text(await exported(bank, {}))).match(/costs 25%/g)).toHaveLength(1);
  expect(await text(await exported(bank, { format: "moodle-xml" }))).toContain('fraction="-25"');
  for (const format of LMS_FORMATS) {
    const questions = await questionsOf(await buffer(await exported(bank, { format })));
    expect(questions.map(({ scoring }) => scoring)).toEqual(upTo(3).map(() => ({ wrong: 0.25 })));
  }
});

test("without a browser, a PDF is refused with a pointer to the HTML", async () => {
  const bank = await makeBank(db, numberedCsv(2));
  await bank.issue({ size: 1 });
  expect(await refusalOf(exported(bank, { format: "pdf" }, {}, { browser: "no-such-browser" }))).toMatchObject({
    code: "no-browser",
    message: expect.stringContaining("HTML"),
  });
});

(findBrowser(settings) ? test : test.skip)(
  "in a PDF each paper starts a sheet, each page has its code and number, and no question is split",
  async () => {
    const bank = await makeBank(db, numberedCsv(60));
    const papers = [
      ...(await bank.issue({ size: 2, count: 26 })),
      ...(await bank.issue({ size: 50 })),
      ...(await bank.issue({ size: 3 })),
    ];
    const { text: pages } = await extractText(
      new Uint8Array(await exported(bank, { format: "pdf", pageSize: "letter" })),
    );
    for (const { code } of papers) {
      const own = upTo(pages.length).filter((page) => pages[page].includes(code) && !pages[page].includes("is blank"));
      expect(own[0] % 2).toBe(0);
      own.forEach((page, place) => expect(pages[page]).toContain(`Page ${place + 1} of ${own.length}`));
    }
    expect(pages.join().match(/Question \d+\?/g)).toHaveLength(52 + 50 + 3);
    for (const page of pages)
      expect(page.match(/(?:right|wrong|other) \d+/g)?.length ?? 0).toBe(
        3 * (page.match(/Question \d+\?/g)?.length ?? 0),
      );
  },
);

describe("a selection of several pages", () => {
  let bank, issued;
  beforeAll(async () => {
    bank = await makeBank(db, numberedCsv(30));
    issued = await bank.issue({ size: 3, count: 510 });
  });
  const rowsOf = async ({ content }) => parse(await text(content), { columns: true, bom: true });

  test("has every paper once and in order, each with its own key and marks", async () => {
    const codes = issued.map(({ code }) => code);
    const keys = await rowsOf(writeKeyTable(await bank.call(selectPapers, {}), "csv"));
    expect(keys.map(({ code }) => code)).toEqual(codes);
    const answered = [0, 249, 250, 509];
    for (const { code, Q1, Q2 } of answered.map((at) => keys[at]))
      await bank.call(recordResponse, code, { answers: [Q1, Q2, null] }, "test");
    const gradebook = await rowsOf(await bank.call(exportGradebook, {}, "csv"));
    expect(gradebook.map(({ code, score }) => [code, score])).toEqual(
      codes.map((code, at) => [code, answered.includes(at) ? "2" : ""]),
    );
    const statistics = await bank.call(getStatistics, {});
    expect(statistics.reduce((sum, { responses }) => sum + responses, 0)).toBe(12);
    const html = await text(await exported(bank, {}));
    expect(Array.from(html.matchAll(/id="paper-([\w-]+)"/g), ([, code]) => code)).toEqual(codes);
  });

  test("fails if a key is corrected while it is read, and not if a question is only reworded", async () => {
    const readAround = async (change) => {
      const papers = readPapers(await bank.call(selectPapers, {}));
      await papers.next();
      await change();
      let count = 1;
      while (!(await papers.next()).done) count++;
      return count;
    };
    expect(await readAround(() => bank.revise("q1", { text: "Other words?" }))).toBe(510);
    const { choices } = (await bank.questions()).find(({ id }) => id === "q2");
    const swapped = choices.map((choice, at) => ({ ...choice, correct: choices.at(at - 1).correct }));
    await expect(readAround(() => bank.revise("q2", { choices: swapped }, { remark: true }))).rejects.toThrow(
      /changed an answer key/,
    );
  });
});
