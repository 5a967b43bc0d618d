import { slugOfFile } from "../../src/banks/banks.js";
import { putImage } from "../../src/banks/images.js";
import { example, makeBank, numberedCsv, PIXEL, refusalOf } from "../support/banks.js";
import { useDatabase } from "../support/database.js";

const { db } = useDatabase();
const table = (...rows) => ["id,question,a,b,c,answer", ...rows].join("\n");

test("questions get their slots in file order, and importing again changes nothing", async () => {
  const bank = await makeBank(db);
  expect(await bank.import(example("science.csv"))).toMatchObject({
    format: "csv",
    found: 60,
    added: 60,
    duplicates: [],
    problems: [],
  });
  expect((await bank.questions())[9]).toMatchObject({
    id: "bio-10",
    slot: 9,
    topic: "Biology",
    tags: ["genetics", "calculation"],
    difficulty: "hard",
  });
  const before = await bank.read();
  expect(await bank.import(example("science.csv"))).toMatchObject({ added: 0, updated: 0, unchanged: 60 });
  expect(await bank.read()).toEqual(before);
});

test("every type of question is stored whole", async () => {
  const bank = await makeBank(db, example("all-types.json"));
  const { questions } = JSON.parse(example("all-types.json"));
  expect(new Set(questions.map(({ type }) => type)).size).toBe(8);
  expect(await bank.questions()).toMatchObject(questions);
  expect(await bank.import(JSON.stringify(await bank.questions()))).toMatchObject({ unchanged: 8 });
});

test("an edited row revises its question and keeps its slot, wherever it now stands", async () => {
  const bank = await makeBank(db, table("x,First?,1a,1b,1c,A", "y,Second?,2a,2b,2c,B"));
  const report = await bank.import(table("z,Third?,3a,3b,3c,C", "y,Second one?,2a,2b,2c,C", "x,First?,1a,1b,1c,A"));
  expect(report).toMatchObject({ added: 1, updated: 1, unchanged: 1 });
  expect(await bank.questions()).toMatchObject([
    { id: "x" },
    { id: "y", slot: 1, text: "Second one?" },
    { id: "z", slot: 2 },
  ]);
});

test("in a file without ids, a mended typo and a corrected key keep their slots too", async () => {
  const file = (capital, key) =>
    `question,a,b,answer\nWhat is the ${capital} of Peru?,Lima,Quito,A\nIs ice denser than water?,Yes,No,${key}`;
  const bank = await makeBank(db, file("captial", "A"));
  expect(await bank.import(file("capital", "B"))).toMatchObject({ added: 0, updated: 2 });
});

test("a file that says nothing of retirement or tags leaves them as they are", async () => {
  const bank = await makeBank(db, numberedCsv(3));
  await bank.revise("q1", { retired: true, tags: ["leaked"] });
  expect(await bank.import(numberedCsv(3))).toMatchObject({ unchanged: 3 });
});

test("the same question under a second id takes no slot, in one file, across files, or in an earlier wording", async () => {
  const bank = await makeBank(db);
  const first = await bank.import(table("x,What is 2 + 2?,four,five,six,A", "y,What  is 2+2?,six,four,five,B"));
  expect(first).toMatchObject({ added: 1, duplicates: [{ id: "y", row: 3, duplicateOf: "x" }] });
  await bank.revise("x", { text: "Add two and two." });
  expect(await bank.import(table("z,What is 2+2?,five,six,four,C"))).toMatchObject({
    added: 0,
    duplicates: [{ id: "z", duplicateOf: "x" }],
  });
  expect((await bank.read()).slotCount).toBe(1);
});

describe("a file with faults", () => {
  const file = table("x,Good?,p,q,r,A", "y,Bad key?,p,q,r,E", "z,,p,q,r,A", "x,Same id?,p,q,r,A", "w,Good?,p,q,r,B");

  test("stores nothing, and names every fault with its row", async () => {
    const bank = await makeBank(db);
    const { code, details } = await refusalOf(bank.import(file));
    expect(code).toBe("invalid-file");
    expect(details.problems).toMatchObject([
      { message: 'bank.csv, row 3: the answer is "E", but the question has only choices A to C.' },
      { row: 4, code: "invalid-question" },
      { row: 5, code: "repeated-id" },
      { row: 6, code: "conflicting-key" },
    ]);
    expect(await bank.questions()).toEqual([]);
  });

  test("gives its good questions under skipInvalid, and none in a dry run", async () => {
    const bank = await makeBank(db);
    expect(await bank.import(file, { skipInvalid: "true", dryRun: "true" })).toMatchObject({
      found: 5,
      added: 1,
      skipped: 4,
    });
    expect(await bank.questions()).toEqual([]);
    await bank.import(file, { skipInvalid: "true" });
    expect(await bank.questions()).toMatchObject([{ id: "x", text: "Good?" }]);
  });
});

test("a figure keeps its name, and is warned of until it is supplied", async () => {
  const file =
    "id,correct,question,a,b,figure,correct_letter\nT1A01,1,Which part?,Coil,Fuse,t-1.png,B\nT2B01,0,Why?,Heat,Cold,,A";
  const bank = await makeBank(db);
  expect((await bank.import(file, { topicFromIdPrefix: 3 })).problems).toMatchObject([
    { severity: "warning", code: "missing-image", id: "T1A01" },
  ]);
  expect(await bank.questions()).toMatchObject([{ topic: "T1A", images: [{ name: "t-1.png" }] }, { topic: "T2B" }]);
  await bank.call(putImage, "t-1.png", PIXEL);
  expect(await bank.import(file, { topicFromIdPrefix: 3 })).toMatchObject({ unchanged: 2, problems: [] });
});

test("two imports of one file at once add its questions once", async () => {
  const bank = await makeBank(db);
  const reports = await Promise.all([bank.import(numberedCsv(300)), bank.import(numberedCsv(300))]);
  expect(reports.map(({ added }) => added).sort()).toEqual([0, 300]);
});

test("a file's name gives its bank a slug of its own", () => {
  expect(["a/Física 1.csv", "my_bank", "-x-.json"].map(slugOfFile)).toEqual(["fisica-1", "my_bank", "x"]);
  expect(slugOfFile("物理 1.csv")).toMatch(/^1-[0-9a-f]{8}$/);
  expect(slugOfFile("物理 1.csv")).not.toBe(slugOfFile("化学 1.csv"));
});
