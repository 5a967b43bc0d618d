import { lockBank } from "../../src/banks/banks.js";
import { inTransaction } from "../../src/db/transaction.js";
import { registerPaper } from "../../src/exams/register-paper.js";
import { makeBank, numberedCsv, refusalOf, setOf } from "../support/banks.js";
import { query, useDatabase } from "../support/database.js";
import { upTo } from "../support/random.js";

const { db, url } = useDatabase();

const idsOf = (papers) => [...new Set(papers.flatMap(({ questionIds }) => questionIds))].sort();

async function bankAfterAutumn(size, topics, used) {
  const bank = await makeBank(db, numberedCsv(size, topics));
  await bank.exam("autumn", [{ pick: 2 }]);
  await bank.register(used, { exam: "autumn" });
  return bank;
}

test("an exam draws every set of the questions that other exams have not used, and no other", async () => {
  const bank = await bankAfterAutumn(7, 1, ["q0", "q1"]);
  await bank.exam("spring", [{ pick: 3 }], { avoidExams: ["autumn"] });
  expect(await bank.capacity({ exam: "spring" })).toEqual({ total: "10", issued: "0", remaining: "10" });
  await bank.register(["q1", "q2"], { exam: "autumn" });
  expect((await bank.capacity({ exam: "spring" })).remaining).toBe("4");
  const papers = await bank.issue({ exam: "spring", count: 4 });
  expect([new Set(papers.map(setOf)).size, idsOf(papers)]).toEqual([4, ["q3", "q4", "q5", "q6"]]);
  expect((await refusalOf(bank.issue({ exam: "spring" }))).code).toBe("exhausted");
});

test("a list that is always together is avoided as a whole", async () => {
  const bank = await bankAfterAutumn(6, 1, ["q0", "q1"]);
  await bank.exam("spring", [{ pick: 2 }], { avoidExams: ["autumn"], alwaysTogether: [["q1", "q2"]] });
  expect(idsOf(await bank.issue({ exam: "spring", count: 3 }))).toEqual(["q3", "q4", "q5"]);
});

test.each([
  [{ avoidExams: ["autumn"] }, /topic "t0".*2 used by the avoided exams/],
  [{ avoidExams: ["autum"] }, /no exam "autum"/],
  [{ avoidExams: ["spring"] }, /cannot avoid itself/],
])("an exam with %j is refused, and does not lose a topic in silence", async (rules, message) => {
  const bank = await bankAfterAutumn(4, 2, ["q0", "q2"]);
  expect((await refusalOf(bank.exam("spring", [{ pick: 1, per: "topic" }], rules))).message).toMatch(message);
});

test("a paper that the avoided exam gets during the search is avoided too", async () => {
  const bank = await bankAfterAutumn(30, 1, ["q0", "q1"]);
  await bank.exam("spring", [{ pick: 2 }], { avoidExams: ["autumn"] });
  const waiting = "SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'";
  const { issuing } = await inTransaction(db, async (tx) => {
    const locked = await lockBank(tx, await bank.read());
    const issuing = bank.issue({ exam: "spring", count: 3 });
    while ((await query(url, waiting)).length === 0);
    await registerPaper(tx, locked, { exam: "autumn", questionIds: upTo(27).map((n) => `q${n}`) }, "test");
    return { issuing };
  });
  expect(idsOf(await issuing)).toEqual(["q27", "q28", "q29"]);
});

test.each([{}, { balance: true, maxOverlap: 4 }, { retakes: "fresh" }])(
  "with %j, each candidate avoids only their own questions",
  async (rules) => {
    const bank = await makeBank(db, numberedCsv(20, 2));
    const candidates = upTo(12).map((n) => `Candidate ${n}`);
    await bank.exam("autumn", [{ pick: 4, per: "topic" }]);
    await bank.exam("resit", [{ pick: 3, per: "topic" }], { avoidExams: ["autumn"], avoidFor: "candidate", ...rules });
    const before = await bank.issue({ exam: "autumn", candidates });
    for (let round = 0; round < 2; round++) {
      const after = await bank.issue({ exam: "resit", candidates });
      expect(after.map((paper, n) => idsOf([paper, before[n]]).length)).toEqual(candidates.map(() => 14));
    }
  },
);

test("a candidate who has seen too much is named, and a paper without a candidate gets a note", async () => {
  const bank = await bankAfterAutumn(5, 1, ["q0", "q1"]);
  await bank.register(["q0", "q1", "q2"], { exam: "autumn", candidate: "Ana" });
  await bank.exam("resit", [{ pick: 3 }], { avoidExams: ["autumn"], avoidFor: "candidate" });
  const { message } = await refusalOf(bank.issue({ exam: "resit", candidates: ["Bo", "Ana"] }));
  expect(message).toMatch(/only 2 that "Ana" has not had/);
  expect((await bank.issueInFull({ exam: "resit" })).reply.notes).toEqual([expect.stringContaining("avoid nothing")]);
});
