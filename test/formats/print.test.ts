import { imageSize } from "../../src/formats/images/image-size.js";
import { findDirection } from "../../src/formats/print/direction.js";
import { fitWideContent } from "../../src/formats/print/fit.js";
import { renderMaths } from "../../src/formats/print/maths.js";
import { cleanHtml, htmlToText, textToHtml } from "../../src/questions/html.js";
import { ENGLISH, LANGUAGES, languageSchema, wordsFor } from "../../src/questions/words/languages.js";
import { count } from "../../src/questions/words/words.js";
import { readAnswer } from "../../src/scoring/answer.js";
import { upTo } from "../support/random.js";

const render = (text) => renderMaths(textToHtml(text));

test.each([
  ["Solve $2x + 3 = 7$ and give $2x$, where $x > 0$ and $f(x)$ is as before.", 4],
  ["$4$, $-3$, $[0, 1)$, $n!$, $ABC$ and CO$_2$", 6],
  ["It costs $5, or $(x + 1)$ with tax.", 1],
  ["From $5-$10, and 5$ or 6$, and $3, not 4$.", 0],
  ["echo $a$b $(pwd)/$(date) $(a)$(b) ${x}${y} $A$1 $course$/top", 0],
  ["Do '^a$' and '^b$' match ^a$|^b$?", 0],
  ["Which lines does grep '^\\(ab\\)*$' print?", 0],
  ["s/\\(a\\)\\(b\\)/\\2\\1/ and \\(.*\\) and \\[[0-9]+\\] and \\(ab\\)\\1", 0],
  ["Does grep 'x\\(ab\\)y' match?", 0],
  ["Is \\(ab\\) equal to \\(a^2\\)/\\(b\\), or to \\(2.5\\)?", 4],
])("%j has %i formulas", (text, formulas) => {
  expect(render(text).split("<math").length - 1).toBe(formulas);
  if (formulas === 0) expect(htmlToText(render(text))).toBe(text);
});

test("a tab indents to the next multiple of four", () => {
  expect(textToHtml("if a:\n\tb\n\t\tcd\te").replaceAll("\u00a0", " ")).toBe("if a:<br>    b<br>        cd  e");
});

test.each([
  ["pH الماء النقي يساوي كم؟", "rtl"],
  ["DNA הוא חומר תורשתי", "rtl"],
  ["ترجم: The quick brown fox jumps.", "rtl"],
  ["What does كتاب mean?", "ltr"],
  ["كتاب means what in English?", "ltr"],
  ["2 + 3", undefined],
])("%j runs %s", (text, direction) => expect(findDirection(text)).toBe(direction));

test("a highlight is kept, and the white background of copied text is not", () => {
  const clean = (style) => cleanHtml(`<span style="${style}">a</span>`);
  expect(["background-color: yellow", "background:#FF0"].map(clean)).toEqual([
    '<span style="background-color:yellow">a</span>',
    '<span style="background-color:#ff0">a</span>',
  ]);
  for (const colour of ["white", "transparent", "#f5f5f5", "rgb(255, 255, 255)", "url(x)"])
    expect(clean(`background-color:${colour}`)).toBe("a");
});

test("a long formula wraps after its operators and loses nothing", () => {
  const formula = render(
    `\\[${upTo(20)
      .map((n) => `${n}x^{${n}}`)
      .join(" + ")} = -1\\]`,
  );
  const fitted = fitWideContent(formula);
  expect(fitted.split("<wbr>")).toHaveLength(21);
  expect(htmlToText(fitted)).toBe(htmlToText(formula));
  expect(fitWideContent(render("$x + 1$"))).toBe(render("$x + 1$"));
});

test("a table is as wide as its numbers, and not as its sentences", () => {
  const widthOf = (cell) =>
    Number(
      /--width:([\d.]+)/.exec(
        fitWideContent(`<table><tbody><tr>${`<td>${cell}</td>`.repeat(12)}</tr></tbody></table>`),
      )[1],
    );
  // Arial's digits are 0.556 em wide and its full stop is 0.278 em. A cell has 1 em of padding.
  expect(widthOf("12345.67")).toBeGreaterThan(12 * (7 * 0.556 + 0.278 + 1));
  expect(widthOf("it is a long row of tiny words")).toBeLessThan(widthOf("12345.67"));
});

test.each([
  ['<svg width="1200" height="1600" stroke-width="4">', { width: 1200, height: 1600 }],
  ['<svg width="100%" viewBox="0 0 30 40" >', { width: 30, height: 40 }],
  ['<svg xmlns="http://www.w3.org/2000/svg">', undefined],
  ["\xff\xd8\xff\xe0\0\x04..\xff\xc0\0\x11\x08\x01\0\x02\0..........", { width: 512, height: 256 }],
])("the size of %j is %j", (start, size) => expect(imageSize(Buffer.from(start, "latin1"))).toEqual(size));

test.each(LANGUAGES.slice(1))("the words for $tag have the same places for numbers as the English", (words) => {
  const placesIn = (text) =>
    JSON.stringify(text.other ?? text)
      .match(/\{\w+\}/g)
      ?.sort();
  for (const group of ["labels", "hints", "scoring", "key", "screen", "saving", "counts"])
    for (const [name, text] of Object.entries(ENGLISH[group]))
      expect([name, placesIn(words[group][name])]).toEqual([name, placesIn(text)]);
});

test("a language is found by the first part of its tag, and has its own plurals and decimals", () => {
  expect(["pt-BR", "ZH-Hans", "nl"].map((tag) => wordsFor(tag).tag)).toEqual(["pt", "zh", "en"]);
  expect(["Spanish", "es_MX", ""].filter((tag) => languageSchema.safeParse(tag).success)).toEqual([]);
  expect([1, 2.5].map((n) => count(wordsFor("de"), "points", n))).toEqual(["1 Punkt", "2,5 Punkte"]);
});

test("true and false can be answered in the words of a translated paper", () => {
  const question = { type: "true-false", choices: [{ text: "False" }, { text: "True" }] };
  expect(["Vrai", "v", "falsch", "错误", "صواب", "A"].map((word) => readAnswer(question, word)).join("")).toBe(
    "BBAABA",
  );
});
