import { importFile } from "../../src/editing/import-file.js";
import { importOptionsSchema } from "../../src/banks/import/options.js";
import { takeOverLedger } from "../../src/ledger/take-over.js";
import { verifyLedger } from "../../src/ledger/verify.js";
import { makeBank, refusalOf } from "../support/banks.js";
import { useDatabase } from "../support/database.js";

const { db } = useDatabase();
const STEMS = [
  "Which planet is red",
  "Who wrote Hamlet",
  "What do bees make",
  "Where is the Nile",
  "How many legs has a spider",
  "When does water boil",
];
const csv = (stems, tag) => `question,a,b,answer\n${stems.map((stem) => `${stem}?,yes ${tag},no,A`).join("\n")}`;
const takeOver = async (bank, source) => bank.call(takeOverLedger, await source.read(), { actor: "test" });

test("a bank takes over the sets that it could repeat, whatever the ids and the order", async () => {
  const source = await makeBank(db, csv(STEMS, 1));
  const [first] = await source.issue({ size: 6, candidates: ["Seat 1"] });
  await source.issue({ size: 3, count: 20 });
  const bank = await makeBank(db, csv(STEMS.slice(1).toReversed(), 1));

  expect(await takeOver(bank, source)).toEqual({ sharedQuestions: 5, takenOver: 10, skipped: 11 });
  expect((await refusalOf(bank.issue({ size: 3 }))).code).toBe("exhausted");
  expect(await takeOver(bank, source)).toMatchObject({ takenOver: 0 });

  // With the missing question, the papers that were left out can be repeated too.
  await bank.import(csv(STEMS.slice(0, 1), 1), { filename: "more.csv" });
  expect(await takeOver(bank, source)).toMatchObject({ takenOver: 11 });
  const { questionnaire } = await bank.check((await bank.questions()).map(({ id }) => id));
  expect(questionnaire).toMatchObject({
    voided: true,
    candidate: null,
    voidReason: expect.stringContaining(first.code),
  });
  expect(await bank.call(verifyLedger)).toEqual([]);
});

test("a corrected typing mistake does not make a set new, but another question does", async () => {
  const source = await makeBank(db, csv(STEMS, 2));
  await source.issue({ size: 1, count: 6 });
  const bank = await makeBank(
    db,
    csv(STEMS.with(0, "Which plannet is red").with(1, "Name the largest ocean on Earth"), 2),
  );
  await takeOver(bank, source);
  expect(await bank.capacity({ size: 1 })).toMatchObject({ remaining: "1" });
  expect((await bank.issue({ size: 1 }))[0].questionIds).toEqual(["q2"]);
});

test("when two wordings of a question are two questions here, a paper keeps the wording that it had", async () => {
  const source = await makeBank(db, csv(STEMS.slice(0, 1), 3));
  await source.revise("q1", { text: `${STEMS[1]}?` });
  await source.issue({ size: 1 });
  const bank = await makeBank(db, csv(STEMS.slice(0, 2), 3));
  await takeOver(bank, source);
  expect([(await bank.check(["q1"])).issued, (await bank.check(["q2"])).issued]).toEqual([false, true]);
});

test("an import names the banks that have most of its questions, if the caller may see them", async () => {
  const many = Array.from({ length: 500 }, (_, n) => `Question ${n}`);
  const most = await makeBank(db, csv(many.slice(0, 251), 4));
  const half = await makeBank(db, csv(many.slice(250), 4));
  const bank = await makeBank(db);
  const options = importOptionsSchema.parse({ dryRun: "true" });
  const otherBanks = async (banks) =>
    (await bank.call(importFile, Buffer.from(csv(many, 4)), options, { actor: "test", banks })).report.otherBanks;
  expect(await otherBanks(null)).toMatchObject([{ bank: most.slug, sharedCount: 251 }]);
  expect(await otherBanks([bank.slug, half.slug])).toEqual([]);
});
