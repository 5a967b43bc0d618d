import { documentToText } from "../../src/formats/document/text.js";
import { formatListNumber } from "../../src/formats/docx/number-formats.js";
import { readDocx } from "../../src/formats/docx/read.js";
import { createImageStore } from "../../src/formats/images/image-store.js";
import { openZip } from "../../src/formats/zip/read.js";
import { cleanHtml } from "../../src/questions/html.js";
import { questionsOf, zipOf } from "../support/reading.js";
import { cell, paragraph, picture, run, table, wordFile } from "../support/word-file.js";

const PNG = Buffer.from("\x89PNG\r\n\x1a\n", "latin1");

async function open(bytes) {
  const source = { file: "exam.docx", images: createImageStore([]), problems: [] };
  const blocks = readDocx(await openZip(source.file, await bytes, { bytes: 1e8 }), source);
  return { blocks, images: source.images.added, problems: source.problems };
}
const blocksOf = async (...file) => (await open(wordFile(...file))).blocks;
const runsOf = async (content, ...rest) => (await blocksOf(paragraph(content), ...rest))[0].runs;
const textOf = (block) => block.runs.map(({ text }) => text).join("");
const textsOf = async (...file) => (await blocksOf(...file)).map(textOf);
const set = (name, value) => `<w:${name} w:val="${value}"/>`;
const style = (type, id, content) => `<w:style w:type="${type}" w:styleId="${id}">${content}</w:style>`;
const BOLD = "<w:rPr><w:b/></w:rPr>";
const field = (instruction, result = "", form = "") =>
  `<w:r><w:fldChar w:fldCharType="begin">${form}</w:fldChar></w:r><w:r><w:instrText>${instruction}</w:instrText></w:r>` +
  `<w:r><w:fldChar w:fldCharType="separate"/></w:r>${result}<w:r><w:fldChar w:fldCharType="end"/></w:r>`;

describe("formatting", () => {
  test("a character style reverses the bold of its paragraph, and direct formatting has the last word", async () => {
    const styles =
      style("paragraph", "Base", BOLD) +
      style("paragraph", "Stem", set("basedOn", "Base")) +
      style("character", "Strong", BOLD);
    const strong = set("rStyle", "Strong");
    const content = run("a") + run("b", strong) + run("c", `${strong}<w:b/>`) + run("d", set("b", "false"));
    const [{ runs }] = await blocksOf(paragraph(content, set("pStyle", "Stem")), { styles });
    expect(runs).toEqual([{ text: "a", bold: true }, { text: "b" }, { text: "c", bold: true }, { text: "d" }]);
  });

  test("a heading is known by its style's name in any language, even if styles are based on each other", async () => {
    const styles =
      style("paragraph", "Titre2", set("name", "heading 2") + set("basedOn", "X")) +
      style("paragraph", "X", set("basedOn", "Titre2"));
    expect((await blocksOf(paragraph("Cells", set("pStyle", "Titre2")), { styles }))[0].heading).toBe(2);
  });

  test.each([
    ['<w:color w:val="000000" w:themeColor="accent2"/>', { color: "C00000" }],
    ['<w:color w:val="202124"/><w:shd w:val="clear" w:fill="F8F9FA"/>', {}],
    ['<w:shd w:val="solid" w:color="00FF00" w:fill="auto"/>', { highlight: "00FF00" }],
    [set("highlight", "yellow"), { highlight: "FFFF00" }],
    [set("highlight", "white") + set("u", "none"), {}],
    [set("highlight", "black") + set("color", "FFFFFF"), { highlight: "000000" }],
    [set("u", "double") + set("vertAlign", "subscript"), { underline: true, script: "sub" }],
    ['<w:rFonts w:ascii="Courier New"/>', { code: true }],
    ["<w:rtl/><w:bCs/>", { bold: true }],
    ["<w:bCs/>", {}],
  ])("%s gives %j", async (format, expected) => {
    const theme = '<a:clrScheme><a:accent2><a:srgbClr val="C00000"/></a:accent2></a:clrScheme>';
    expect(await runsOf(run("x", format), { theme })).toEqual([{ text: "x", ...expected }]);
  });

  test("smaller text that is raised is an exponent", async () => {
    const runs = await runsOf(run("10", set("sz", 24)) + run("2", set("sz", 16) + set("position", 8)));
    expect(runs).toEqual([{ text: "10" }, { text: "2", script: "sup" }]);
  });

  test("the blue underline of a link is dropped, but bold is kept", async () => {
    const link = run("Paris", `<w:b/>${set("u", "single")}${set("color", "0563C1")}`);
    const runs = await runsOf(`<w:hyperlink>${link}</w:hyperlink>${field('HYPERLINK "x"', link)}`);
    expect(runs).toEqual([{ text: "ParisParis", bold: true }]);
  });

  test("a table's style formats its first and last rows, and merged cells become spans", async () => {
    const styles = style(
      "table",
      "T",
      `<w:tblStylePr w:type="firstRow">${BOLD}</w:tblStylePr><w:tblStylePr w:type="lastRow"><w:rPr><w:i/></w:rPr></w:tblStylePr>`,
    );
    const rows = [
      [cell("a", set("gridSpan", 2))],
      [cell("b", set("vMerge", "restart")), cell("c", '<w:shd w:fill="FFFF00"/>')],
      ["<w:trPr><w:del/></w:trPr>", cell("deleted")],
      [cell("", "<w:vMerge/>"), cell("d")],
    ];
    const [block] = await blocksOf(table(rows, set("tblStyle", "T") + set("tblLook", "0060")), { styles });
    expect(
      block.rows.map((cells) => cells.map(({ blocks, ...spans }) => ({ ...spans, ...blocks[0].runs[0] }))),
    ).toEqual([
      [{ text: "a", bold: true, colSpan: 2 }],
      [
        { text: "b", rowSpan: 2 },
        { text: "c", highlight: "FFFF00" },
      ],
      [{ text: "d", italic: true }],
    ]);
  });
});

describe("automatic lists", () => {
  const level = (depth, format, pattern, more = "") =>
    `<w:lvl w:ilvl="${depth}">${set("start", 1)}${set("numFmt", format)}${set("lvlText", pattern)}${more}</w:lvl>`;
  const definition = (id, ...levels) => `<w:abstractNum w:abstractNumId="${id}">${levels.join("")}</w:abstractNum>`;
  const list = (id, of, more = "") => `<w:num w:numId="${id}">${set("abstractNumId", of)}${more}</w:num>`;
  const inList = (id, depth = 0) => `<w:numPr>${set("ilvl", depth)}${set("numId", id)}</w:numPr>`;
  const item = (id, depth, more = "") => paragraph("x", inList(id, depth) + more);
  const labelsOf = async (...file) =>
    (await blocksOf(...file)).map((block) => block.list?.label.text ?? "none").join(" ");
  const EXAM = definition(0, level(0, "decimal", "%1."), level(1, "lowerLetter", "%2)")) + list(1, 0);

  test("choices start again below each question, and a list of the same definition continues", async () => {
    const body = [item(1, 0), item(1, 1), item(1, 1), item(0, 0), item(2, 0), item(1, 1)];
    expect(await labelsOf(body, { numbering: EXAM + list(2, 0) })).toBe("1. a) b) none 2. a)");
  });

  test("an override restarts a list once", async () => {
    const numbering = EXAM + list(2, 0, `<w:lvlOverride w:ilvl="0">${set("startOverride", 7)}</w:lvlOverride>`);
    expect(await labelsOf([item(1), item(2), item(2), item(1)], { numbering })).toBe("1. 7. 8. 9.");
  });

  test("a level may never restart, and a legal level shows digits", async () => {
    const numbering =
      definition(0, level(0, "upperRoman", "%1"), level(1, "decimal", "%1.%2", `${set("lvlRestart", 0)}<w:isLgl/>`)) +
      list(1, 0);
    expect(await labelsOf([item(1, 0), item(1, 1), item(1, 0), item(1, 1)], { numbering })).toBe("I 1.1 II 2.2");
  });

  test("a paragraph style or a list style gives the list", async () => {
    const numbering =
      definition(0, level(0, "decimal", "%1."), level(1, "upperLetter", "%2.", set("pStyle", "Choice"))) +
      definition(1, set("numStyleLink", "Exam")) +
      list(1, 0) +
      list(2, 1);
    const inFirstList = `<w:pPr><w:numPr>${set("numId", 1)}</w:numPr></w:pPr>`;
    const styles = style("paragraph", "Choice", inFirstList) + style("numbering", "Exam", inFirstList);
    expect(await labelsOf([item(2), paragraph("x", set("pStyle", "Choice"))], { numbering, styles })).toBe("1. A.");
  });

  test("a label has the style of the paragraph's end, and a bullet is read in its font", async () => {
    const numbering =
      EXAM + definition(1, level(0, "bullet", "\uf0fc", '<w:rPr><w:rFonts w:ascii="Wingdings"/></w:rPr>')) + list(2, 1);
    const blocks = await blocksOf([item(1, 1, BOLD), item(2)], { numbering });
    expect(blocks.map((block) => block.list.label)).toEqual([{ text: "a)", bold: true }, { text: "✓" }]);
  });

  test("a deleted choice takes no letter", async () => {
    const deleted = paragraph(`<w:del>${run("old")}</w:del>`, `${inList(1, 1)}<w:rPr><w:del/></w:rPr>`);
    expect(await labelsOf([item(1, 1), deleted, item(1, 1)], { numbering: EXAM })).toBe("a) b)");
  });

  test.each([
    ["upperLetter", 28, "BB"],
    ["lowerRoman", 49, "xlix"],
    ["russianLower", 10, "к"],
    ["chineseCounting", 12, "十二"],
    ["chineseCountingThousand", 105, "一百〇五"],
    ["japaneseCounting", 120, "百二十"],
    ["hebrew1", 15, "טו"],
    ["arabicAbjad", 3, "ج"],
    ["thaiLetters", 3, "ค"],
    ["ganada", 2, "나"],
    ["decimalEnclosedCircle", 4, "④"],
    ["ordinal", 112, "112th"],
    ["ordinalText", 22, "Twenty-second"],
    ["α, β, γ, ...", 4, "δ"],
    ["001, 002, 003, ...", 12, "012"],
    ["upperLetter", 0, "0"],
  ])("%s writes %d as %s", (format, number, expected) => {
    expect(formatListNumber(number, format)).toBe(expected);
  });
});

describe("text", () => {
  test("hidden text, comments and deletions are left out, and insertions are kept", async () => {
    const content = `${run("a")}${run("KEY", "<w:vanish/>")}<w:del><w:r><w:delText>x</w:delText></w:r></w:del><w:moveFrom>${run("y")}</w:moveFrom><w:ins>${run("b")}</w:ins><w:r><w:commentReference w:id="1"/></w:r>`;
    const hidden = paragraph(run("Answer: B", "<w:vanish/>"), "<w:rPr><w:vanish/></w:rPr>");
    const joined = [paragraph("c", "<w:rPr><w:del/></w:rPr>"), paragraph("d")];
    const comments = `<w:comment w:id="1">${paragraph("too easy")}</w:comment>`;
    expect(await textsOf([paragraph(content), hidden, ...joined], { comments })).toEqual(["ab", "cd"]);
  });

  test("formatting that a tracked change replaced does not count", async () => {
    expect(await runsOf(run("a", `<w:rPrChange>${BOLD}</w:rPrChange>`))).toEqual([{ text: "a" }]);
  });

  test("symbol fonts become the characters that they show", async () => {
    const symbol = (font, code) => `<w:r><w:sym w:font="${font}" w:char="${code}"/></w:r>`;
    const content =
      symbol("Wingdings", "F0FE") +
      symbol("Wingdings 2", "F050") +
      run("2p", '<w:rFonts w:ascii="Symbol"/>') +
      field('SYMBOL 179 \\f "Symbol"') +
      symbol("Odd", "F041");
    const [block] = await blocksOf(paragraph(content));
    expect([textOf(block), block.lost]).toEqual(["☑✓2π≥", ["a symbol from a special font"]]);
  });

  test("check boxes, fields and content controls show their values", async () => {
    const control = (settings, content) =>
      `<w:sdt><w:sdtPr>${settings}</w:sdtPr><w:sdtContent>${content}</w:sdtContent></w:sdt>`;
    const box = (state) => field("FORMCHECKBOX", "", `<w:ffData><w:checkBox>${state}</w:checkBox></w:ffData>`);
    const content = [
      box(set("default", 1)) + box(set("default", 1) + set("checked", 0)),
      control('<w14:checkbox><w14:checked w14:val="1"/></w14:checkbox>', run("☒")),
      field("SEQ Question", run("12")) + field("AUTONUM"),
      control("<w:showingPlcHdr/>", run("Click here")),
    ];
    expect(await textsOf(control("", content.map((xml) => paragraph(xml)).join("")))).toEqual([
      "☑☐",
      "☑",
      "121.",
      "_____",
    ]);
  });

  test("a text box is read once, after its paragraph", async () => {
    const box = `<w:txbxContent>${paragraph("boxed")}</w:txbxContent>`;
    const both = `<w:r><mc:AlternateContent><mc:Choice Requires="wps"><w:drawing><wp:anchor><wps:wsp><wps:txbx>${box}</wps:txbx></wps:wsp></wp:anchor></w:drawing></mc:Choice><mc:Fallback><w:pict><v:shape><v:textbox>${box}</v:textbox></v:shape></w:pict></mc:Fallback></mc:AlternateContent></w:r>`;
    expect(await textsOf([paragraph(both + run("a")), paragraph("b")])).toEqual(["a", "boxed", "b"]);
  });

  test("a footnote goes into its sentence with a warning, even if it refers to itself", async () => {
    const reference = '<w:r><w:footnoteReference w:id="2"/></w:r>';
    const footnotes = `<w:footnote w:id="2">${paragraph(run(" in air") + reference)}</w:footnote>`;
    const { blocks, problems } = await open(wordFile(paragraph(run("Speed") + reference + run("?")), { footnotes }));
    expect(blocks.map(textOf)).toEqual(["Speed [in air]?"]);
    expect(problems).toMatchObject([{ severity: "warning", line: 1 }]);
  });

  test("a Word file is a document that can be checked, and another zip is not", async () => {
    const file = await wordFile([paragraph("Why?"), table([[cell("A"), cell("yes")]])]);
    expect(await documentToText("a.docx", file)).toBe("Why?\nA\nyes");
    await expect(documentToText("a.zip", await zipOf({ a: "b" }))).rejects.toThrow("cannot be read as text");
    await expect(documentToText("a.docx", file.subarray(0, 99))).rejects.toMatchObject({ code: "invalid-file" });
  });
});

describe("pictures", () => {
  test("a picture is stored with its size and description, and a floating one follows the text", async () => {
    const content = picture("a.png", { placement: "anchor", alt: "A &quot;cell&quot;" }) + run("1. Which?");
    const { blocks, images } = await open(wordFile(paragraph(content), {}, { "a.png": PNG }));
    expect(blocks[0].runs.map(({ text, html }) => html ?? text)).toEqual([
      "1. Which?",
      '<img src="exam-a.png" alt="A &quot;cell&quot;" width="100">',
    ]);
    expect(images).toMatchObject([{ name: "exam-a.png", bytes: PNG }]);
  });

  test("a cropped picture shows only what Word shows", async () => {
    const { images } = await open(
      wordFile(paragraph(picture("a.png", { fill: '<a:srcRect b="40000"/>' })), {}, { "a.png": PNG }),
    );
    expect(images.map(({ mediaType }) => mediaType)).toEqual(["image/svg+xml"]);
    expect(images[0].bytes.toString()).toContain('viewBox="0.00 0.00 1000.00 600.00"');
  });

  test("a speck or a long rule is no loss, but an arrow or a short line is", async () => {
    const line = (width, more = "") =>
      paragraph(`<w:r><w:pict><v:shape style="width:${width}pt;height:0">${more}</v:shape></w:pict></w:r>`);
    const blocks = await blocksOf([line(0.05), line(400), line(400, '<v:stroke endarrow="block"/>'), line(20)]);
    expect(blocks.map(({ lost }) => lost !== undefined)).toEqual([false, false, true, true]);
  });

  test("an older picture is kept, and what cannot be kept is named", async () => {
    const shape = (id) => `<v:shape style="width:75pt;height:30pt"><v:imagedata r:id="${id}"/></v:shape>`;
    const content = `<w:r><w:pict>${shape("a.png")}</w:pict><w:object>${shape("b.wmf")}<o:OLEObject ProgID="Equation.DSMT4"/></w:object><w:pict><v:oval/></w:pict></w:r>${picture("b.wmf")}${picture("none")}`;
    const [block] = await blocksOf(paragraph(content), {}, { "a.png": PNG, "b.wmf": "\xd7\xcd" });
    expect(block.runs.map(({ html }) => html)).toEqual([
      '<img src="exam-a.png" width="100">',
      "[missing equation 1]",
      "[missing object 2]",
      "[missing picture 3]",
      "[missing picture 4]",
    ]);
    expect(block.lost).toEqual([
      "a MathType equation",
      "a drawn shape",
      "a picture in the WMF format",
      "a picture that is only linked to",
    ]);
  });
});

describe("equations", () => {
  const m = (name, ...content) => `<m:${name}>${content.join("")}</m:${name}>`;
  const text = (value, format = "") => m("r", format, m("t", value));
  const part = (name, value) => m(name, text(value));
  const fence = (symbol) => `<mo stretchy="true">${symbol}</mo>`;

  test.each([
    [
      m("f", part("num", "1.5"), part("den", "x-y")),
      "<mfrac><mn>1.5</mn><mrow><mi>x</mi><mo>−</mo><mi>y</mi></mrow></mfrac>",
    ],
    [m("rad", m("deg"), part("e", "2")), "<msqrt><mn>2</mn></msqrt>"],
    [m("rad", part("deg", "3"), part("e", "2")), "<mroot><mn>2</mn><mn>3</mn></mroot>"],
    [
      m("sSubSup", part("e", "x"), part("sub", "1"), part("sup", "2")),
      "<msubsup><mi>x</mi><mn>1</mn><mn>2</mn></msubsup>",
    ],
    [
      m("d", m("dPr", '<m:begChr m:val="{"/><m:endChr m:val=""/>'), part("e", "1")),
      `<mrow>${fence("{")}<mn>1</mn></mrow>`,
    ],
    [m("nary", part("sub", "0"), m("sup"), part("e", "x")), "<mrow><msub><mo>∫</mo><mn>0</mn></msub><mi>x</mi></mrow>"],
    [
      m("m", m("mr", part("e", "1"), part("e", "2"))),
      "<mtable><mtr><mtd><mn>1</mn></mtd><mtd><mn>2</mn></mtd></mtr></mtable>",
    ],
    [text("R", m("rPr", '<m:scr m:val="double-struck"/>')), "<mi>ℝ</mi>"],
    [`${text("1")}<w:del>${text("2")}</w:del><w:ins>${text("&lt;")}</w:ins>`, "<mn>1</mn><mo>&lt;</mo>"],
  ])("equation %# becomes MathML that the sanitiser keeps", async (equation, expected) => {
    const [{ html }] = await runsOf(m("oMath", equation));
    expect([html, cleanHtml(html)]).toEqual([`<math>${expected}</math>`, html]);
  });

  test("a mark on a whole equation is the style of its run, and is not in the MathML", async () => {
    const marked = text("x", `${m("rPr", '<m:sty m:val="bi"/>')}<w:rPr>${set("color", "FF0000")}</w:rPr>`);
    expect(await runsOf(m("oMath", marked))).toMatchObject([
      { bold: true, color: "FF0000", html: "<math><mi>x</mi></math>" },
    ]);
  });

  test("an EQ field becomes MathML, or is reported", async () => {
    const [block] = await blocksOf(paragraph(field("eq \\f(1,\\r(2))") + field("eq \\o(a,b)")));
    expect(block.runs[0].html.replace(/<\/?mrow>/g, "")).toBe(
      "<math><mfrac><mn>1</mn><msqrt><mn>2</mn></msqrt></mfrac></math>",
    );
    expect(block.lost).toHaveLength(1);
  });
});

test("an answer with an exponent is not read as a number without it", async () => {
  const key = paragraph(run("Answer: 10") + run("2", set("vertAlign", "superscript")));
  const [question] = await questionsOf(await wordFile([paragraph("1. Write a hundred as a power."), key]));
  expect(question).toMatchObject({ type: "essay", rubric: "10<sup>2</sup>" });
});

test("other prefixes and another name for the main part are read", async () => {
  const xml =
    '<x:document><x:body><x:p><x:r><x:rPr><x:b x:val="off"/><x:i/></x:rPr><x:t>a</x:t></x:r></x:p></x:body></x:document>';
  expect((await open(zipOf({ "word/document2.xml": xml }))).blocks[0].runs).toEqual([{ text: "a", italic: true }]);
});

test.each([
  ["<w:document><w:body><w:p>", "not valid XML"],
  ["<w:document/>", "the Word file is damaged"],
  ['<w:document><w:body><w:altChunk r:id="a"/></w:body></w:document>', "Open it in Word, save it again"],
  [`<w:document><w:body>${"<w:tbl><w:tr><w:tc>".repeat(99)}`, "nested more than 200 deep"],
])("damaged document %# is refused with the reason", async (xml, reason) => {
  await expect(open(zipOf({ "word/document.xml": xml }))).rejects.toThrow(reason);
});
