// A ledger of more than two blocks, whose answers come from its posting lists.
import { checkQuestions } from "../../src/ledger/check.js";
import { updatePostings, BLOCK_LENGTH } from "../../src/ledger/postings.js";
import { verifyLedger } from "../../src/ledger/verify.js";
import { makeBank, numberedCsv, setOf } from "../support/banks.js";
import { useDatabase } from "../support/database.js";
import { seeded } from "../support/random.js";

const { db } = useDatabase();

test("capacity and the closest papers are what counting every paper gives", async () => {
  const bank = await makeBank(db, numberedCsv(60, 3));
  const topicOf = (id) => Number(id.slice(1)) % 3;
  const exams = {
    each: [
      [
        { pick: 1, topic: "t0" },
        { pick: 1, topic: "t1" },
        { pick: 2, topic: "t2" },
      ],
      "0,1,2,2",
    ],
    two: [
      [
        { pick: 2, topic: "t0" },
        { pick: 2, topic: "t1" },
      ],
      "0,0,1,1",
    ],
    one: [[{ pick: 4, topic: "t2" }], "2,2,2,2"],
  };
  for (const [slug, [sections]] of Object.entries(exams)) await bank.exam(slug, sections);
  const papers = [];
  for (const [size, count] of [
    [4, 9000],
    [3, 900],
    [4, 9000],
    [4, 9000],
    [4, 6000],
  ]) {
    papers.push(...(await bank.issue({ size, count }, { random: seeded(papers.length) })));
    expect((await bank.capacity({ size: 4 })).issued).toBe(
      String(papers.filter(({ questionIds }) => questionIds.length === 4).length),
    );
    for (const [exam, [, topics]] of Object.entries(exams)) {
      const { length } = papers.filter(({ questionIds }) => questionIds.map(topicOf).sort().join() === topics);
      expect([exam, (await bank.capacity({ exam })).issued]).toEqual([exam, String(length)]);
    }
  }
  expect(papers.length).toBeGreaterThan(2 * BLOCK_LENGTH);

  await db.posting.deleteMany();
  expect(await updatePostings(db)).toBe(true);
  for (const ids of [
    papers[BLOCK_LENGTH - 1].questionIds,
    papers[BLOCK_LENGTH].questionIds,
    papers.at(-1).questionIds.slice(1),
  ]) {
    const sharedBy = ({ questionIds }) => questionIds.filter((id) => ids.includes(id)).length;
    const { closest, holdingAll } = await bank.call(checkQuestions, ids, 40);
    const expected = papers.toSorted((a, b) => sharedBy(b) - sharedBy(a)).slice(0, 40);
    expect(closest.map(({ questionnaire }) => questionnaire.code)).toEqual(expected.map(({ code }) => code));
    expect(holdingAll).toBe(papers.filter((paper) => sharedBy(paper) === ids.length).length);
  }
  expect(await updatePostings(db)).toBe(false);
  await db.posting.deleteMany({ where: { key: 7, block: 1 } });
  expect(await bank.call(verifyLedger)).toEqual([expect.stringContaining("Block 1 of the table postings")]);
});

test("in a vast space, a batch that does meet an issued set is drawn again", async () => {
  const bank = await makeBank(db, numberedCsv(200));
  const issue = () => bank.issue({ size: 20, count: 600 }, { random: seeded(1) });
  expect(new Set([...(await issue()), ...(await issue())].map(setOf)).size).toBe(1200);
  expect(await bank.call(verifyLedger)).toEqual([]);
});
