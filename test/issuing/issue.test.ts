import { addQuestion } from "../../src/banks/questions.js";
import { inTransaction } from "../../src/db/transaction.js";
import { checkIndex } from "../../src/ledger/check.js";
import { issue } from "../../src/issuing/issue.js";
import { example, makeBank, numberedCsv, refusalOf, setOf } from "../support/banks.js";
import { query, useDatabase } from "../support/database.js";
import { looksUniform, seeded, shuffle, tally, upTo } from "../support/random.js";

const { db, url } = useDatabase();

test("a request for more than remain issues none", async () => {
  const bank = await makeBank(db, numberedCsv(14));
  await bank.issue({ size: 5, count: 1990 });
  expect(await refusalOf(bank.issue({ size: 5, count: 30 }))).toMatchObject({
    code: "exhausted",
    message:
      "Only 12 of this bank's 2,002 sets of 5 are unused, and you asked for 30. Add questions, or ask for 12 or fewer.",
    details: { remaining: "12" },
  });
  expect(await bank.capacity({ size: 5 })).toEqual({ total: "2002", issued: "1990", remaining: "12" });
  expect(await bank.issue({ size: 5, count: 12 })).toHaveLength(12);
});

test("of batches that race for the last sets, each is issued whole or not at all", async () => {
  const bank = await makeBank(db, numberedCsv(10));
  const outcomes = await Promise.allSettled(upTo(8).map(() => bank.issue({ size: 3, count: 50 })));
  expect(outcomes.flatMap(({ reason }) => reason?.details.remaining ?? [])).toEqual(upTo(6).map(() => "20"));
  expect(new Set(outcomes.flatMap(({ value = [] }) => value.map(setOf))).size).toBe(100);
  expect(await bank.capacity({ size: 3 })).toMatchObject({ issued: "100" });
});

describe("the draw", () => {
  /** How often each set comes first when the same ledger is drawn from again and again. */
  async function countDraws(bank, random, rounds) {
    const row = await bank.read();
    const sets = [];
    while (sets.length < rounds) {
      const { cause } = await refusalOf(
        inTransaction(db, async (tx) => {
          throw new Error("roll back", {
            cause: (await issue(tx, row, { size: 3 }, { actor: "test", random })).issued,
          });
        }),
      );
      sets.push(setOf(cause[0]));
    }
    return tally(sets);
  }

  test("is uniform over the unused sets, and a biased generator would show", async () => {
    const bank = await makeBank(db, numberedCsv(7));
    // The sets of the first six questions have the 20 lowest ranks, so a search for the next free rank would show.
    const used = upTo(64)
      .map((mask) => upTo(6).flatMap((n) => (mask & (1 << n) ? `q${n}` : [])))
      .filter((ids) => ids.length === 3);
    for (const ids of used) await bank.register(ids);

    const counts = await countDraws(bank, seeded(1), 900);
    expect([...counts.keys()].filter((set) => set.includes("q6"))).toHaveLength(15);
    expect(counts.size).toBe(15);
    expect(looksUniform([...counts.values()])).toBe(true);

    const fair = seeded(2);
    const biased = () => (fair() % 4 === 0 ? 30 : fair());
    expect(looksUniform([...(await countDraws(bank, biased, 300)).values()])).toBe(false);
  });
});

test("500 questions of 100,000 go in, come back and check correctly", async () => {
  // Importing so many takes too long for a test, so the database copies one question.
  const bank = await makeBank(db, numberedCsv(1));
  await db.$executeRaw`
    WITH bank AS (UPDATE banks SET slot_count = 100000 WHERE slug = ${bank.slug} RETURNING id),
    added AS (
      INSERT INTO questions (bank_id, slot, id) SELECT bank.id, n, 'q' || n FROM bank, generate_series(1, 99999) n
    )
    INSERT INTO revisions (bank_id, slot, from_version, content)
    SELECT bank_id, n, from_version, content FROM revisions JOIN bank ON bank_id = bank.id, generate_series(1, 99999) n`;
  const [paper] = await bank.issue({ size: 500 });
  expect(paper.index).toMatch(/^\d{1300,1400}$/);
  expect(await bank.check(shuffle(paper.questionIds, seeded(3)))).toMatchObject({
    issued: true,
    index: paper.index,
    questionnaire: paper,
  });
  expect(setOf(await bank.call(checkIndex, paper.index))).toBe(setOf(paper));
  expect((await bank.present(paper.code)).questions.map(({ id }) => id)).toEqual(paper.questionIds);

  const other = upTo(501)
    .map((n) => `q${n}`)
    .find((id) => !paper.questionIds.includes(id));
  expect((await bank.check(paper.questionIds.with(250, other))).issued).toBe(false);
  const highest = upTo(500).map((n) => `q${99_999 - n}`);
  expect(await bank.check(highest)).toMatchObject({ issued: false });
  expect((await bank.register(highest)).index).toBe((await bank.check(highest)).questionnaire.index);
  expect((await refusalOf(bank.call(addQuestion, { type: "essay", text: "One more." }))).message).toContain(
    "at most 100,000",
  );
});

test("after edits and retirement, old questionnaires read exactly as they were issued", async () => {
  const bank = await makeBank(db, example("all-types.json"));
  const papers = await bank.issue({ size: 7, count: 8 });
  const readAll = () => Promise.all(papers.map(({ code }) => bank.present(code)));
  const before = await readAll();
  await bank.revise("boiling", { text: "Reworded?", choices: [{ text: "No" }, { text: "Yes", correct: true }] });
  await bank.revise("units", { type: "essay" });
  await bank.revise("metals", { retired: true });
  await bank.import(numberedCsv(5));
  expect(await readAll()).toEqual(before);
});

test("a question that is retired while a request is drawing is not issued", async () => {
  const bank = await makeBank(db, numberedCsv(6));
  const stale = await bank.read();
  await bank.revise("q0", { retired: true });
  const papers = (await issue(db, stale, { size: 2, count: 10 }, { actor: "test" })).issued;
  expect(papers.flatMap(({ questionIds }) => questionIds)).not.toContain("q0");
});

test("capacity counts the sets of the space, however they were used", async () => {
  const bank = await makeBank(db, numberedCsv(8, 2));
  await bank.exam("mixed", [{ pick: 1, per: "topic" }]);
  await bank.register(["q0", "q1"]);
  await bank.register(["q0", "q2"]);
  await bank.register(["q0", "q1", "q2"]);
  const bySize = await bank.issue({ size: 2, count: 10 }, { random: seeded(4) });
  const mixed = 1 + bySize.filter(({ questionIds: [a, b] }) => a[1] % 2 !== b[1] % 2).length;
  expect(await bank.capacity({ exam: "mixed" })).toEqual({
    total: "16",
    issued: `${mixed}`,
    remaining: `${16 - mixed}`,
  });

  await bank.issue({ exam: "mixed", count: 16 - mixed });
  expect((await refusalOf(bank.issue({ exam: "mixed" }))).details.remaining).toBe("0");
  await bank.revise("q0", { retired: true });
  expect(await bank.capacity({ exam: "mixed" })).toEqual({ total: "12", issued: "12", remaining: "0" });
});

test("an exam shuffles questions and choices unless told not to, and the key follows", async () => {
  const bank = await makeBank(db, numberedCsv(12, 3));
  async function variety(slug, options) {
    await bank.exam(slug, [{ pick: 1, per: "topic" }], options);
    const papers = await bank.issue({ exam: slug, count: 20 }, { random: seeded(5) });
    const read = await Promise.all(papers.map(({ code }) => bank.present(code)));
    const questions = read.flatMap((paper) => paper.questions);
    for (const { choices, correct } of questions)
      expect(choices.find(({ label }) => label === correct).text).toMatch(/^right/);
    return {
      firstTopics: new Set(papers.map(({ questionIds }) => questionIds[0].slice(1) % 3)).size,
      keys: new Set(questions.map(({ correct }) => correct)).size,
    };
  }
  expect(await variety("both", {})).toEqual({ firstTopics: 3, keys: 3 });
  expect(await variety("choices", { shuffleQuestions: false })).toEqual({ firstTopics: 1, keys: 3 });
  expect(await variety("questions", { shuffleChoices: false })).toEqual({ firstTopics: 3, keys: 1 });
});

test("the database itself refuses a second copy of a set, and any loss from the ledger", async () => {
  const bank = await makeBank(db, numberedCsv(3));
  await bank.issue({ size: 2 });
  const copy = `INSERT INTO questionnaires (bank_id, bank_version, position, batch, issued_at, registered, index, arrangement, slots, code, issued_by)
    SELECT bank_id, 1, 99, 99, issued_at, false, index, 0, slots, 'other', 'sql' FROM questionnaires WHERE bank_id = $1`;
  await expect(query(url, copy, [(await bank.read()).id])).rejects.toThrow("questionnaires_bank_id_index_key");
  for (const sql of [
    "DELETE FROM questionnaires",
    "TRUNCATE questionnaires CASCADE",
    "UPDATE questionnaires SET index = 1",
  ]) {
    await expect(query(url, sql)).rejects.toThrow("The ledger only grows");
  }
});
