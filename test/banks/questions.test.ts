import { changeBank } from "../../src/banks/banks.js";
import { putImage } from "../../src/banks/images.js";
import { addQuestion } from "../../src/banks/questions.js";
import { getQuestionnaireImage } from "../../src/ledger/questionnaire.js";
import { makeBank, numberedCsv, PIXEL, refusalOf } from "../support/banks.js";
import { useDatabase } from "../support/database.js";

const { db } = useDatabase();

test("an added question gets the next slot, and an id that is free", async () => {
  const bank = await makeBank(db, numberedCsv(2));
  await bank.call(addQuestion, { id: "q4", text: "Name a noble gas.", answers: [{ text: "neon" }] });
  expect(await bank.call(addQuestion, { type: "essay", text: "Discuss." })).toMatchObject({ id: "q4-2", slot: 3 });
  expect((await refusalOf(bank.call(addQuestion, { id: "q0", type: "essay", text: "Other." }))).code).toBe(
    "already-exists",
  );
});

test("neither adding nor revising can make a second copy of a question", async () => {
  const bank = await makeBank(db, numberedCsv(2));
  const [{ text, choices }] = await bank.questions();
  const refusal = { code: "duplicate-question", details: { duplicateOf: "q0" } };
  expect(await refusalOf(bank.call(addQuestion, { text, choices: choices.toReversed() }))).toMatchObject(refusal);
  expect(await refusalOf(bank.revise("q1", { text, choices }))).toMatchObject(refusal);
});

test("a revision changes only the fields given, and a change of type drops the old answers", async () => {
  const bank = await makeBank(db, numberedCsv(1));
  const [before] = await bank.questions();
  expect(await bank.revise("q0", { points: 2 })).toEqual({ ...before, points: 2 });
  expect(await bank.revise("q0", { type: "essay" })).toMatchObject({
    type: "essay",
    choices: [],
    points: 2,
    topic: "t0",
  });
});

test("questions are listed by topic, tag and retirement", async () => {
  const bank = await makeBank(db, numberedCsv(4, 2));
  await bank.revise("q3", { tags: ["a", "b"], retired: true });
  const idsOf = async (filter) => (await bank.questions(filter)).map(({ id }) => id).join();
  expect(await idsOf({ topic: "t1" })).toBe("q1,q3");
  expect(await idsOf({ tag: "b" })).toBe("q3");
  expect(await idsOf({ retired: false })).toBe("q0,q1,q2");
});

test("a questionnaire keeps the image that it was issued with, and gives out no other", async () => {
  const bank = await makeBank(db, "id,question,answer,image\nx,What is this?,A dot,dot.png");
  for (const name of ["dot.png", "other.png"]) await bank.call(putImage, name, PIXEL);
  const [{ code }] = await bank.issue({ size: 1 });
  await bank.call(putImage, "dot.png", Buffer.concat([PIXEL, Buffer.from("changed")]));
  expect(PIXEL.equals((await bank.call(getQuestionnaireImage, code, "dot.png")).content)).toBe(true);
  expect((await refusalOf(bank.call(getQuestionnaireImage, code, "other.png"))).code).toBe("not-found");
  expect((await refusalOf(bank.call(putImage, "dot.png", Buffer.from("<html>")))).code).toBe("invalid-file");
});

test("an archived bank can be checked but not changed, until it is restored", async () => {
  const bank = await makeBank(db, numberedCsv(4));
  const [{ questionIds }] = await bank.issue({ size: 2 });
  await bank.call(changeBank, { archived: true });
  expect((await bank.check(questionIds)).issued).toBe(true);
  const changes = [
    () => bank.issue({ size: 2 }),
    () => bank.register(["q0"]),
    () => bank.import(numberedCsv(5)),
    () => bank.revise("q0", { points: 2 }),
    () => bank.exam("e", [{ pick: 1 }]),
  ];
  for (const change of changes) expect((await refusalOf(change)).code).toBe("bank-archived");
  await bank.call(changeBank, { archived: false });
  expect(await bank.issue({ size: 2 })).toHaveLength(1);
});
