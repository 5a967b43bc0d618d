import { inTransaction } from "../../src/db/transaction.js";
import { addQuestion } from "../../src/banks/questions.js";
import { storeExamChange } from "../../src/exams/change-exam.js";
import { voidQuestionnaire } from "../../src/ledger/questionnaire.js";
import { example, makeBank, refusalOf, setOf } from "../support/banks.js";
import { query, useDatabase } from "../support/database.js";
import { seeded, upTo } from "../support/random.js";
import { allIds, bankOf, idsOf, totalOf, unevenness, worstOverlap } from "../support/rules.js";

const { db, url } = useDatabase();

/** A bank with the exam "e", and a way to issue from it that remembers everything. */
async function examOn(file, sections, rules) {
  const bank = await makeBank(db, file);
  const exam = await bank.exam("e", sections, rules);
  const [papers, notes, random] = [[], [], seeded(1)];
  async function issue(order) {
    const result = await bank.issueInFull(
      { exam: "e", ...(typeof order === "number" ? { count: order } : order) },
      { random },
    );
    notes.push(...result.notes);
    papers.push(...result.reply.data);
    return result.reply.data;
  }
  return { bank, exam, issue, papers, notes };
}

describe("maxOverlap", () => {
  test("holds across requests, and leaves out the questions that every paper has", async () => {
    const { issue, papers } = await examOn(bankOf(62), [{ pick: 2, ids: ["q0", "q1"] }, { pick: 10 }], {
      maxOverlap: 3,
    });
    for (const count of [40, 1, 1, 30]) await issue(count);
    expect(worstOverlap(idsOf(papers))).toBe(2 + 3);
  });

  test("counts questions that are left as a section's only ones, if earlier papers lack them", async () => {
    const sections = [{ pick: 2, ids: ["q0", "q1", "q2"] }, { pick: 3 }];
    const { bank, issue, papers } = await examOn(bankOf(20), sections, { maxOverlap: 2 });
    await bank.revise("q2", { retired: true });
    await issue(1);
    await bank.revise("q2", { retired: false });
    await bank.revise("q0", { retired: true });
    await issue(5);
    expect(worstOverlap(idsOf(papers))).toBe(1 + 2);
    expect(await refusalOf(issue({ count: 200, timeLimit: 0.2 }))).toMatchObject({
      code: "exhausted",
      message: expect.stringContaining('"q2"'),
    });
  });

  test("reaches the optimum of a design over several requests, and then proves that nothing is left", async () => {
    const { bank, issue, papers } = await examOn(
      bankOf(48, { topic: (n) => `t${n % 6}` }),
      [{ pick: 1, per: "topic" }],
      { maxOverlap: 2 },
    );
    for (const count of [3, 500]) await issue(count);
    expect(await bank.capacity({ exam: "e" })).toMatchObject({ remaining: "9", upperBound: true });
    expect(await refusalOf(issue(10))).toMatchObject({
      code: "exhausted",
      details: { remaining: "9", rule: "maxOverlap" },
    });
    await issue(9);
    expect([papers.length, worstOverlap(idsOf(papers))]).toEqual([512, 2]);
    expect(await bank.capacity({ exam: "e" })).toMatchObject({ remaining: "0", upperBound: false });
  });

  test("goes on past a design, to the optimum of 5 of 25, and two exams get different papers", async () => {
    const { bank, issue } = await examOn(bankOf(25), [{ pick: 5 }], { maxOverlap: 1 });
    const papers = await issue(30);
    expect(worstOverlap(idsOf(papers))).toBe(1);
    const other = await makeBank(db, bankOf(25));
    await other.exam("e", [{ pick: 5 }], { maxOverlap: 1 });
    const theirs = new Set((await other.issue({ exam: "e", count: 25 })).map(setOf));
    expect(papers.filter((paper) => theirs.has(setOf(paper))).length).toBeLessThan(5);
    expect((await bank.check(papers[0].questionIds)).issued).toBe(true);
  });

  test("a search that gives up says how many it found and what to relax, and issues none", async () => {
    const { bank, issue, papers } = await examOn(bankOf(100), [{ pick: 20 }], { maxOverlap: 5 });
    const { code, details } = await refusalOf(issue({ count: 1000, timeLimit: 2 }));
    expect([code, details.rule, (await bank.read()).issuedCount]).toEqual(["rules-unmet", "maxOverlap", 0n]);
    expect(details.found).toBeGreaterThan(50);
    await bank.call(storeExamChange, "e", { maxOverlap: 8 });
    await issue(1000);
    expect(worstOverlap(idsOf(papers))).toBe(8);
  });

  test("cannot be broken by a registration, nor lowered below what was issued", async () => {
    const { bank, issue } = await examOn(bankOf(12), [{ pick: 4 }], { maxOverlap: 2 });
    await bank.register(["q0", "q1", "q2", "q3"], { exam: "e" });
    expect((await refusalOf(bank.register(["q0", "q1", "q2", "q4"], { exam: "e" }))).message).toMatch(
      /shares 3 questions with .* maxOverlap is 2/,
    );
    expect(worstOverlap([allIds(4), ...idsOf(await issue(20))])).toBe(2);
    expect((await refusalOf(bank.call(storeExamChange, "e", { maxOverlap: 1 }))).code).toBe("rules-unmet");
  });
});

describe("balance", () => {
  test("keeps each section's uses within 1 after every request, and lets a new question catch up", async () => {
    const { bank, issue, papers, notes } = await examOn(
      bankOf(47, { topic: (n) => (n < 17 ? "a" : "b") }),
      [{ pick: 5, topic: "a" }, { pick: 7 }],
      { balance: true },
    );
    for (const count of [1, 1, 1, 1, 2, 37, 1]) {
      await issue(count);
      expect(Math.max(unevenness(papers, allIds(17)), unevenness(papers, allIds(47).slice(17)))).toBeLessThanOrEqual(1);
    }
    expect(notes).toEqual([]);
    await bank.call(addQuestion, { id: "q47", type: "essay", text: "New." });
    await issue(20);
    expect(unevenness(papers, allIds(48).slice(17))).toBeLessThanOrEqual(1);
  });

  test("gives way to the ledger, and says so", async () => {
    const { bank, issue, papers, notes } = await examOn(bankOf(4), [{ pick: 2 }], { balance: true });
    for (const other of ["q1", "q2", "q3"]) await bank.register(["q0", other]);
    await issue(3);
    expect([unevenness(papers, allIds(4)), notes]).toEqual([2, [expect.stringContaining("differ by 2")]]);
  });
});

describe("totals", () => {
  test("equal difficulty has under a fifth of the spread of plain draws", async () => {
    const difficulty = (n) => ((n * 37) % 101) / 100;
    const { bank, issue } = await examOn(bankOf(300, { difficulty }), [{ pick: 12 }], { equalDifficulty: true });
    const deviationOf = (papers) => {
      const totals = papers.map((paper) => totalOf(paper, difficulty));
      const mean = totals.reduce((sum, total) => sum + total) / totals.length;
      return Math.sqrt(totals.reduce((sum, total) => sum + (total - mean) ** 2, 0) / totals.length);
    };
    expect(deviationOf(await issue(200))).toBeLessThan(
      deviationOf(await bank.issue({ size: 12, count: 200 }, { random: seeded(2) })) / 5,
    );
  });

  test("a small space under a band is counted exactly, used to the last set, and then exhausted", async () => {
    const { bank, issue } = await examOn(bankOf(8, { points: (n) => (n < 3 ? 2 : 1) }), [{ pick: 3 }], {
      totalPoints: { min: 5, max: 5 },
    });
    await bank.register(["q0", "q1", "q7"]);
    expect(await bank.capacity({ exam: "e" })).toEqual({
      total: "56",
      issued: "1",
      remaining: "14",
      upperBound: false,
    });
    expect(await refusalOf(issue(15))).toMatchObject({
      code: "exhausted",
      details: { remaining: "14", rule: "totalPoints" },
    });
    expect(new Set((await issue(14)).map(setOf)).size).toBe(14);
  });
});

describe("retakes", () => {
  test("a candidate sees no question again until the pool is used up, and then the least seen", async () => {
    const { bank, issue, papers } = await examOn(bankOf(23), [{ pick: 5 }], { retakes: "fresh" });
    for (const candidates of [["a", "b"], ["a"], ["b", "a", "a"], ["a"], ["a", "a", "a", "a", "a"]]) {
      const [{ questionIds }] = await issue({ candidates });
      await bank.revise(questionIds[0], { text: `Reworded after ${papers.length}?` });
    }
    const own = papers.filter(({ candidate }) => candidate === "a");
    for (const count of upTo(own.length))
      expect(unevenness(own.slice(0, count + 1), allIds(23))).toBeLessThanOrEqual(1);
  });

  test("a retake whose only fresh set is issued is refused, not made of seen questions", async () => {
    const { bank, issue } = await examOn(bankOf(6), [{ pick: 3 }], { retakes: "fresh" });
    const [{ questionIds }] = await issue({ candidates: ["a"] });
    await bank.register(allIds(6).filter((id) => !questionIds.includes(id)));
    expect(await refusalOf(issue({ candidates: ["a"], timeLimit: 0.3 }))).toMatchObject({
      code: "rules-unmet",
      details: { rule: "retakes", found: 0 },
    });
  });

  test('"same" gives a candidate their questionnaire again, until it is voided', async () => {
    const { bank, issue } = await examOn(bankOf(20), [{ pick: 5 }], { retakes: "same" });
    const [first] = await issue({ candidates: ["a"] });
    const [b, a, again] = await issue({ candidates: ["b", "a", "b"] });
    expect([a, again, (await bank.read()).issuedCount]).toEqual([first, b, 2n]);
    await bank.call(voidQuestionnaire, first.code, {}, "test");
    expect((await issue({ candidates: ["a"] }))[0].code).not.toBe(first.code);
  });

  test('under "same", the result tells new papers from those that are used again', async () => {
    const { bank, issue } = await examOn(bankOf(20), [{ pick: 5 }], { retakes: "same" });
    const [first] = await issue({ candidates: ["a"] });
    expect(await bank.issueInFull({ exam: "e", candidates: ["a"] })).toMatchObject({ issued: [], reused: [first] });
    expect(await bank.issueInFull({ exam: "e", candidates: ["b", "a", "b"] })).toMatchObject({
      issued: [{ candidate: "b" }],
      reused: [first],
      notes: [expect.stringContaining('"b"')],
    });
  });
});

test("near-duplicates are put apart in one step", async () => {
  const twin = "\nnew,Insulin is made by which organ?,Pancreas,Liver,Kidney,Spleen,A,Biology,,easy,1";
  const { bank, issue } = await examOn(
    String(example("science.csv")).trimEnd() + twin,
    [{ pick: 8, topic: "Biology" }],
    {},
  );
  expect((await bank.call(storeExamChange, "e", { nearDuplicatesApart: true })).neverTogether).toEqual([
    ["bio-03", "new"],
  ]);
  expect(idsOf(await issue(300)).filter((ids) => ids.includes("new") && ids.includes("bio-03"))).toEqual([]);
});

test("all the rules hold together, across requests", async () => {
  const [difficulty, points] = [(n) => 1 + ((n * 7) % 3), (n) => 1 + (n % 4 === 0)];
  const alwaysTogether = [
    ["q9", "q3", "q5"],
    ["q70", "q60"],
  ];
  const neverTogether = [
    ["q1", "q2", "q61"],
    ["q3", "q80"],
    ["q0", "q7"],
  ];
  const sections = [{ pick: 1, ids: ["q0"] }, { pick: 6, topic: "a" }, { pick: 6 }];
  const rules = {
    maxOverlap: 4,
    balance: true,
    equalDifficulty: true,
    equalPoints: true,
    retakes: "fresh",
    alwaysTogether,
    neverTogether,
  };
  const { bank, exam, issue, papers } = await examOn(
    bankOf(120, { topic: (n) => (n < 60 ? "a" : "b"), difficulty, points }),
    sections,
    rules,
  );
  const candidates = upTo(20).map((n) => `seat ${n}`);
  for (const order of [{ candidates }, { count: 1 }, { candidates }]) await issue({ ...order, timeLimit: 100 });

  expect(worstOverlap(idsOf(papers))).toBeLessThanOrEqual(1 + 4);
  expect(unevenness(papers, allIds(120).slice(60))).toBeLessThanOrEqual(1);
  for (const paper of papers) {
    const ids = paper.questionIds;
    for (const [valueOf, { min, max }] of [
      [difficulty, exam.totalDifficulty],
      [points, exam.totalPoints],
    ]) {
      expect([max - min <= 1, totalOf(paper, valueOf) >= min, totalOf(paper, valueOf) <= max]).toEqual([
        true,
        true,
        true,
      ]);
    }
    for (const list of neverTogether) expect(list.filter((id) => ids.includes(id)).length).toBeLessThan(2);
    for (const list of alwaysTogether) if (list.some((id) => ids.includes(id))) expect(`${ids},`).toContain(`${list},`);
  }
  for (const candidate of candidates)
    expect(worstOverlap(idsOf(papers.filter((paper) => paper.candidate === candidate)))).toBe(1);
  const grouped = papers.find(({ questionIds }) => questionIds.includes("q9"));
  expect((await bank.present(grouped.code)).questions.map(({ id }) => id)).toEqual(grouped.questionIds);
});

test.each([
  [{ totalPoints: { min: 9, max: 10 } }, "papers have from 3 to 3"],
  [{ equalDifficulty: true }, 'there is none on "q5"'],
  [
    {
      alwaysTogether: [
        ["q0", "q1"],
        ["q2", "q3"],
        ["q4", "q5"],
      ],
    },
    "no choice of its groups",
  ],
  [{ alwaysTogether: [["q0", "q6"]] }, "must all be in one section's pool"],
  [{ alwaysTogether: [["q0", "q1"]], neverTogether: [["q0", "q1"]] }, "both always and never together"],
  [{ neverTogether: [["q0", "nope"]] }, 'does not have: "nope"'],
])("an exam with %j is refused when it is saved", async (rules, message) => {
  const bank = await makeBank(db, bankOf(7, { difficulty: (n) => (n === 5 ? "" : 1) }));
  expect((await refusalOf(bank.exam("e", [{ pick: 3, ids: allIds(6) }], rules))).message).toContain(message);
});

test("a question retired during a search is not issued, and the search does not hold up the edit", async () => {
  const bank = await makeBank(db, bankOf(100));
  await bank.exam("e", [{ pick: 20 }], { maxOverlap: 5 });
  let edit;
  const onProgress = () => (edit ??= bank.revise("q0", { retired: true }).then(() => bank.read()));
  const papers = await bank.issue({ exam: "e", count: 124, timeLimit: 100 }, { onProgress });
  expect((await edit).issuedCount).toBe(0n);
  expect(idsOf(papers).flat()).not.toContain("q0");
});

test("rules that are added while a request waits for its bank still hold for it", async () => {
  const bank = await makeBank(db, bankOf(12));
  await bank.exam("e", [{ pick: 3 }]);
  let issuing;
  await inTransaction(db, async (tx) => {
    await storeExamChange(tx, await bank.read(), "e", { maxOverlap: 0 });
    issuing = bank.issue({ exam: "e", count: 4 });
    const isWaiting = "SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'";
    while ((await query(url, isWaiting)).length === 0);
  });
  expect(worstOverlap(idsOf(await issuing))).toBe(0);
});
