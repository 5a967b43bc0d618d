import { buffer } from "node:stream/consumers";
import { writeBank } from "../../src/formats/write-bank.js";
import { openZip } from "../../src/formats/zip/read.js";
import { checkQuestion } from "../../src/questions/check.js";
import { choiceFields, sharesOf } from "../support/marks.js";
import { lines, questionsOf, read } from "../support/reading.js";

/** Checks the shares that answers earn in a file's first question, and the import's only warning, if it should have one. */
async function expectScoring(file, shares, warning) {
  const { questions, problems, warnings } = await read(file);
  expect(problems).toEqual([]);
  const answers = Object.keys(shares).map((answer) => (answer.includes("|") ? answer.split("|") : answer));
  expect(sharesOf(questions[0], ...answers)).toEqual(Object.values(shares));
  expect(warnings.map(({ message }) => message)).toEqual(
    [warning ?? []].flat().map((text) => expect.stringContaining(text)),
  );
}

describe("QTI 1.2", () => {
  const material = (text) => `<material><mattext>${text}</mattext></material>`;
  const list = (cardinality, id = "r", label = "") =>
    `<response_lid ident="${id}" rcardinality="${cardinality}">${label && material(label)}<render_choice>${["a", "b", "c"].map((choice) => `<response_label ident="${choice}">${material(choice)}</response_label>`).join("")}</render_choice></response_lid>`;
  const is = (choice, id = "r") => `<varequal respident="${id}">${choice}</varequal>`;
  const rule = (condition, score, action = "Set") =>
    `<respcondition><conditionvar>${condition}</conditionvar><setvar action="${action}">${score}</setvar></respcondition>`;
  const item = (responses, rules, metadata = {}) =>
    `<questestinterop><item ident="i"><itemmetadata>${Object.entries(metadata)
      .map(
        ([label, entry]) =>
          `<qtimetadatafield><fieldlabel>${label}</fieldlabel><fieldentry>${entry}</fieldentry></qtimetadatafield>`,
      )
      .join(
        "",
      )}</itemmetadata><presentation>${material("Q?")}${responses}</presentation><resprocessing>${rules}</resprocessing></item></questestinterop>`;
  const floor = '<outcomes><decvar minvalue="0"/></outcomes>';
  const exact = rule(`<and>${is("a")}${is("b")}<not>${is("c")}</not></and>`, 100);
  const each = rule(is("a"), 1, "Add") + rule(is("b"), 1, "Add") + rule(is("c"), 2, "Subtract");
  const canvas = { question_type: "multiple_answers_question" };
  const [pairs, blanks] = [list("Single", "r", "x") + list("Single", "s", "y"), list("Single") + list("Single", "s")];
  const unequal = rule(is("a"), 3, "Add") + rule(is("b", "s"), 1, "Add");

  test.each([
    ["one condition", item(list("Multiple"), exact), { AB: 1, A: 0, ABC: 0 }],
    ["the same from Canvas", item(list("Multiple"), exact, canvas), { AB: 1, A: 0.5, ABC: 0.5 }],
    ["Canvas's exact match", item(list("Multiple"), exact, { ...canvas, scoring_algorithm: "AllOrNothing" }), { A: 0 }],
    [
      "a condition that allows extra picks",
      item(list("Multiple"), rule(is("a") + is("b"), 1)),
      { AB: 1 },
      "other shares",
    ],
    ["a score for each choice", item(list("Multiple"), floor + each), { A: 0.5, ABC: 0, C: 0 }],
    [
      "a percentage for each choice",
      item(list("Multiple"), '<outcomes><decvar minvalue="0" maxvalue="0.5"/></outcomes>' + each),
      { A: 0.5 },
    ],
    ["no lower bound", item(list("Multiple"), each), { C: 0 }, "below 0"],
    [
      "a penalty for any other answer",
      item(list("Single"), rule(is("a"), 4) + rule("<other/>", -1)),
      { A: 1, B: -0.25 },
    ],
    ["a penalty under a lower bound", item(list("Single"), floor + rule(is("a"), 4) + rule(is("b"), -1)), { B: 0 }],
    ["a penalty above the points", item(list("Single"), rule(is("a"), 1) + rule(is("b"), -2)), { B: -1 }, "costs more"],
    ["all-or-nothing matching", item(pairs, rule(is("a") + is("b", "s"), 1)), { "A|C": 0.5 }, "every part"],
    ["unequal pairs", item(pairs, unequal), { "A|C": 0.5 }, "different shares"],
    ["unequal blanks", item(blanks, unequal), { "A|C": 0.75 }],
  ])("%s is kept, or gets a warning", (...[, file, shares, warning]) => expectScoring(file, shares, warning));
});

describe("QTI 2", () => {
  const declare = (id, cardinality, values, mapping = "", baseType = "identifier") =>
    `<responseDeclaration identifier="${id}" cardinality="${cardinality}" baseType="${baseType}"><correctResponse>${values.map((value) => `<value>${value}</value>`).join("")}</correctResponse>${mapping}</responseDeclaration>`;
  const map = (attributes, scores) =>
    `<mapping ${attributes}>${Object.entries(scores)
      .map(([key, score]) => `<mapEntry mapKey="${key}" mappedValue="${score}"/>`)
      .join("")}</mapping>`;
  const tags = (name, ids) => Array.from(ids, (id) => `<${name} identifier="${id}">${id}</${name}>`).join("");
  const choices = `<choiceInteraction responseIdentifier="R">${tags("simpleChoice", "abc")}</choiceInteraction>`;
  const matching = `<matchInteraction responseIdentifier="R">${["xy", "ab"].map((ids) => `<simpleMatchSet>${tags("simpleAssociableChoice", ids)}</simpleMatchSet>`).join("")}</matchInteraction>`;
  const box = (id) => `<textEntryInteraction responseIdentifier="${id}"/>`;
  const item = (declarations, body, processing) =>
    `<assessmentItem identifier="i">${declarations}<itemBody><p>Q?</p>${body}</itemBody>${processing}</assessmentItem>`;
  const [MATCH, MAP] = ["match_correct", "map_response"].map(
    (name) => `<responseProcessing template="rptemplates/${name}"/>`,
  );
  const isRight = (id) => `<match><variable identifier="${id}"/><correct identifier="${id}"/></match>`;
  const set = (score) =>
    `<setOutcomeValue identifier="SCORE"><baseValue baseType="float">${score}</baseValue></setOutcomeValue>`;
  const rules = (condition, right, wrong) =>
    `<responseProcessing><responseCondition><responseIf>${condition}${set(right)}</responseIf><responseElse>${set(wrong)}</responseElse></responseCondition></responseProcessing>`;
  const two = (mapping) => declare("R", "multiple", ["a", "b"], mapping);
  const typed = (id, score) => declare(id, "single", ["x"], map("", { x: score }), "string");

  test.each([
    ["match_correct", item(two(), choices, MATCH), { AB: 1, A: 0, ABC: 0 }],
    [
      "a match beside an unused mapping",
      item(two(map("", { a: 1, b: 1 })), choices, rules(isRight("R"), 2, 0)),
      { A: 0, ABC: 0 },
    ],
    ["a template's location", item(two(), choices, MATCH.replace("template=", "templateLocation=")), { A: 0 }],
    ["no processing", item(two(), choices, ""), { A: 0.5 }],
    [
      "a mapping",
      item(two(map('lowerBound="0" defaultValue="-2"', { a: 3, b: 1 })), choices, MAP),
      { A: 0.75, AC: 0.25, C: 0 },
    ],
    ["no lower bound", item(two(map('defaultValue="-1"', { a: 1, b: 1 })), choices, MAP), { C: 0 }, "below 0"],
    [
      "an upper bound",
      item(two(map('lowerBound="0" upperBound="1" defaultValue="-1"', { a: 1, b: 1 })), choices, MAP),
      { A: 0.5 },
      "other shares",
    ],
    [
      "a penalty in the rules",
      item(declare("R", "single", ["a"]), choices, rules(isRight("R"), 4, -1)),
      { A: 1, C: -0.25 },
    ],
    [
      "a penalty under a lower bound",
      item(declare("R", "single", ["a"], map('lowerBound="0" defaultValue="-1"', { a: 1 })), choices, MAP),
      { C: 0 },
    ],
    ["an unknown operator", item(two(), choices, rules("<customOperator/>", 1, 0)), { AB: 1 }, "cannot follow"],
    [
      "all-or-nothing matching",
      item(declare("R", "multiple", ["x a", "y b"], "", "directedPair"), matching, MATCH),
      { "A|A": 0.5 },
      "every part",
    ],
    [
      "all-or-nothing blanks",
      item(
        typed("R", 1) + typed("S", 1),
        box("R") + box("S"),
        rules(`<and>${isRight("R")}${isRight("S")}</and>`, 1, 0),
      ),
      { "x|y": 0.5 },
      "every part",
    ],
    ["unequal blanks", item(typed("R", 3) + typed("S", 1), box("R") + box("S"), MAP), { "x|y": 0.75 }],
    [
      "a penalty for a typed answer",
      item(typed("R", 1), box("R"), rules(isRight("R"), 1, -1)),
      { y: 0 },
      "costs points",
    ],
  ])("%s is kept, or gets a warning", (...[, file, shares, warning]) => expectScoring(file, shares, warning));
});

describe("Moodle", () => {
  const xml = (type, fields, ...fractions) =>
    `<quiz><question type="${type}"><questiontext><text>Q?</text></questiontext>${fields}${fractions.map((fraction, position) => `<answer fraction="${fraction}"><text>c${position}</text></answer>`).join("")}</question></quiz>`;

  test.each([
    ["the all-or-nothing plugin", xml("multichoiceset", "", 100, 100, 0), { AB: 1, A: 0, ABC: 0 }],
    [
      "a negative fraction, but not the penalty for a retry,",
      xml("multichoice", "<penalty>0.5</penalty>", 100, -25, 0),
      { B: -0.25, C: 0 },
    ],
    [
      "a wrong choice that costs nothing",
      xml("multichoice", "<single>false</single>", 50, 50, 0),
      { ABC: 1 },
      "marks every choice",
    ],
    [
      "blanks that can score below 0",
      xml("cloze", "").replace("Q?", "{1:MC:=x~%-50%y} {1:MC:=u~v}"),
      { "B|A": 0.25, "B|B": 0 },
      "below 0",
    ],
    ["a wrong choice that costs nothing in GIFT", "Q? {~%50%a ~%50%b ~c}", { ABC: 1 }, "marks every choice"],
    ["a sum above 100%", "Q? {~%100%a ~%100%b ~%-100%c}", { A: 0.5 }, "add up to 200%"],
  ])("%s is kept, or gets a warning", (...[, file, shares, warning]) => expectScoring(file, shares, warning));
});

describe("tables and JSON", () => {
  const table = (heading, cell, key = "A", points = 4) =>
    lines(`question,a,b,c,answer,points,${heading}`, `Q?,x,y,z,${key},${points},${cell}`);
  const json = (fields) => JSON.stringify([{ question: "Q?", options: ["x", "y", "z"], answer: "x", ...fields }]);

  test.each([
    ["a share", table("penalty", "0.25"), { B: -0.25 }, "read as the share"],
    ["a fraction", table("Penalty", "-1/3"), { B: -0.333 }, "read as the share"],
    ["a fraction sign", table("penalty", "−¼"), { B: -0.25 }, "read as the share"],
    ["Arabic digits", table("penalty", "٢٥٪"), { B: -0.25 }, "read as the share"],
    ["mixed numbers", table("penalty", "1¼", "A", "2½"), { B: -0.5 }, "read as the number of points"],
    ["a number with a unit", table("penalty", "1 km"), { B: 0 }, ["read as", '"1 km" was not read']],
    ["negative marks", table("Negative marks", "1"), { B: -0.25 }, "read as the number of points"],
    ["a number above 1", table("penalty", "2"), { B: -0.5 }, "read as the number of points"],
    ["Moodle's penalty for a retry", table("penalty", "0.3333333"), { B: 0 }, "trying again"],
    ["a column of percentages", table("Negative marking (%)", "25"), { B: -0.25 }, "read as the share"],
    ["a rule for the whole quiz", `{"negativeMarking": 1, "questions": ${json()}}`, { B: 0 }, "on the exam instead"],
    ["a word", table("penalty", "yes"), { B: 0 }, ["read as", '"yes" was not read']],
    ["a penalty on several answers", table("penalty", "25%", "AB"), { C: 0 }, ["read as", "was not kept"]],
    ["a scoring column", table("scoring", "All or nothing", "AB"), { A: 0, AB: 1 }],
    ["a record's penalty", json({ negativeMarks: 0.5 }), { B: -0.5 }, "read as"],
    ["a record's scoring", json({ scoring: { wrong: 0.2 } }), { B: -0.2 }, "read as"],
    [
      "a score on each choice",
      json({
        options: [
          { text: "x", score: 1 },
          { text: "y", score: -1 },
        ],
      }),
      { B: 0 },
      '"score" of each choice',
    ],
  ])("%s is kept, or gets a warning", (...[, file, shares, warning]) => expectScoring(file, shares, warning));
});

describe("exports", () => {
  const write = (format, questionsById) => {
    const questions = Object.entries(questionsById).map(([id, fields], slot) => ({
      id,
      slot,
      ...checkQuestion({ ...fields, text: id }).value,
    }));
    return writeBank("b", { title: "B", questions, images: new Map() }, format);
  };
  const ruled = {
    negative: choiceFields("single", "Abc", { scoring: { wrong: 0.25 } }),
    truth: {
      type: "true-false",
      scoring: { wrong: 0.15 },
      choices: [{ text: "True", correct: true }, { text: "False" }],
    },
    exact: choiceFields("multiple", "ABc", { scoring: { multiple: "all-or-nothing" } }),
    partial: choiceFields("multiple", "ABc"),
  };

  test.each([
    ["moodle-xml", ["truth", "exact"], [-0.25, -0.143, 0.5, 0]],
    ["gift", ["truth", "exact"], [-0.25, -0.143, 0.5, 0]],
    ["qti21", [], [-0.25, -0.15, 0, 0]],
    ["qti12", ["negative", "truth", "exact"], [0, 0, 0.5, 0.5]],
  ])("%s holds the rule without the extras, or names the question", async (format, ids, shares) => {
    const file = write(format, ruled);
    expect(file.scoredDifferently).toEqual(ids);
    const bytes = await buffer(file.content);
    const members = format.startsWith("qti")
      ? [...(await openZip("b", bytes, { bytes: Infinity })).values()].map((member) => member())
      : [bytes];
    const texts = members.map(String).filter((text) => text.includes("quizmint {"));
    const questions = await Promise.all(texts.map((text) => questionsOf(text.replaceAll("quizmint {", "{"))));
    const [negative, truth, exact] = questions.flat();
    expect([...sharesOf(negative, "B"), ...sharesOf(truth, "B"), ...sharesOf(exact, "A", "ABC")]).toEqual(shares);
  });

  test.each([
    ["moodle-xml", ["number"]],
    ["gift", ["word", "number"]],
    ["qti12", ["word", "number", "truth"]],
  ])("%s names the questions whose case or negative credit an LMS ignores", (format, ids) => {
    const { scoredDifferently } = write(format, {
      word: { type: "short-answer", answers: [{ text: "Co" }], caseSensitive: true },
      anyCase: { type: "short-answer", answers: [{ text: "Co" }] },
      number: { type: "numerical", answers: [{ value: 1 }, { value: 2, credit: -0.5 }] },
      truth: { ...ruled.truth, scoring: { wrong: 0.5 } },
    });
    expect(scoredDifferently).toEqual(ids);
  });

  test("a true-or-false question with negative credit goes to Moodle as a type that keeps it", async () => {
    const choices = [
      { text: "True", correct: true },
      { text: "False", credit: -0.5 },
    ];
    const xml = String(await buffer(write("moodle-xml", { truth: { type: "true-false", choices } }).content));
    expect(xml).toMatch(/type="multichoice".*fraction="-50"/s);
  });

  async function reimport(format, fields, before, after) {
    const text = String(await buffer(write(format, { q: fields }).content));
    expect(text).toContain(before);
    return (await questionsOf(text.replace(before, after)))[0];
  }

  test("a choice's id follows its text, so a choice that is replaced in the file loses it", async () => {
    const choices = ["x", "y", "z"].map((text) => ({ id: `id-${text}`, text, correct: text === "x" }));
    const edited = await reimport("csv", { type: "single", choices }, "x,y,z", "y,x,new");
    expect(edited.choices.map(({ id }) => id)).toEqual(["id-y", "id-x", undefined]);
  });

  test("accepted texts are dropped if the number is changed in the file", async () => {
    const fields = { type: "numerical", answers: [{ value: 20 }], acceptedTexts: [{ text: "twenty" }] };
    expect(await reimport("csv", fields, ",20,", ",30,")).not.toHaveProperty("acceptedTexts");
  });

  test("a fraction that is edited in the file overrides the rule", async () => {
    expect(sharesOf(await reimport("gift", ruled.negative, "%-25%b", "%-50%b"), "B", "C")).toEqual([-0.5, -0.25]);
  });
});
