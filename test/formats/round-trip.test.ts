import { buffer } from "node:stream/consumers";
import { parse } from "csv-parse/sync";
import { BANK_FORMATS, writeBank, writeTemplate } from "../../src/formats/write-bank.js";
import { TABLE_FORMATS } from "../../src/formats/rows/write.js";
import { openZip } from "../../src/formats/zip/read.js";
import { anyBank, IMAGES } from "../support/any-question.js";
import { fc } from "../support/random.js";
import { questionsOf, read } from "../support/reading.js";

const exported = (questions, format, withImages = true) =>
  buffer(writeBank("b", { title: "A <bank>", questions, images: IMAGES }, format, withImages).content);

/** QTI keeps neither the order of distractors and accepted answers, nor the place of a question that it cannot hold. */
function inAnyOrder(value, field = "") {
  if (Array.isArray(value)) {
    const items = value.map((item) => inAnyOrder(item, "item"));
    return ["", "distractors", "answers"].includes(field)
      ? items.sort((a, b) => (JSON.stringify(a) < JSON.stringify(b) ? -1 : 1))
      : items;
  }
  return typeof value === "object" && value
    ? Object.fromEntries(
        Object.keys(value)
          .sort()
          .map((key) => [key, inAnyOrder(value[key], key)]),
      )
    : value;
}

test.each(BANK_FORMATS)("a bank exported as %s imports as the same questions, with the same images", async (format) => {
  const comparable = format.startsWith("qti") ? inAnyOrder : (questions) => questions;
  await fc.assert(
    fc.asyncProperty(anyBank, async (bank) => {
      const { questions, problems, images } = await read(await exported(bank, format));
      expect(problems).toEqual([]);
      expect(comparable(questions)).toEqual(
        comparable(bank.map((question) => JSON.parse(JSON.stringify({ ...question, slot: undefined })))),
      );
      const used = new Set(bank.flatMap((question) => question.images.map(({ name }) => name)));
      expect(images.length).toBe([...IMAGES.keys()].filter((name) => used.has(name)).length);
      for (const { name, bytes } of images) expect(IMAGES.get(name).equals(bytes)).toBe(true);
    }),
    { numRuns: 100, endOnFailure: true },
  );
});

test("no cell that is written runs as a formula", async () => {
  await fc.assert(
    fc.asyncProperty(anyBank, async (bank) => {
      const cells = parse(await exported(bank, "csv", false), { bom: true }).flat();
      expect(cells.filter((cell) => /^\s*[=+\-@]/.test(cell) && Number.isNaN(Number(cell)))).toEqual([]);
      const sheet = String(
        (await openZip("b", await exported(bank, "xlsx", false), { bytes: Infinity })).get(
          "xl/worksheets/sheet1.xml",
        )(),
      );
      expect(sheet.match(/<c /g)).toHaveLength(sheet.match(/ t="inlineStr"/g).length);
    }),
    { numRuns: 40 },
  );
});

test.each(TABLE_FORMATS)("the %s template imports as one question of each type", async (format) => {
  const questions = await questionsOf(await buffer(writeTemplate(format).content));
  expect(new Set(questions.map(({ type }) => type)).size).toBe(8);
});
