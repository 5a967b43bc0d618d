import { checkQuestions } from "../../src/ledger/check.js";
import { planExam } from "../../src/exams/plan.js";
import { describeOverlap, reportOnExam } from "../../src/exams/report.js";
import { makeBank } from "../support/banks.js";
import { useDatabase } from "../support/database.js";
import { bankOf } from "../support/rules.js";

const { db } = useDatabase();
let bank;

beforeAll(async () => {
  bank = await makeBank(db, bankOf(7, { difficulty: (n) => n }));
  await bank.exam("e", [{ pick: 1, ids: ["q0"] }, { pick: 3 }]);
  for (const [candidate, ids] of Object.entries({ a: [1, 2, 3], b: [1, 2, 4], c: [3, 4, 5] })) {
    await bank.register(
      [0, ...ids].map((n) => `q${n}`),
      { exam: "e", candidate },
    );
  }
});

test("part of a leaked paper tells who held it, and who came closest", async () => {
  expect(await bank.call(checkQuestions, ["q4", "q2", "q0"], 2)).toMatchObject({
    issued: false,
    holdingAll: 1,
    closest: [
      { shared: ["q0", "q2", "q4"], questionnaire: { candidate: "b" } },
      { shared: ["q0", "q2"], questionnaire: { candidate: "a" } },
    ],
  });
  expect(await bank.call(checkQuestions, ["q6"], 2)).toMatchObject({ holdingAll: 0, closest: [] });
});

test("a report has the use of each question, the overlap of each pair and the spread of difficulty", async () => {
  const { issued, use, overlap, difficulty } = await bank.call(reportOnExam, "e");
  expect([issued, use.map(({ count }) => count)]).toEqual([3, [3, 2, 2, 2, 2, 1, 0]]);
  expect(overlap).toEqual({
    papers: 3,
    uncounted: 1,
    max: 2,
    mean: 1.333,
    distribution: [0, 2, 1].map((pairs, shared) => ({ shared, pairs })),
  });
  expect(describeOverlap(overlap)).toBe(
    "The exam puts 1 question on every paper. Two papers also share at most 2, and on average 1.3, of their other questions.",
  );
  expect(difficulty).toMatchObject({ min: 6, max: 12, mean: 8.333, standardDeviation: 2.625 });
});

test("a plan has the most papers that the rules allow, and the lowest overlap for a class", async () => {
  const other = await makeBank(db, bankOf(49));
  await other.exam("e", [{ pick: 7 }], { maxOverlap: 1 });
  const lowest = async (candidates) =>
    (await other.call(planExam, "e", { candidates, timeLimit: 20 })).lowestMaxOverlap;
  expect(await other.call(planExam, "e", { timeLimit: 1 })).toMatchObject({
    atMost: "56",
    capacity: { remaining: "56", upperBound: true },
  });
  expect([await lowest(7), await lowest(49), await lowest(100)]).toEqual(
    [0, 1, 2].map((limit) => ({ found: limit, proven: limit })),
  );
});

test("a report covers an exam whose papers are read in several pages", async () => {
  const large = await makeBank(db, bankOf(21));
  await large.exam("e", [{ pick: 1, ids: ["q0"] }, { pick: 4 }]);
  await large.issue({ exam: "e", count: 2050 });
  const { issued, use, overlap, points } = await large.call(reportOnExam, "e");
  expect([issued, use[0].count, use.reduce((sum, { count }) => sum + count, 0)]).toEqual([2050, 2050, 5 * 2050]);
  expect([overlap.papers, overlap.max, points.distribution]).toEqual([2050, 3, [{ total: 5, papers: 2050 }]]);
});
