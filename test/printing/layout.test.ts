import { text } from "node:stream/consumers";
import { getDocumentProxy } from "unpdf";
import { putImage } from "../../src/banks/images.js";
import { pdfToText } from "../../src/formats/document/pdf.js";
import { selectPapers } from "../../src/ledger/select-papers.js";
import { checkText } from "../../src/ledger/text/check-text.js";
import { findBrowser } from "../../src/printing/browser.js";
import { exportPapers, paperOptionsSchema } from "../../src/printing/export.js";
import { htmlToText } from "../../src/questions/html.js";
import { LANGUAGES } from "../../src/questions/words/languages.js";
import { readSettings } from "../../src/settings.js";
import { example, makeBank, PIXEL, refusalOf } from "../support/banks.js";
import { useDatabase } from "../support/database.js";
import { upTo } from "../support/random.js";

const { db } = useDatabase();
const CSV = `id,topic,question,a,b,answer\n${upTo(24)
  .map((n) => `${"xyz"[n % 3]}${n},${"xyz"[n % 3]},Question ${n}?,yes,no,A`)
  .join("\n")}`;
const SECTIONS = [
  { title: "Last <i>", instructions: "No notes.", topic: "z", pick: 3 },
  { per: "topic", topic: ["x", "y"], pick: 2 },
];
const settings = readSettings(process.env);
const print = async (bank, options, selection = {}) =>
  bank.call(exportPapers, await bank.call(selectPapers, selection), paperOptionsSchema.parse(options), settings);
const printHtml = async (...args) => text((await print(...args)).content);
const topicsOf = ({ questionIds }) => questionIds.map((id) => id[0]).join("");

test.each([{}, { balance: true, alwaysTogether: [["z5", "z2"]] }])(
  "with the rules %j, sections stand in order, are shuffled inside, and outlast edits",
  async (rules) => {
    const bank = await makeBank(db, CSV);
    await bank.exam("e", SECTIONS, rules);
    const papers = await bank.issue({ exam: "e", count: 40 });
    for (const paper of papers) expect(topicsOf(paper)).toMatch(/^zzz[xy]{4}$/);
    expect(new Set(papers.map(topicsOf)).size).toBeGreaterThan(2);

    const [{ code, questionIds }] = papers;
    await bank.revise(questionIds[0], { topic: "x" });
    await bank.revise(questionIds[3], { retired: true });
    expect((await bank.present(code)).sections).toEqual([
      { number: 1, title: "Last <i>", instructions: "No notes.", start: 0, count: 3 },
      { number: 2, start: 3, count: 4 },
    ]);
    expect(
      (await printHtml(bank, {}, { code })).match(/(?<=<h2[^<>]*>)[^<]+|No notes\.|(?<=class="number">)\d/g).join(),
    ).toBe("Last &lt;i>,No notes.,1,2,3,Section 2,4,5,6,7");
  },
);

test("titles alone neither show nor order the sections", async () => {
  const bank = await makeBank(db, CSV);
  await bank.exam("e", [{ ...SECTIONS[0], instructions: undefined }, SECTIONS[1]]);
  const papers = await bank.issue({ exam: "e", count: 30 });
  expect(papers.some((paper) => !topicsOf(paper).startsWith("zzz"))).toBe(true);
  expect(await bank.present(papers[0].code)).not.toHaveProperty("sections");
});

test("an exam's appearance is printed, a request overrides it, and large print is only for those named", async () => {
  const bank = await makeBank(db, CSV);
  await bank.call(putImage, "logo.png", PIXEL);
  await bank.exam("e", [{ pick: 2 }], { school: "<Hill>", logo: "logo.png", fontSize: 11, columns: 2 });
  const namesakes = [
    { id: "01", name: "Lee, Al" },
    { id: "02", name: "Lee, Al" },
  ];
  await bank.issue({ exam: "e", candidates: [...namesakes, "Bo"] });
  const layoutOf = async (options) =>
    (await printHtml(bank, options)).match(/(?<=style="font-size:)\d+|two-columns(?=")/g).join();
  expect(await printHtml(bank, {})).toMatch(/<img alt(?:="")? src="data:image\/png[^]{0,300}&lt;Hill>/);
  expect(await layoutOf({ largePrint: "02; bo" })).toBe("11,two-columns,18,18");
  expect(await layoutOf({ fontSize: "9", columns: "1", largePrint: "01", largePrintSize: "24" })).toBe("24,9,9");
  for (const [options, message] of [
    [{ largePrint: "Lee, Al" }, /several candidates: "01", "02"/],
    [{ largePrint: "Bob" }, /"Bob", but none/],
    [{ logo: "other.png" }, /"other.png" has not been supplied/],
  ])
    expect((await refusalOf(print(bank, options))).message).toMatch(message);
});

describe("a paper with every type of question", () => {
  let bank, code;
  const findPaper = async (printed) =>
    (await checkText(db, printed, { banks: [bank.slug] })).data[0].questionnaire?.code;
  beforeAll(async () => {
    bank = await makeBank(db, example("all-types.json"));
    const sections = [
      { title: "Light and water", instructions: "Do not guess.", ids: ["moonlight", "boiling"], pick: 2 },
      { pick: 6 },
    ];
    await bank.exam("e", sections, { language: "es-MX", scoring: { wrong: 0.125, multiple: "partial" } });
    [{ code }] = await bank.issue({ exam: "e" });
  });

  test("has true and false in the exam's language, over HTTP and in the key", async () => {
    const { language, questions } = await bank.present(code);
    const { choices } = questions.find(({ id }) => id === "moonlight");
    expect([language, ...choices.map((choice) => choice.text)]).toEqual(["es-MX", "Verdadero", "Falso"]);
    expect(await printHtml(bank, { answers: "true" })).toMatch(/Clave de respuestas[^]*>Falso</);
  });

  test.each(LANGUAGES.slice(1))(
    "has no English around its questions in $tag, and is found by its text",
    async ({ tag }) => {
      const html = await printHtml(bank, { language: tag });
      const printed = htmlToText(html.slice(html.indexOf("<body>")).replaceAll("</span>", " </span> "));
      expect(printed).not.toMatch(/True|False|Answer|answer|Mark all|matching|Section|End of/);
      expect(await findPaper(printed)).toBe(code);
    },
  );

  (findBrowser(settings) ? test : test.skip)("is found from a PDF in Arabic in two columns", async () => {
    const { content } = await print(bank, { format: "pdf", language: "ar", columns: "2" });
    expect(await findPaper(await pdfToText("paper.pdf", content))).toBe(code);
  });
});

(findBrowser(settings) ? test : test.skip)(
  "wide content shrinks no other text of a PDF, and a missing font is reported",
  async () => {
    const sum = upTo(60)
      .map((n) => 1000 + n)
      .join(" + ");
    const texts = [
      `\\[${sum}\\]`,
      `\\(\\frac{${sum}}{2}\\)`,
      `<table><tr>${"<td>12345.67</td>".repeat(20)}</tr></table>`,
      "Plain \u{10ABCD}",
    ];
    const bank = await makeBank(db);
    await bank.import(JSON.stringify(texts.map((text) => ({ type: "essay", format: "html", text }))), {
      filename: "a.json",
    });
    await bank.issue({ size: 4 });
    const { content, missingCharacters } = await print(bank, { format: "pdf" });
    const pdf = await getDocumentProxy(new Uint8Array(content));
    const pages = await Promise.all(upTo(pdf.numPages).map(async (n) => (await pdf.getPage(n + 1)).getTextContent()));
    const items = pages.flatMap((page) => page.items);
    expect(items.find(({ str }) => str.startsWith("Plain")).height).toBeCloseTo(10, 1);
    expect(Math.max(...items.map(({ transform, width }) => transform[4] + width))).toBeLessThan(550);
    expect(
      items
        .map(({ str }) => str)
        .join(" ")
        .match(/1059|12345\.67/g),
    ).toHaveLength(22);
    expect(missingCharacters).toEqual(["\u{10ABCD}"]);
  },
);
