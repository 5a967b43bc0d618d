import { checkText } from "../../../src/ledger/text/check-text.js";
import { explainVerdict, headlineOf } from "../../../src/ledger/text/describe.js";
import { example, makeBank, refusalOf } from "../../support/banks.js";
import { useDatabase } from "../../support/database.js";
import { makeTextBank, QUESTIONS, typePaper } from "../../support/paper-text.js";
import { seeded } from "../../support/random.js";

const { db } = useDatabase();
const SET = ["tide", "ohm", "mammal", "sum", "river", "city", "essay"];
const PAPER = typePaper(SET);
const unnumbered = () => "";
let bank, code;

beforeAll(async () => {
  bank = await makeTextBank(db);
  ({ code } = await bank.register(SET, { candidate: "Ada" }));
});

test.each([
  ["as typed", PAPER],
  ["in another order", typePaper(SET.toReversed(), (n) => `Question ${n + 10}: `)],
  ["without numbers", typePaper(SET, unnumbered)],
  ["numbered in a language that Quizmint does not know", typePaper(SET, (n) => `Kysymys ${n}\n`)],
  ["in capitals on one line", PAPER.toUpperCase().replaceAll("\n", " ")],
  ["with narrow lines", PAPER.replace(/(.{12,}?) /g, "$1\r\n").replace("河流", "河\n流")],
  ["with typing errors", PAPER.replace("oceans", "ocaens").replace("Whales", "Wales").replace("最长", "最常")],
  ["with a page header inside a stem", PAPER.replace("tides of", "tides\nHill School - Page 2 of 3\nof")],
  ["with a page header inside a choice", PAPER.replace("Sharks are", "Sharks\nHill School - Page 2 of 3\nare")],
  [
    "with a title and instructions",
    `Hill School\nName: ______\n1. Write in ink.\n2. Do not talk.\n\n${PAPER}\nGood luck!`,
  ],
  ["with points", PAPER.replaceAll("?\n", "? (2 points)\n")],
])("an issued paper is found %s", async (_, text) => {
  const verdict = await bank.checkText(text);
  expect(verdict).toMatchObject({ issued: true, questionnaire: { code, candidate: "Ada" } });
  expect(verdict.questionIds.toSorted()).toEqual(SET.toSorted());
});

test.each([
  ["ohm", "ohm-twin"],
  ["mammal", "metal"],
  ["sum", "sum-twin"],
])("with %s swapped for %s, the set is not issued, and the paper is the closest", async (own, twin) => {
  const ids = SET.with(SET.indexOf(own), twin);
  const verdict = await bank.checkText(typePaper(ids));
  expect(verdict).toMatchObject({ issued: false, certain: true, questionnaire: null, questionIds: ids });
  expect(verdict.closest[0].questionnaire.code).toBe(code);
  expect(verdict.closest[0].shared).toEqual(SET.filter((id) => id !== own));
});

const FOREIGN = [
  { text: "Who built the first lighthouse?", choices: [{ text: "Sostratus" }, { text: "Hero" }] },
  { text: "Describe how a blood test works." },
  { text: "Name the capital." },
  { text: "7 × 8 =" },
  { text: "日本最高的山是哪一座？" },
];

test.each(FOREIGN)("one more question, $text, is listed and stops the claim wherever it stands", async (foreign) => {
  for (const position of [0, 3, SET.length]) {
    for (const number of [undefined, unnumbered]) {
      const verdict = await bank.checkText(typePaper(SET.toSpliced(position, 0, foreign), number));
      expect(verdict).toMatchObject({ issued: false, certain: false, questionIds: SET });
      expect(verdict.unplaced).toMatchObject([{ text: expect.stringContaining(foreign.text), mayBeQuestion: true }]);
      expect(verdict.closest[0].questionnaire.code).toBe(code);
    }
  }
});

test("a number with no text, as of a question that is a picture, stops the claim", async () => {
  expect(await bank.checkText(`${PAPER}\n8.\n`)).toMatchObject({ issued: false, unplaced: [{ text: "8." }] });
});

test.each([
  ["is true", "is not true"],
  ["is true", "is untrue"],
  ["40 ohms", "60 ohms"],
  ["120 volts", "1200 volts"],
  ["What causes", "In winter, what causes"],
  ["Trade winds", "Melting glaciers"],
  ["Trade winds", "Trade winds and rain"],
  ["A) 5", "A) 7"],
])("a twin from outside the bank, with %j changed to %j, stops the claim", async (own, other) => {
  expect(await bank.checkText(PAPER.replace(own, other))).toMatchObject({ issued: false, certain: false });
});

test.each([
  ["What current", "What not current"],
  ["Explain why", "Explain not why"],
  ["Which of", "Not which of"],
])("among many typing errors, %j changed to %j still stops the claim", async (own, other) => {
  const spoilt = ["oceans", "Moon", "Trade", "volcanoes", "Whales", "Sharks", "sunset"].reduce(
    (text, word) => text.replace(word, `${word[0]}x${word.slice(2)}`),
    typePaper(["tide", "bone", "mammal", "essay"]) +
      `\n5. What current flows through 40 ohms at 120 volts?\n3 amperes\n30 amperes\n0.3 amperes`,
  );
  const noTwins = await makeTextBank(
    db,
    QUESTIONS.filter(({ id }) => id !== "ohm-twin"),
  );
  await noTwins.register(["tide", "bone", "mammal", "essay", "ohm"]);
  expect((await noTwins.checkText(spoilt)).issued).toBe(true);
  expect((await noTwins.checkText(spoilt.replace(own, other))).issued).toBe(false);
});

test("a stem that two questions have is ambiguous without its choices", async () => {
  const stems = SET.map((id) => ({ text: QUESTIONS.find((question) => question.id === id).text }));
  const { issued, questions, closest } = await bank.checkText(typePaper(stems));
  expect(issued).toBe(false);
  expect(questions.filter(({ doubt }) => doubt)).toMatchObject([
    { id: "mammal", doubt: "ambiguous", alternatives: ["metal"] },
  ]);
  expect(closest[0].shared).toEqual(SET);
});

test("earlier wordings, retired questions and questions added since the last check are found", async () => {
  const edited = await makeTextBank(db);
  await edited.register(["tide", "leaf"]);
  await edited.checkText(PAPER);
  await edited.revise("tide", { text: "Why does the sea rise and fall twice a day?" });
  await edited.revise("leaf", { retired: true });
  await edited.import(JSON.stringify([{ id: "new", ...FOREIGN[1], type: "essay" }]), { filename: "more.json" });
  const reworded = { ...QUESTIONS[0], text: "Why does the sea rise and fall twice a day?" };
  for (const first of ["tide", reworded])
    expect((await edited.checkText(typePaper([first, "leaf"]))).issued).toBe(true);
  expect((await edited.checkText(FOREIGN[1].text)).questionIds).toEqual(["new"]);
});

test("a paper that mixes two banks is not an issued set of either", async () => {
  const other = await makeTextBank(db, [{ id: "x", type: "essay", text: "Final exam essay" }, QUESTIONS[0]]);
  await other.register(["tide"]);
  const { data } = await checkText(db, typePaper(["tide", "leaf"], unnumbered), { banks: [bank.slug, other.slug] });
  expect(data.map(({ issued }) => issued)).toEqual([false, false]);
});

describe("among 200 shuffled papers", () => {
  let science, papers;
  beforeAll(async () => {
    science = await makeBank(db, example("science.csv"));
    const issued = await science.issue({ size: 10, count: 200 });
    papers = await Promise.all(issued.slice(-8).map((paper) => science.present(paper.code, false)));
  });
  const check = async (text) => (await checkText(db, text, { banks: [science.slug] })).data[0];

  test("the order tells apart the papers that hold the same part", async () => {
    for (const paper of papers) {
      const { issued, closest } = await check(typePaper(paper.questions.slice(2, 6)));
      expect(issued).toBe(false);
      expect(closest[0]).toMatchObject({ questionnaire: { code: paper.code }, questionsInOrder: 4 });
      expect(closest[0].choiceListsInOrder).toBe(closest[0].choiceListsCompared);
    }
  });

  test("one stem alone points to no paper clearly", async () => {
    const { closest } = await check(papers[0].questions[0].text);
    expect(closest[0].probability).toBeLessThan(0.2);
  });

  test("the right paper is first with 2% of the characters spoilt", async () => {
    const random = seeded(7);
    for (const paper of papers) {
      const text = typePaper(paper.questions).replace(/./g, (character) => (random() % 50 ? character : "x"));
      expect((await check(text)).closest[0].questionnaire.code).toBe(paper.code);
    }
  });
});

test("of two papers with the same part, the one with its order is first, and is very likely", async () => {
  const twice = await makeTextBank(db);
  const part = ["river", "tide", "bone", "leaf", "city"];
  await twice.register([...part.toReversed(), "sum"]);
  const later = await twice.register([...part, "ohm"]);
  const verdict = await twice.checkText(typePaper(part));
  const { closest } = verdict;
  expect(headlineOf(verdict)).toBe("Very likely from an issued paper");
  expect(closest[0].questionnaire.code).toBe(later.code);
  expect(closest[0].probability).toBeGreaterThan(0.95);
});

test("text of no bank is returned as unplaced, and an empty or overlong text is refused", async () => {
  const check = (text) => checkText(db, text, { banks: [bank.slug] });
  expect(await check("Dear parents")).toMatchObject({ data: [], unplaced: [{ line: 1, text: "Dear parents" }] });
  expect((await refusalOf(check(" \n"))).code).toBe("invalid-request");
  expect((await refusalOf(check("a".repeat(300_001)))).message).toContain("the limit is 300,000");
});

test("a code in the text decides between papers that fit equally, but does not outweigh the questions", async () => {
  const own = await makeTextBank(db);
  const codes = [];
  for (const ids of [
    ["tide", "leaf", "bone", "ohm", "river"],
    ["tide", "sum"],
    ["tide", "city"],
  ])
    codes.push((await own.register(ids)).code);
  const bestFor = async (ids, code) => (await own.checkText(`${code.toLowerCase()}\n${typePaper(ids)}`)).closest[0];
  for (const code of codes)
    expect(await bestFor(["tide"], code)).toMatchObject({ codeInText: true, questionnaire: { code } });
  expect(await bestFor(["tide", "leaf", "bone", "ohm"], codes[1])).toMatchObject({
    codeInText: false,
    questionnaire: { code: codes[0] },
  });
});

test("the printed number of a blank is not taken for one more question", async () => {
  const blanks = [{ type: "short-answer", answers: [{ text: "diode" }] }];
  const own = await makeTextBank(db, [
    ...QUESTIONS,
    { id: "gap", type: "fill-in-blanks", text: "This part is called a [[1]].", blanks },
  ]);
  await own.register(["gap", "tide", "leaf"]);
  const text = typePaper([{ text: "This part is called a 1." }, "tide", "leaf"], (n) => `${n}.\n`);
  expect(await own.checkText(text)).toMatchObject({ issued: true, unplaced: [] });
});

test("questions that read the same are each counted", async () => {
  const twins = ["a", "b"].map((id) => ({
    id,
    type: "essay",
    format: "html",
    text: `Name this component. <img src="${id}.png">`,
  }));
  const own = await makeTextBank(db, twins);
  const verdict = await own.checkText("1. Name this component.\n2. Name this component.");
  expect(explainVerdict(verdict)).toContain("The text has 2 questions of this bank, but");
});
