import { readMarkdown } from "../../src/formats/markdown/read.js";

const blocksOf = (...lines) => readMarkdown(lines.join("\r\n"), { file: "quiz.md" });
const show = ({ list, runs }) =>
  `${list ? `${list.label.text} ` : ""}${runs.map((run) => run.html ?? run.text).join("")}`;

test("numbers, bullets and task marks stay as they were typed, each with its line", () => {
  const blocks = blocksOf("---", "title: Quiz", "---", "## Cells", "7) Which?", "   - [x] one", "   + two", "7) Why?");
  expect(blocks.map((block) => [block.place.line, block.heading, block.list?.level, show(block)])).toEqual([
    [4, 2, undefined, "Cells"],
    [5, undefined, 0, "7) Which?"],
    [6, undefined, 1, "- [x] one"],
    [7, undefined, 1, "+ two"],
    [8, undefined, 0, "7) Why?"],
  ]);
});

test("emphasis and formatting tags become styles", () => {
  expect(blocksOf('**a<u>b</u>c**<sub>2</sub>`c`<span style="color: red">d</span><!-- key: B -->')[0].runs).toEqual([
    { text: "a", bold: true },
    { text: "b", bold: true, underline: true },
    { text: "c", bold: true },
    { text: "2", script: "sub" },
    { text: "c", code: true },
    { text: "d", color: "FF0000" },
  ]);
});

test.each([
  "What does <div> or <b> do?",
  "- <div>",
  "$a_1 * b_1 * c$ and \\(x\\)",
  "*a) one\n*b) two",
  "It costs $5 or $6.",
])("%j stays as it is", (text) => {
  expect(blocksOf(text).map(show)).toEqual([text]);
});

test("a fence is code, and indented choices are not", () => {
  const blocks = blocksOf("```", "a) x", "```", "", "    A. one", "    B. **two**", "", "Then:", "", "    x = 1");
  expect(blocks.map((block) => [show(block), block.isCode ?? false])).toEqual([
    ["a) x", true],
    ["A. one\nB. two", false],
    ["Then:", false],
    ["x = 1", true],
  ]);
});

test("a rule right below a key does not make it a heading", () => {
  expect(blocksOf("Answer: B", "---", "Cells", "-----").map(({ heading }) => heading)).toEqual([undefined, 2]);
});

test("a table has its cells, and an image its name", () => {
  const [{ rows }] = blocksOf("|a|b|", "|-|-|", "|1|![A cell](<my cell.png>)|");
  expect(rows.map((cells) => cells.map(({ blocks }) => show(blocks[0])))).toEqual([
    ["a", "b"],
    ["1", '<img src="my%20cell.png" alt="A cell">'],
  ]);
});
