import { getResult } from "../../../src/marks/responses.js";
import { buffer, text } from "node:stream/consumers";
import { importLedger } from "../../../src/ledger/import/import-ledger.js";
import { exportLedger } from "../../../src/ledger/list.js";
import { getBankOfCode, voidQuestionnaire } from "../../../src/ledger/questionnaire.js";
import { selectPapers } from "../../../src/ledger/select-papers.js";
import { verifyLedger } from "../../../src/ledger/verify.js";
import { importResponses } from "../../../src/marks/import-responses.js";
import { writeKeyTable } from "../../../src/printing/export.js";
import { hashQuestion } from "../../../src/questions/hash.js";
import { checksumOfRow } from "../../../src/ledger/checksums.js";
import { example, makeBank, numberedCsv, refusalOf } from "../../support/banks.js";
import { useDatabase } from "../../support/database.js";

// The first database is the one that was lost. The second has only what the author could make again.
const { db: lostDb } = useDatabase();
const { db } = useDatabase();

const ledgerOf = (bank) => bank.call((...args) => text(exportLedger(...args, {})));
const keyTableOf = async (bank, format) => buffer(writeKeyTable(await bank.call(selectPapers, {}), format).content);
const recover = (bank, file, options = {}) =>
  bank.call(importLedger, Buffer.from(file), { filename: "ledger.csv", useBankKeys: false, ...options }, "admin");
const shown = async (bank, code) => {
  const { candidate, candidateId, candidateEmail, exam, issuedAt, questions } = await bank.present(code);
  return {
    candidate,
    candidateId,
    candidateEmail,
    exam,
    issuedAt,
    questions: questions.map((question) => ({ ...question, slot: undefined })),
  };
};

async function lose(file = numberedCsv(6), order = { size: 3, count: 20 }) {
  const lost = await makeBank(lostDb, file);
  return { lost, papers: await lost.issue(order) };
}

test.each(["ledger", "csv", "xlsx"])("papers of every type come back exactly from a %s file, once", async (format) => {
  const file = example("all-types.json");
  const { lost, papers } = await lose(file, {
    size: 5,
    candidates: ["=1+1", 'Zoë; "Z"', "'quoted", { id: "007", name: "007", email: "+a@example.edu" }],
  });
  const exported = format === "ledger" ? await ledgerOf(lost) : await keyTableOf(lost, format);
  const bank = await makeBank(db, file);

  expect(await recover(bank, exported)).toEqual({ registered: 4, alreadyIssued: 0 });
  expect(await recover(bank, exported)).toEqual({ registered: 0, alreadyIssued: 4 });
  for (const { code } of papers) {
    expect(await shown(bank, code)).toEqual(await shown(lost, code));
    expect((await getBankOfCode(db, code)).slug).toBe(bank.slug);
  }
  expect(await bank.call(verifyLedger)).toEqual([]);
});

test("a bank that was made again, with another id and other slots, marks the papers and never repeats them", async () => {
  const rows = [
    "one,One?,r,w,,,A",
    "two words,Two?,w,r,x,,B",
    "three,Three?,w,x,y,r,D",
    "four,Four?,w,x,r,,C",
    "five,Five?,r,x,y,z,A",
  ];
  const csv = (lines) => ["id,question,a,b,c,d,answer", ...lines].join("\n");
  const { lost, papers } = await lose(csv(rows), { size: 3, count: 9 });
  await makeBank(db);
  const bank = await makeBank(db, csv([rows[3], rows[0], rows[4], rows[2], rows[1]]));
  expect((await bank.read()).id).not.toBe((await lost.read()).id);
  await recover(bank, await ledgerOf(lost));

  const sheet = ["code,answers"];
  for (const { code } of papers) {
    const paper = await shown(lost, code);
    expect(await shown(bank, code)).toEqual(paper);
    expect((await getBankOfCode(db, code)).slug).toBe(bank.slug);
    sheet.push(`${code},${paper.questions.map(({ correct }) => correct).join("")}`);
  }
  await bank.call(importResponses, Buffer.from(sheet.join("\n")), { filename: "a.csv", allCorrect: true }, "test");
  for (const { code } of papers) expect(await bank.call(getResult, code)).toMatchObject({ score: 3 });
  expect(await bank.capacity({ size: 3 })).toMatchObject({ remaining: "1" });
  expect(await bank.call(verifyLedger)).toEqual([]);
});

test("every question that no longer matches is named, and nothing is stored", async () => {
  const { lost } = await lose();
  const file = numberedCsv(5)
    .replace("Question 1?", "Another question?")
    .replace("right 2,wrong 2,other 2,A", "wrong 2,right 2,other 2,B")
    .replace("other 3,A", "other 3,B");
  const bank = await makeBank(db, file);
  const { code, details } = await refusalOf(recover(bank, await ledgerOf(lost)));
  expect(code).toBe("invalid-file");
  expect(Object.fromEntries(details.problems.map(({ id, message }) => [id, message]))).toEqual({
    q1: expect.stringContaining("another wording"),
    q2: expect.stringContaining("another order"),
    q3: expect.stringContaining("another key"),
    q5: expect.stringContaining("has no question"),
  });
  expect((await bank.read()).issuedCount).toBe(0n);
});

test("a key that differs is accepted only when the author says that the bank is right", async () => {
  const { lost } = await lose();
  const bank = await makeBank(db, numberedCsv(6).replace("other 3,A", "other 3,B"));
  expect((await refusalOf(recover(bank, await ledgerOf(lost)))).message).toContain("useBankKeys");
  expect(await recover(bank, await ledgerOf(lost), { useBankKeys: true })).toMatchObject({ registered: 20 });
});

test("each paper gets the wording that it had, although the versions have other numbers now", async () => {
  const { lost, papers } = await lose(numberedCsv(4), { size: 4, count: 1 });
  await lost.revise("q0", { text: "Reworded?" });
  papers.push(...(await lost.issue({ size: 3, count: 4 })));
  const bank = await makeBank(db, numberedCsv(4));
  await bank.revise("q0", { text: "A slip?" });
  await bank.revise("q0", { text: "Reworded?" });
  await bank.revise("q1", { text: "Edited later?" });
  await recover(bank, await ledgerOf(lost));
  for (const { code } of papers) expect(await shown(bank, code)).toEqual(await shown(lost, code));
});

test("a number that a spreadsheet has rounded is refused at its row", async () => {
  const { lost, papers } = await lose(numberedCsv(30), { size: 20, count: 3 });
  const bank = await makeBank(db, numberedCsv(30));
  const { arrangement } = papers[1];
  for (const damaged of [arrangement.slice(0, 15).padEnd(arrangement.length, "0"), "1.23E+33"]) {
    const { message } = await refusalOf(recover(bank, (await ledgerOf(lost)).replace(arrangement, damaged)));
    expect(message).toMatch(/^ledger.csv, row 3: .*spreadsheet/);
  }
  expect((await bank.read()).issuedCount).toBe(0n);
});

test("a paper that was voided later is voided, and a set that was issued again is pointed out", async () => {
  const { lost, papers } = await lose(numberedCsv(6), { size: 3, count: 3 });
  const bank = await makeBank(db, numberedCsv(6));
  const twin = await bank.register(papers[0].questionIds);
  expect(await recover(bank, await ledgerOf(lost))).toEqual({
    registered: 2,
    alreadyIssued: 1,
    notes: [expect.stringContaining(`${papers[0].code} is ${twin.code}`)],
  });
  await lost.call(voidQuestionnaire, papers[1].code, { reason: "misprint" }, "test");
  await recover(bank, await ledgerOf(lost));
  expect(await bank.present(papers[1].code)).toMatchObject({ voidReason: "misprint" });
});

test("a ledger without arrangements protects its sets, but its papers cannot be marked", async () => {
  const { lost, papers } = await lose(numberedCsv(6), { size: 3, count: 3 });
  const older = (await ledgerOf(lost))
    .split("\r\n")
    .map((line) => line.split(",").slice(0, 11).join())
    .join("\n");
  const bank = await makeBank(db, numberedCsv(6));
  expect(await recover(bank, older)).toMatchObject({
    registered: 3,
    notes: [expect.stringContaining("cannot be marked")],
  });
  expect((await bank.check(papers[0].questionIds)).questionnaire).toMatchObject({ code: papers[0].code, voided: true });
});

test("codes that another bank has, and tables without questions, are refused", async () => {
  const { lost } = await lose();
  const copy = await makeBank(lostDb, numberedCsv(6));
  expect((await refusalOf(recover(copy, await ledgerOf(lost)))).message).toContain("in the ledger of another bank");
  expect((await refusalOf(recover(copy, "code,candidate,Q1\nx,y,A"))).message).toContain("which questions");
});

test("the hashes in exported files never change", async () => {
  const bank = await makeBank(db, numberedCsv(1));
  expect(hashQuestion((await bank.questions())[0])).toBe("hrgsiecgw");
  expect(checksumOfRow({ code: "01F7-K2QM-9XD4", index: "8003", arrangement: "5" }, ["a"])).toBe("afdjaina");
});
