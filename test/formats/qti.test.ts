import { PIXEL } from "../support/banks.js";
import { keysOf, questionsOf, read, zipOf } from "../support/reading.js";

describe("QTI 1.2", () => {
  const material = (text) => `<material><mattext texttype="text/plain">${text}</mattext></material>`;
  const list = (cardinality) =>
    `<response_lid ident="r" rcardinality="${cardinality}"><render_choice>${["a", "b", "c"].map((id) => `<response_label ident="${id}">${material(id)}</response_label>`).join("")}</render_choice></response_lid>`;
  const is = (id) => `<varequal respident="r">${id}</varequal>`;
  const rule = (condition, score, attributes = 'action="Set"') =>
    `<respcondition><conditionvar>${condition}</conditionvar><setvar ${attributes}>${score}</setvar></respcondition>`;
  const item = (response, ...rules) =>
    `<item ident="i"><presentation>${material("Q?")}${response}</presentation><resprocessing>${rules.join("")}</resprocessing></item>`;
  const quiz = (...items) =>
    `<questestinterop><assessment title="Unit 1"><section>${items.join("")}</section></assessment></questestinterop>`;

  test.each([
    ["one rule", item(list("Single"), rule(is("b"), 100)), "b"],
    ["a score for each choice", item(list("Single"), rule(is("a"), 0), rule(is("b"), 2), rule(is("c"), 10)), "c"],
    [
      "a rule that takes points off",
      item(list("Single"), rule(is("a"), 1, 'action="Add"'), rule(`<not>${is("a")}</not>`, 1, 'action="Subtract"')),
      "a",
    ],
    [
      "a variable that counts wrong answers",
      item(
        list("Single"),
        rule(is("a"), 1, 'varname="Incorrect" action="Add"'),
        rule(is("b"), 1, 'varname="Correct" action="Add"'),
      ),
      "b",
    ],
    [
      "one condition over all choices",
      item(list("Multiple"), rule(`<and>${is("a")}<not>${is("b")}</not>${is("c")}</and>`, 100)),
      "a+c",
    ],
    [
      "points for each of several",
      item(
        list("Multiple"),
        ...[
          ["a", -1],
          ["b", 1],
          ["c", 1],
        ].map(([id, score]) => rule(is(id), score, 'action="Add"')),
      ),
      "b+c",
    ],
  ])("the key is read from %s", async (_, xml, key) => {
    expect(await keysOf(quiz(xml))).toEqual([key]);
  });

  test("rules that give no key, or more than one, are refused", async () => {
    const { problems } = await read(
      quiz(item(list("Single")), item(list("Multiple"), rule(`<or>${is("a")}${is("b")}</or>`, 1))),
    );
    expect(problems.map(({ message }) => message.slice(14))).toEqual([
      "no choice is marked as right.",
      "the scoring rules accept several sets of choices, so the key is not clear.",
    ]);
  });

  test("a cartridge's lesser copy of a quiz is passed over, and a bank that it lacks is named", async () => {
    const full = quiz(item(list("Single"), rule(is("b"), 100)), "<sourcebank_ref>elsewhere</sourcebank_ref>");
    const files = {
      "imsmanifest.xml": "<manifest/>",
      "q1/assessment_qti.xml": full,
      "q1/assessment_meta.xml": "<quiz/>",
      "non_cc_assessments/q1.xml.qti": full,
      "__MACOSX/._a.xml": "\0",
    };
    expect(await read(await zipOf(files))).toMatchObject({
      format: "qti12",
      found: 1,
      questions: [{ topic: "Unit 1" }],
      warnings: [{ message: expect.stringContaining('"elsewhere"') }],
    });
  });
});

describe("QTI 2", () => {
  const declare = (id, baseType, cardinality, ...values) =>
    `<responseDeclaration identifier="${id}" baseType="${baseType}" cardinality="${cardinality}"><correctResponse>${values.map((value) => `<value>${value}</value>`).join("")}</correctResponse></responseDeclaration>`;
  const item = (declarations, body) =>
    `<assessmentItem identifier="i" title="T">${declarations}<itemBody>${body}</itemBody></assessmentItem>`;

  test("a passage in a rubric block is kept, and what only a scorer or the feedback shows is not", async () => {
    const choices =
      '<simpleChoice identifier="A">a<feedbackInline identifier="A" showHide="show">Right.</feedbackInline></simpleChoice><simpleChoice identifier="B" fixed="true">b</simpleChoice>';
    const body = `<rubricBlock view="candidate">Read.</rubricBlock><rubricBlock view="scorer">It is a.</rubricBlock><choiceInteraction responseIdentifier="R"><prompt>Q?</prompt>${choices}</choiceInteraction>`;
    expect(await questionsOf(item(declare("R", "identifier", "single", "A"), body))).toMatchObject([
      { text: "Read.\n\nQ?", choices: [{ text: "a", correct: true, feedback: "Right." }, { fixed: true }] },
    ]);
  });

  test("several interactions become blanks", async () => {
    const gaps =
      '<gapMatchInteraction responseIdentifier="G"><gapText identifier="X">x</gapText><gapText identifier="Y">y</gapText><p>Then <gap identifier="G1"/>.</p></gapMatchInteraction>';
    const xml = item(
      declare("R", "float", "single", "2.5") + declare("G", "directedPair", "multiple", "Y G1"),
      `<p>First <textEntryInteraction responseIdentifier="R"/>.</p>${gaps}`,
    );
    expect(await questionsOf(xml)).toMatchObject([
      {
        text: "First [[1]].\n\nThen [[2]].",
        blanks: [{ answers: [{ value: 2.5 }] }, { choices: [{ correct: false }, { correct: true }] }],
      },
    ]);
  });

  test("a package's images are found beside their item, and an ordering is listed", async () => {
    const essay = item(
      "",
      '<p><object type="image/png" data="../media/a.png">A dot</object> Why?</p><extendedTextInteraction/>',
    );
    const zip = await zipOf({
      "imsmanifest.xml": "<manifest/>",
      "items/1.xml": essay,
      "items/2.xml": item("", "<orderInteraction/>"),
      "media/a.png": PIXEL,
    });
    expect(await read(zip)).toMatchObject({
      found: 2,
      questions: [{ images: [{ name: "media/a.png", alt: "A dot" }] }],
      images: [{ name: "media/a.png" }],
      warnings: [{ code: "unsupported-type", file: "bank/items/2.xml" }],
    });
  });
});
