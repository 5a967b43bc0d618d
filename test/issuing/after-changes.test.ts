import { storeExamChange } from "../../src/exams/change-exam.js";
import { reportCapacity } from "../../src/exams/capacity.js";
import { reportOnExam } from "../../src/exams/report.js";
import { makeBank, refusalOf } from "../support/banks.js";
import { useDatabase } from "../support/database.js";
import { seeded } from "../support/random.js";
import { allIds, bankOf, idsOf, unevenness, worstOverlap } from "../support/rules.js";

const { db } = useDatabase();
const inTopics = (count, topics) => bankOf(count, { topic: (n) => `t${n % topics}` });

async function examOn(file, rules, sections = [{ pick: 1, per: "topic" }]) {
  const [bank, random] = [await makeBank(db, file), seeded(1)];
  await bank.exam("e", sections, rules);
  const issue = async (count) => idsOf(await bank.issue({ exam: "e", count }, { random }));
  return { bank, issue, change: (fields) => bank.call(storeExamChange, "e", fields) };
}

describe("an exam with a design", () => {
  test("draws the new questions as often as the old ones when its bank doubles", async () => {
    const { bank, issue } = await examOn(inTopics(110, 10), { maxOverlap: 2 });
    const before = await issue(30);
    await bank.import(inTopics(220, 10));
    const after = await issue(1000);
    expect([new Set(after.flat()).size, worstOverlap([...before, ...after])]).toEqual([220, 2]);
    const shareOfNew = after.flat().filter((id) => Number(id.slice(1)) >= 110).length / 10_000;
    expect(Math.abs(shareOfNew - 0.5)).toBeLessThan(0.05);
  });

  test("takes in a new question and a replacement, and still gives all its papers", async () => {
    const { bank, issue } = await examOn(inTopics(48, 6), { maxOverlap: 2 });
    const papers = await issue(30);
    await bank.import(inTopics(50, 6));
    await bank.revise("q0", { retired: true });
    papers.push(...(await issue(200)));
    expect(new Set(papers.slice(30).flat())).toEqual(new Set(allIds(50).slice(1)));
    papers.push(...(await issue(512 - 230)));
    expect(worstOverlap(papers)).toBe(2);
  });

  test("uses the questions that its groups have no room for", async () => {
    const { issue } = await examOn(inTopics(120, 10), { maxOverlap: 2 });
    const papers = await issue(1331);
    expect([new Set(papers.flat()).size, worstOverlap(papers)]).toEqual([120, 2]);
  });

  test("lets new questions catch up under balance", async () => {
    const { bank, issue } = await examOn(inTopics(48, 6), { maxOverlap: 2, balance: true });
    const papers = await issue(16);
    await bank.import(inTopics(96, 6));
    papers.push(...(await issue(80)));
    expect(worstOverlap(papers)).toBeLessThanOrEqual(2);
    expect(
      unevenness(
        papers.map((questionIds) => ({ questionIds })),
        allIds(96),
      ),
    ).toBeLessThanOrEqual(1);
  });

  test("gives no near copies of its papers once the limit is cleared", async () => {
    const { issue, change } = await examOn(inTopics(110, 10), { maxOverlap: 2, retakes: "fresh" });
    const before = await issue(30);
    await change({ maxOverlap: null });
    expect(worstOverlap([...before, ...(await issue(30))])).toBeLessThan(8);
  });

  test("goes on with a larger design when the limit is raised", async () => {
    const { issue, change } = await examOn(inTopics(42, 6), { maxOverlap: 1 });
    const before = await issue(49);
    await change({ maxOverlap: 2 });
    expect(worstOverlap([...before, ...(await issue(343 - 49))])).toBe(2);
  });
});

test("a topic's last question allows one more paper, and capacity and issuing agree", async () => {
  const { bank, issue } = await examOn(bankOf(7, { topic: (n) => (n < 2 ? "a" : "b") }), { maxOverlap: 0 });
  const [first] = await issue(1);
  await bank.revise(first.toSorted()[0], { retired: true });
  expect(await bank.capacity({ exam: "e" })).toEqual({ total: "5", issued: "0", remaining: "1", upperBound: false });
  expect(await refusalOf(issue(2))).toMatchObject({ code: "exhausted", details: { remaining: "1" } });
  expect(worstOverlap([first, ...(await issue(1))])).toBe(0);
  expect(await bank.capacity({ exam: "e" })).toMatchObject({ remaining: "0", upperBound: false });
  expect(await refusalOf(issue(1))).toMatchObject({ code: "exhausted", details: { remaining: "0" } });
});

test("an exam that has lost a compulsory question keeps its report, and its capacity is 0 with the reason", async () => {
  const { bank, issue } = await examOn(bankOf(12), { maxOverlap: 1 }, [{ pick: 2, ids: ["q0", "q1"] }, { pick: 3 }]);
  await issue(4);
  const before = await bank.call(reportOnExam, "e");
  await bank.revise("q0", { retired: true });
  expect(await bank.call(reportOnExam, "e")).toEqual({
    ...before,
    use: [...before.use.slice(1), { id: "q0", section: null, count: 4 }],
  });
  expect(await bank.call(reportCapacity, { exam: "e" })).toMatchObject({
    total: "0",
    remaining: "0",
    reason: expect.stringContaining("picks 2 questions, but has only 1 (1 retired)"),
  });
  expect((await refusalOf(bank.call(reportCapacity, { size: 12 }))).code).toBe("too-few-questions");
});
