import { checkFile } from "../../src/banks/import/incoming.js";
import { importOptionsSchema } from "../../src/banks/import/options.js";
import { lines, zipOf } from "../support/reading.js";

const BOAT = "A red boat left the harbour at dawn.";
const TRAIN = "The night train to Lyon was late again.";

/** The text of each question's passage, or null, and everything that the import reports. */
async function read(filename, content) {
  const options = importOptionsSchema.parse({ filename });
  const { incoming, passages, problems } = await checkFile({ bytes: Buffer.from(content), options, knownImages: [] });
  const textOf = (id) => passages.find((passage) => passage.id === id)?.content.text ?? id ?? null;
  return {
    passages: incoming.map(({ question }) => textOf(question.passage)),
    report: problems.map(({ message }) => message).join("\n"),
  };
}

const gift = (...blocks) => read("bank.gift", blocks.join("\n\n"));
const giftQuestions = (count) => Array.from({ length: count }, (_, n) => `::q${n}:: Is ${n} even? {=yes ~no}`);

describe("a description", () => {
  test("becomes the passage of the questions up to the next description or category, and says so", async () => {
    const [a, b, c, d] = giftQuestions(4);
    const { passages, report } = await gift(`::p:: ${BOAT}`, a, b, TRAIN, c, "$CATEGORY: other", d);
    expect(passages).toEqual([BOAT, BOAT, TRAIN, null]);
    expect(report).toContain("was made the passage of 2 questions, up to bank.gift, line 5");
  });

  test("is quoted on one line in the report", async () => {
    const { report } = await gift(`::p:: [html]<p>The Boat</p><p>${BOAT}</p>`, ...giftQuestions(2));
    expect(report).toContain(`"The Boat ${BOAT.slice(0, 10)}`);
  });

  test.each(["Questions 4-5 refer to the following text.", "Use this text for the next two questions."])(
    'reaches as far as "%s" says, and loses that sentence',
    async (lead) => {
      expect((await gift(`${lead} ${BOAT}`, ...giftQuestions(3))).passages).toEqual([BOAT, BOAT, null]);
    },
  );

  test.each([
    [["Answer all questions. You may use a calculator."], 2, "reads like an instruction"],
    [["Four examples of feedback"], 2, "or a heading"],
    [[BOAT, TRAIN], 2, "next to another such text"],
    [[BOAT], 20, "not clear which of the 20 questions"],
    [[`Questions 1 to 5 refer to this text. ${BOAT}`], 2, "only 2 questions can be meant"],
  ])("is left out with a reason: %j", async (texts, count, reason) => {
    const { passages, report } = await gift(...texts, ...giftQuestions(count));
    expect(passages.filter(Boolean)).toEqual([]);
    expect(report).toContain(reason);
  });

  test("is read from Moodle XML and from Canvas's text-only item", async () => {
    const text = (type, words) =>
      `<question type="${type}"><questiontext format="html"><text>${words}</text></questiontext></question>`;
    const moodle = `<quiz>${text("description", BOAT)}${text("essay", "Why?")}</quiz>`;
    expect((await read("bank.xml", moodle)).passages).toEqual([BOAT]);
    const canvas = qti12(item12("text_only_question", BOAT), item12("essay_question", "Why?"));
    expect((await read("bank.xml", canvas)).passages).toEqual([BOAT]);
  });
});

const material = (text) => `<material><mattext>${text}</mattext></material>`;
const item12 = (type, text) =>
  `<item ident="${text.length}"><itemmetadata><qtimetadata><qtimetadatafield><fieldlabel>question_type</fieldlabel><fieldentry>${type}</fieldentry></qtimetadatafield></qtimetadata></itemmetadata><presentation>${material(text)}${type.startsWith("essay") ? '<response_str ident="r"><render_fib/></response_str>' : ""}</presentation></item>`;
const qti12 = (...parts) =>
  `<questestinterop><assessment><section>${parts.join("")}</section></assessment></questestinterop>`;

describe("a QTI section", () => {
  const item = (id, body = '<extendedTextInteraction responseIdentifier="R"/>') =>
    `<assessmentItem identifier="${id}"><itemBody><p>About ${id}.</p>${body}</itemBody></assessmentItem>`;
  const section = (rubric, view, ...ids) =>
    `<assessmentSection><rubricBlock view="${view}"><p>${rubric}</p></rubricBlock>${ids.map((id) => `<assessmentItemRef href="${id}.xml"/>`).join("")}</assessmentSection>`;

  test("gives its rubric to its own items, unless that is an instruction or is for the scorer", async () => {
    const sections = [
      section(BOAT, "candidate", "a"),
      section(TRAIN, "scorer", "b"),
      section("Answer in whole sentences.", "candidate", "z", "c"),
    ];
    const files = { "a.xml": item("a"), "b.xml": item("b"), "c.xml": item("c"), "z.xml": item("z", `<p>${TRAIN}</p>`) };
    const test = `<assessmentTest><testPart>${sections.join("")}</testPart></assessmentTest>`;
    const { passages, report } = await read("bank.zip", await zipOf({ ...files, "test.xml": test }));
    expect(passages).toEqual([BOAT, null, `About z.\n\n${TRAIN}`]);
    expect(report).toContain("reads like an instruction");
  });

  test("of version 1.2 gives its presentation material to its items", async () => {
    const inner = `<section><presentation_material>${material(BOAT)}</presentation_material>${item12("essay_question", "Why?")}</section>`;
    expect((await read("bank.xml", qti12(inner, item12("essay_question", "And how?")))).passages).toEqual([BOAT, null]);
  });
});

test("a table gives a passage in each row, or once with an id", async () => {
  const table = (heading, ...cells) =>
    read("bank.csv", lines(`question,a,b,answer,${heading}`, ...cells.map((cell, n) => `Q${n}?,x,y,A,${cell}`)));
  expect((await table("passage", BOAT, "", BOAT)).passages).toEqual([BOAT, null, BOAT]);
  expect((await table("passage id,passage", `1,${BOAT}`, "1,", ",")).passages).toEqual([BOAT, BOAT, null]);
  expect((await table("passage", BOAT, "")).report).toContain("row 3: a row with an empty passage cell");
  expect((await table("passage id,passage", `1,${BOAT}`, `1,${TRAIN}`)).report).toContain("has another text at");
});

test("a group in JSON gives its passage to its questions", async () => {
  const groups = [BOAT, TRAIN].map((passage) => ({
    passage,
    questions: [{ question: "What is it about?", options: ["sea", "land"], answer: "sea" }],
  }));
  expect((await read("bank.json", JSON.stringify(groups))).passages).toEqual([BOAT, TRAIN]);
});

describe("a typed exam", () => {
  const question = (number, text = `Is ${number} even?`) => `${number}. ${text}\nA. yes\nB. no\nAnswer: A`;
  const typed = (...blocks) => read("exam.txt", blocks.join("\n\n"));

  test("has a passage where a line announces one, even after an explanation", async () => {
    const first = `${question(1)}\nFeedback: It is odd.`;
    const lead = "Read the passage and answer questions 2–3.";
    const { passages } = await typed(first, lead, BOAT, "Who was in it?", question(2), question(3), question(4));
    expect(passages).toEqual([null, `${BOAT}\n\nWho was in it?`, `${BOAT}\n\nWho was in it?`, null]);
  });

  test("has a passage without such a line only if a question speaks of it", async () => {
    const withSecond = async (text) => (await typed(question(1), `${BOAT} ${TRAIN}`, question(2, text))).passages;
    expect(await withSecond("Is the boat in the passage above red?")).toEqual([null, `${BOAT} ${TRAIN}`]);
    expect(await withSecond("Is two even?")).toEqual([null, null]);
  });
});

test.each([
  ["In the passage above, what colour was the boat?", "it has no passage"],
  ["Using your answer to the previous question, which flag matches?", "a paper may lack that question"],
  ["What slows the passage of light through glass?", undefined],
  ["Which is in the passage of time the oldest?", undefined],
])("%s gives the warning: %s", async (text, warning) => {
  const { report } = await gift(`${text} {=this ~that}`);
  expect(report).toEqual(warning ? expect.stringContaining(warning) : "");
});
