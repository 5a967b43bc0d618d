import { buffer } from "node:stream/consumers";
import { exportBank } from "../../src/banks/export.js";
import { putImage } from "../../src/banks/images.js";
import { getPassage, listPassages, putPassage } from "../../src/banks/passages.js";
import { addQuestion } from "../../src/banks/questions.js";
import { BANK_FORMATS } from "../../src/formats/write-bank.js";
import { getQuestionnaireImage } from "../../src/ledger/questionnaire.js";
import { selectPapers } from "../../src/ledger/select-papers.js";
import { checkText } from "../../src/ledger/text/check-text.js";
import { getResult, recordResponse } from "../../src/marks/responses.js";
import { exportToLms } from "../../src/printing/lms-files.js";
import { printOptionsSchema } from "../../src/printing/options.js";
import { printPapers } from "../../src/printing/print.js";
import { htmlToText } from "../../src/questions/html.js";
import { layOutPassages } from "../../src/questions/passage.js";
import { makeBank, PIXEL, refusalOf, setOf } from "../support/banks.js";
import { useDatabase } from "../support/database.js";
import { makePassageBank, questionAbout, storyOf } from "../support/passages.js";

const { db } = useDatabase();

/** The first letters of a paper's ids, with each run of one passage written once. */
const runsOf = ({ questionIds }) =>
  questionIds
    .map(([letter]) => letter)
    .join("")
    .replace(/(\w)\1+/g, "$1");
const isTogether = (paper) => !/(\w).*\1/.test(runsOf(paper));

describe("a passage", () => {
  test("is kept by an issued paper, with its image, when it is edited", async () => {
    const bank = await makePassageBank(db, "aa");
    await bank.call(putImage, "map.png", PIXEL);
    await bank.call(putPassage, "a", { format: "html", text: '<img src="map.png" onerror="x()"> The old map' });
    const [{ code }] = await bank.issue({ size: 2 });
    await bank.call(putPassage, "a", { text: "A new text" });
    expect((await bank.present(code)).passages).toEqual([
      {
        id: "a",
        format: "html",
        text: '<img src="map.png"> The old map',
        images: [{ name: "map.png" }],
        questions: [1, 2],
      },
    ]);
    expect((await bank.call(getQuestionnaireImage, code, "map.png")).mediaType).toBe("image/png");
    expect((await bank.call(getPassage, "a")).text).toBe("A new text");
  });

  test("tells equal questions apart, but cannot itself be copied or be missing", async () => {
    const bank = await makePassageBank(db, "ab");
    const add = (passage) => bank.call(addQuestion, questionAbout(passage, "What is the main idea?"));
    await add("a");
    await add("b");
    expect((await refusalOf(add("a"))).code).toBe("duplicate-question");
    expect((await refusalOf(add("c"))).message).toContain('names "c", but the bank has no such passage');
    expect((await refusalOf(bank.call(putPassage, "c", { text: storyOf("a") }))).message).toContain('same as "a"');
  });

  test("that was reworded keeps a new key from the papers that had the old wording", async () => {
    const bank = await makePassageBank(db, "a");
    const { code } = await bank.register(["a0"]);
    await bank.call(recordResponse, code, { answers: ["A"] }, "test");
    await bank.call(putPassage, "a", { text: "Now the story says the opposite." });
    const edit = { choices: [{ text: "Yes" }, { text: "No", correct: true }] };
    expect((await bank.revise("a0", edit)).regrade.notes[0]).toContain("was not applied to 1 earlier paper");
    expect((await bank.call(getResult, code)).score).toBe(1);
  });
});

describe("a paper", () => {
  test("has each passage's questions together, whatever the exam's shuffling and rules", async () => {
    const bank = await makePassageBank(db, "ab-ab-cabc-ca-b");
    const settings = [{}, { shuffleQuestions: false }, { balance: true }, { alwaysTogether: [["a7", "a0"]] }];
    for (const [n, rules] of settings.entries()) {
      await bank.exam(`e${n}`, [{ pick: 2, ids: ["a3", "b1", "-2", "c6"] }, { pick: 6 }], rules);
      const papers = await bank.issue({ exam: `e${n}`, count: 20 });
      expect(papers.filter((paper) => !isTogether(paper))).toEqual([]);
      if (rules.alwaysTogether)
        for (const { questionIds: ids } of papers) expect(ids[ids.indexOf("a7") + 1] === "a0").toBe(ids.includes("a7"));
    }
    const mixed = await refusalOf(bank.exam("x", [{ pick: 4 }], { alwaysTogether: [["a0", "b1"]] }));
    expect(mixed.message).toContain("must all have the same passage, or none");
  });

  test("that was registered keeps its numbers, and is shown with each passage once", async () => {
    const bank = await makePassageBank(db, "a-a");
    const { questions, passages } = await bank.present((await bank.register(["a0", "-1", "a2"])).code);
    expect(questions.map(({ id }) => id)).toEqual(["a0", "-1", "a2"]);
    expect(layOutPassages(3, passages).map(({ position, passage }) => [position, passage?.questions])).toEqual([
      [0, [1, 3]],
      [2, undefined],
      [1, undefined],
    ]);
  });
});

describe("a section of passages", () => {
  test("issues exactly its capacity, and counts only the ledger's sets that it could draw", async () => {
    const bank = await makePassageBank(db, "aaabbbccd--");
    await bank.exam("e", [{ passages: 2, pick: 2 }, { pick: 1 }]);
    await bank.register(["a0", "a1", "b3", "c6", "-9"]);
    await bank.register(["a0", "a1", "b3", "b4", "-9"]);
    // (3 × 3 + 3 + 3) picks from a, b and c, times one of the three other questions.
    expect(await bank.capacity({ exam: "e" })).toEqual({ total: "45", issued: "1", remaining: "44" });
    expect(new Set((await bank.issue({ exam: "e", count: 44 })).map(setOf)).size).toBe(44);
    expect((await refusalOf(bank.issue({ exam: "e", count: 1 }))).code).toBe("exhausted");
  });

  test("follows rules if it takes whole passages or every passage, and otherwise refuses them", async () => {
    const bank = await makePassageBank(db, "aabbccdd");
    await bank.exam("whole", [{ passages: 2, pick: 2 }], { maxOverlap: 0 });
    const papers = await bank.issue({ exam: "whole", count: 2 });
    expect([...papers.map(runsOf).join("")].sort().join("")).toBe("abcd");
    expect((await bank.capacity({ exam: "whole" })).remaining).toBe("0");
    await bank.exam("every", [{ passages: 4, pick: 1 }], { maxOverlap: 2 });
    for (const paper of await bank.issue({ exam: "every", count: 8 })) expect(runsOf(paper)).toHaveLength(4);
    const refusal = await refusalOf(bank.exam("some", [{ passages: 2, pick: 1 }], { balance: true }));
    expect(refusal).toMatchObject({ code: "rules-unmet", details: { rule: "balance" } });
  });
});

const passagesOf = async (bank) => (await bank.call(listPassages, { limit: 100 })).data;
const bytesOf = ({ content }) => (content instanceof Uint8Array ? content : buffer(content));

describe("a file", () => {
  test("of any export format brings back the passages, and whose they are", async () => {
    const bank = await makePassageBank(db, "ab-a");
    await bank.call(putImage, "map.png", PIXEL);
    const text = "<table><tbody><tr><td>x = {1}</td></tr></tbody></table>";
    await bank.call(putPassage, "b", {
      title: "Tides",
      format: "html",
      text,
      images: [{ name: "map.png", alt: "Map" }],
    });
    const linksOf = async (one) => (await one.questions()).map(({ id, passage }) => [id, passage]);
    for (const format of BANK_FORMATS) {
      const file = await bank.call(exportBank, { format, retired: true, images: true });
      const copy = await makeBank(db);
      const { problems } = await copy.import(await bytesOf(file), { filename: file.filename });
      expect([format, problems, await passagesOf(copy)]).toEqual([format, [], await passagesOf(bank)]);
      expect(await linksOf(copy)).toEqual(await linksOf(bank));
    }
  });

  test("that is imported again corrects its passage, and keeps its questions", async () => {
    const question = "What is the main idea? {=travel ~food}";
    const bank = await makeBank(db);
    const read = (...blocks) => bank.import(blocks.join("\n\n"), { filename: "bank.gift" });
    await read(question);
    expect(await read(storyOf("a baot"), question)).toMatchObject({ added: 0, updated: 1 });
    expect(await read(storyOf("a boat"), question)).toMatchObject({ added: 0, unchanged: 1 });
    expect((await passagesOf(bank)).map(({ text }) => text)).toEqual([storyOf("a boat")]);
    const other = await read(storyOf("a boat"), question, "Snow fell on Oslo for nine days.", question);
    expect(other).toMatchObject({ added: 1, unchanged: 1, duplicates: [], nearDuplicateCount: 0 });
  });

  test("cannot put another text under the questions of a passage with the same id", async () => {
    const bank = await makePassageBank(db, "a");
    const csv = "question,a,b,answer,passage id,passage\nWhere?,Oslo,Rome,A,a,Snow fell on Oslo for nine days.";
    expect((await refusalOf(bank.import(csv))).message).toContain('another passage with the id "a"');
    await bank.import(csv, { idPrefix: "two-" });
    expect((await passagesOf(bank)).map(({ id }) => id)).toEqual(["a", "two-a"]);
  });
});

test("a printed paper and its LMS file have each passage once, and its text is recognised", async () => {
  const bank = await makePassageBank(db, "ab-");
  for (const passage of ["a", "b"])
    await bank.call(addQuestion, {
      id: `${passage}-idea`,
      ...questionAbout(passage, "Is the main idea clear to you?"),
    });
  const questionIds = ["-2", "a0", "b-idea", "b1"];
  const { code } = await bank.register(questionIds);
  const selection = await bank.call(selectPapers, { code });
  const html = String(await bytesOf(await bank.call(printPapers, selection, "html", printOptionsSchema.parse({}), {})));
  const gift = String(await bytesOf(await bank.call(exportToLms, selection, "gift")));
  for (const text of [html, gift])
    expect(text.match(/story of \w|statement \d|main idea/g).join()).toBe(
      "statement 2,story of a,statement 0,story of b,main idea,statement 1",
    );
  const { data } = await checkText(db, htmlToText(html.slice(html.indexOf("</header>")).replaceAll("</span>", " ")), {
    banks: [bank.slug],
  });
  expect(data[0]).toMatchObject({ questionIds, certain: true, issued: true, unplaced: [] });
});
