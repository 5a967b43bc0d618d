import { parse } from "csv-parse/sync";
import { checkCode, checkIndex } from "../../src/ledger/check.js";
import { exportLedger, listQuestionnaires } from "../../src/ledger/list.js";
import { voidQuestionnaire } from "../../src/ledger/questionnaire.js";
import { example, makeBank, numberedCsv, refusalOf } from "../support/banks.js";
import { useDatabase } from "../support/database.js";

const { db } = useDatabase();

test("a registered paper is found by its ids in any order, its index and its code, and is never issued", async () => {
  const bank = await makeBank(db, numberedCsv(5));
  expect(await bank.check(["q4", "q1", "q3"])).toEqual({
    issued: false,
    index: "8003",
    questionIds: ["q1", "q3", "q4"],
    questionnaire: null,
  });
  const paper = await bank.register(["q4", "q1", "q3"], { candidate: "seat 1" });
  expect(paper).toMatchObject({ index: "8003", questionIds: ["q4", "q1", "q3"], registered: true, issuedBy: "test" });
  for (const verdict of [
    await bank.check(["q3", "q4", "q1"]),
    await bank.call(checkIndex, "8003"),
    await bank.call(checkCode, paper.code.toLowerCase()),
  ]) {
    expect(verdict).toMatchObject({ issued: true, questionnaire: paper });
  }
  expect(await refusalOf(bank.register(["q1", "q3", "q4"]))).toMatchObject({
    code: "already-issued",
    details: { questionnaire: paper },
  });
  expect((await bank.issue({ size: 3, count: 9 })).map(({ index }) => index)).not.toContain("8003");
});

test("a check names the ids that are unknown or repeated", async () => {
  const bank = await makeBank(db, numberedCsv(3));
  expect((await refusalOf(bank.check(["q0", 'x"}', "NULL"]))).details).toEqual({ questionIds: ['x"}', "NULL"] });
  expect((await refusalOf(bank.check(["q0", "q0"]))).message).toContain('"q0" is given twice');
});

test("voiding keeps the set issued, and keeps the first record of who did it", async () => {
  const bank = await makeBank(db, numberedCsv(2));
  const [{ code }] = await bank.issue({ size: 2 });
  await bank.call(voidQuestionnaire, code, { reason: "misprint" }, "first");
  await bank.call(voidQuestionnaire, code, {}, "second");
  expect(await bank.check(["q0", "q1"])).toMatchObject({
    issued: true,
    questionnaire: { voided: true, voidedBy: "first", voidReason: "misprint" },
  });
  expect((await refusalOf(bank.issue({ size: 2 }))).code).toBe("exhausted");
});

test("the ledger is listed oldest first, in pages, and by exam, candidate, question, date and state", async () => {
  const bank = await makeBank(db, numberedCsv(9));
  await bank.exam("final", [{ pick: 2, ids: ["q0", "q1", "q2"] }]);
  const papers = [
    ...(await bank.issue({ exam: "final", candidates: ["seat 1", "seat 2"] })),
    await bank.register(["q8"], { candidate: "seat 1" }),
  ];
  await bank.call(voidQuestionnaire, papers[1].code, {}, "test");
  const list = (filter) => bank.call(listQuestionnaires, { limit: 10, ...filter });
  const places = async (filter) =>
    (await list(filter)).data.map(({ code }) => papers.findIndex((paper) => paper.code === code));
  expect(await places({ limit: 2 })).toEqual([0, 1]);
  expect(await list({ cursor: (await list({ limit: 2 })).nextCursor })).toEqual({
    data: [papers[2]],
    nextCursor: null,
    lastCursor: "3",
  });
  expect(await places({ exam: "final" })).toEqual([0, 1]);
  expect(await places({ candidate: "seat 1" })).toEqual([0, 2]);
  expect(await places({ question: "q8" })).toEqual([2]);
  expect(await places({ voided: true })).toEqual([1]);
  expect(await places({ from: papers[0].issuedAt.slice(0, 10), to: papers[2].issuedAt.slice(0, 10) })).toEqual([
    0, 1, 2,
  ]);
  expect(await places({ from: papers[2].issuedAt })).toEqual([2]);
  expect(await places({ to: "2001-01-01" })).toEqual([]);
});

test("the CSV export holds every questionnaire, and no cell that runs as a formula", async () => {
  const bank = await makeBank(db, numberedCsv(20));
  const papers = [
    ...(await bank.issue({ size: 4, candidates: ["=1+1", 'a,"b";@c'] })),
    ...(await bank.issue({ size: 4, count: 1500 })),
  ];
  let csv = "";
  for await (const piece of await bank.call(exportLedger, {})) csv += piece;
  const rows = parse(csv, { bom: true, columns: true });
  expect(rows.map(({ code, index, questionIds }) => [code, index, questionIds])).toEqual(
    papers.map(({ code, index, questionIds }) => [code, index, questionIds.join(" ")]),
  );
  expect(rows.slice(0, 2).map(({ candidate }) => candidate)).toEqual(["'=1+1", 'a,"b";@c']);
});

test("a questionnaire without answers holds nothing of the key", async () => {
  const bank = await makeBank(db, example("all-types.json"));
  const [{ code }] = await bank.issue({ size: 8 });
  const secrets = /"correct"|"answers"|"feedback"|19\.6|CO2|H2O|vapour|cooker|mutation/;
  expect(JSON.stringify((await bank.present(code, false)).questions)).not.toMatch(secrets);

  const { questions } = await bank.present(code, true);
  const { choices, correct } = questions.find(({ id }) => id === "units");
  expect(correct.map((label) => choices.find((choice) => choice.label === label).text)).toEqual([
    "joule",
    "watt",
    "hertz",
  ]);
});
