import { buffer } from "node:stream/consumers";
import { writeBank } from "../../src/formats/write-bank.js";
import { openZip } from "../../src/formats/zip/read.js";
import { PIXEL } from "../support/banks.js";
import { questionsOf } from "../support/reading.js";

async function exportAs(format, fields) {
  const questions = await questionsOf(Buffer.from(JSON.stringify({ questions: [{ id: "q", ...fields }] })));
  const file = writeBank("b", { title: "B", questions, images: new Map([["a.png", PIXEL]]) }, format);
  const bytes = await buffer(file.content);
  expect(await questionsOf(bytes)).toEqual(questions);
  const members = format === "qti12" ? [...(await openZip("b", bytes, { bytes: Infinity })).values()] : [() => bytes];
  const written = members.map((read) => String(read())).join("");
  return { ...file, written: written.replace(/<!--.*?-->/gs, "").replace(/>\s+</g, "><") };
}

const typed = (weight) => ({ type: "short-answer", answers: [{ text: "a" }], weight });
const cloze = (points, ...blanks) => {
  const text = `Fill ${blanks.map((_, position) => `[[${position + 1}]]`).join(" and ")}`;
  return { type: "fill-in-blanks", text, points, blanks };
};
const dropDown = (...texts) => ({
  ...cloze(1, { type: "single", choices: texts.map((text, position) => ({ text, correct: position === 0 })) }),
  format: "html",
});
const matching = (...matches) => ({
  type: "matching",
  format: "html",
  text: "Match",
  pairs: matches.map((match, position) => ({ prompt: `P${position}`, match })),
});
const plainTexts = (xml) => Array.from(xml.matchAll(/"text\/plain">([^<]*)/g), ([, text]) => text);

test.each([0, -4, 3.141592653589793])("Canvas gets the exact number %d as a value and a range", async (value) => {
  const { written } = await exportAs("qti12", { type: "numerical", text: "N?", answers: [{ value, tolerance: 0 }] });
  const compare = (name) => `<${name} respident="response1">${value}</${name}>`;
  expect(written).toContain(`<or>${compare("varequal")}<and>${compare("vargte")}${compare("varlte")}</and></or>`);
});

test("Canvas gets the options of a drop-down list as text with the same meaning", async () => {
  const options = ["10<sup>-2</sup>", "H<sub>2</sub>O &amp; <b>salt</b>", "e<sup><i>x</i></sup>"];
  for (const build of [dropDown, matching])
    expect(plainTexts((await exportAs("qti12", build(...options))).written)).toEqual(
      expect.arrayContaining(["10⁻²", "H₂O &amp; salt", "e^(x)"]),
    );
  expect((await exportAs("qti12", dropDown("<u>a</u>b", "a<u>b</u>"))).leftOut).toEqual(["q"]);
});

test("Canvas gets the lines and the angle brackets of a plain question", async () => {
  const { written } = await exportAs("qti12", { type: "essay", text: "if a<b:\n  stop" });
  expect(written).toContain('"text/html">if a&amp;lt;b:&lt;br&gt;\u00a0\u00a0stop<');
});

test("a cloze's weights add up to its points, or there is a warning", async () => {
  const weightsOf = ({ written }) => Array.from(written.matchAll(/\{(\d+):/g), ([, weight]) => Number(weight));
  for (const [fields, weights] of [
    [cloze(4, typed(), typed()), [2, 2]],
    [cloze(4, typed(0.5), typed(1.5)), [1, 3]],
  ]) {
    const file = await exportAs("moodle-xml", fields);
    expect([weightsOf(file), file.scoredDifferently, file.warnings]).toEqual([weights, [], []]);
  }
  expect(await exportAs("moodle-xml", cloze(1, typed(), typed()))).toMatchObject({
    scoredDifferently: ["q"],
    warnings: [expect.stringContaining("set their maximum marks")],
  });
});

test("Moodle shows markup as radio buttons in a blank, and gets a warning for it in a match", async () => {
  expect((await exportAs("moodle-xml", dropDown("10<sup>2</sup>", "102"))).written).toContain(":MULTICHOICE_VS:");
  expect((await exportAs("moodle-xml", matching("10<sup>2</sup>", "b"))).warnings).toHaveLength(1);
});

test.each(["moodle-xml", "qti12"])("a figure in %s has a maximum width", async (format) => {
  const { written } = await exportAs(format, { type: "essay", text: "See", images: [{ name: "a.png" }] });
  expect(written).toContain("max-width:100%");
});

test("a cell that is too long for Excel gets a warning", async () => {
  const warningsAt = async (length) => (await exportAs("xlsx", { type: "essay", text: "x".repeat(length) })).warnings;
  expect(await warningsAt(32_767)).toEqual([]);
  expect(await warningsAt(32_768)).toEqual([expect.stringContaining('"q"')]);
});
