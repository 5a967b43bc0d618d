import { parseFragment } from "parse5";
import { checkQuestion } from "../../src/questions/check.js";
import { applyEdit } from "../../src/questions/edit.js";
import { fingerprint } from "../../src/questions/fingerprint.js";
import { cleanHtml } from "../../src/questions/html.js";
import { presentQuestion } from "../../src/questions/present.js";
import { fc } from "../support/random.js";

const essay = (text, more = {}) => checkQuestion({ type: "essay", format: "html", text, ...more }).value;

test.each([
  ['<p onclick="x()">a<script>x()</script></p><style>p{}</style>', "a"],
  ['<a href="javascript:x()">a</a> <a href="https://example.org/">b</a>', 'a <a href="https://example.org/">b</a>'],
  ['<img src="https://example.org/a.png" onerror="x()">', '<img src="https%3A%2F%2Fexample.org%2Fa.png">'],
  [
    '<span style="font-size:9pt; TEXT-DECORATION: underline; background:url(x)">a</span>',
    '<span style="text-decoration:underline">a</span>',
  ],
  ['<span style="color:#333; font-family:Arial">a</span><br><p><br></p>', "a"],
  ['<img class="equation_image" data-equation-content="a<b" src="/equation_images/x">', "\\(a&lt;b\\)"],
  ["<m:math><m:mi>x</m:mi></m:math>", "<math><mi>x</mi></math>"],
  ["<pre>a\n  b</pre><table><tr><td>c", "<pre>a\n  b</pre><table><tbody><tr><td>c</td></tr></tbody></table>"],
])("%s is cleaned", (html, clean) => {
  expect(cleanHtml(html)).toBe(clean);
});

test("whatever goes in, a browser finds nothing in clean HTML that runs", () => {
  const pieces = fc.constantFrom(
    ...'<math> <mtext> <mglyph> <svg> <style> </style> <table> <td> <p> </p> <b> <a <img <noscript> <!-- --> <script> <form> </math> > " onerror=x src=x href=javascript:x title="'.split(
      " ",
    ),
  );
  const nodesOf = (node) => [node, ...(node.childNodes ?? []).flatMap(nodesOf)];
  fc.assert(
    fc.property(fc.array(pieces, { maxLength: 25, size: "max" }), (parts) => {
      const nodes = nodesOf(parseFragment(cleanHtml(parts.join(" "))));
      expect(nodes.filter(({ tagName }) => /script|style|svg|form/.test(tagName))).toEqual([]);
      expect(
        nodes
          .flatMap(({ attrs = [] }) => attrs)
          .filter(({ name, value }) => name.startsWith("on") || value.startsWith("javascript:")),
      ).toEqual([]);
    }),
    { numRuns: 1000 },
  );
});

test("HTML that is nested too deep is refused", () => {
  expect(checkQuestion({ type: "essay", format: "html", text: `${"<div>".repeat(5000)}a` }).errors).toMatchObject([
    { message: expect.stringContaining("nested") },
  ]);
});

test("paragraphs do not make another question, but a raised digit does", () => {
  expect(fingerprint(essay("<p>a &lt; b</p><p>c</p>"))).toBe(fingerprint(essay("a < b c", { format: "plain" })));
  expect(fingerprint(essay("10<sup>2</sup>"))).not.toBe(fingerprint(essay("102")));
});

test("an edit that changes the format keeps the meaning of the texts that it leaves alone", () => {
  const plain = essay("Q?", { format: "plain", feedback: "Use <b>." });
  const html = checkQuestion(applyEdit(plain, { format: "html", text: "<i>Q</i>?" })).value;
  expect(html).toMatchObject({ text: "<i>Q</i>?", feedback: "Use &lt;b>." });
  expect(checkQuestion(applyEdit(html, { format: "plain" })).value).toEqual(plain);
});

test("a candidate's copy does not name the images of the feedback", () => {
  const question = essay('<img src="task.png"> Why?', { feedback: '<img src="solution.png">' });
  expect(question.images).toEqual([{ name: "task.png" }, { name: "solution.png" }]);
  expect(presentQuestion(question, [], false).images).toEqual([{ name: "task.png" }]);
});
