// What happens when questions meet the bank's: conflicts, clashing ids and images, near-duplicates.
import { once } from "node:events";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { lockBank } from "../../src/banks/banks.js";
import { exportBank } from "../../src/banks/export.js";
import { getImage, loadImageNamer } from "../../src/banks/images.js";
import { listNearDuplicates } from "../../src/banks/near-duplicates.js";
import { addQuestion } from "../../src/banks/questions.js";
import { inTransaction } from "../../src/db/transaction.js";
import { BANK_FORMATS } from "../../src/formats/write-bank.js";
import { example, makeBank, numberedCsv, PIXEL, refusalOf } from "../support/banks.js";
import { query, useDatabase } from "../support/database.js";
import { zipOf } from "../support/reading.js";

const { db, url } = useDatabase();

test("a dry run needs no lock, and an import that an edit overtakes is planned again", async () => {
  const bank = await makeBank(db, numberedCsv(3));
  await bank.issue({ size: 3 });
  const file = numberedCsv(5).replace(",A,", ",B,");
  const waiting = "SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'";
  const { importing } = await inTransaction(db, async (tx) => {
    const locked = await lockBank(tx, await bank.read());
    expect(await bank.import(file, { dryRun: "true" })).toMatchObject({
      added: 2,
      problems: [{ message: expect.stringContaining("marked again on 1 earlier paper") }],
    });
    const importing = bank.import(file);
    while ((await query(url, waiting)).length === 0);
    await addQuestion(tx, locked, { id: "late", text: "Gas?", answers: [{ text: "CO2" }] });
    return { importing };
  });
  expect(await importing).toMatchObject({ added: 2, updated: 1 });
  expect((await bank.questions()).map(({ id }) => id)).toEqual(["q0", "q1", "q2", "late", "q3", "q4"]);
});

test("a question is one question, whichever format brings it", async () => {
  const bank = await makeBank(db, "question,a,b,answer\nIs 1 < 2?,Yes,No,A");
  expect(await bank.import("[html]<p>Is 1 &lt; 2?</p>{~No =Yes}", { filename: "b.gift" })).toMatchObject({
    added: 0,
    duplicates: [{ duplicateOf: "q1" }],
  });
});

test("another key for the same question is a conflict, which the author resolves either way", async () => {
  const bank = await makeBank(db, "Is ice wet?{=Yes ~No}");
  const again = (onConflict) => bank.import("Is ice wet?{~Yes =No}", { filename: "other.gift", onConflict });
  const keyNow = async () => (await bank.questions())[0].choices.find(({ correct }) => correct).text;
  expect((await refusalOf(again("refuse"))).details.problems).toMatchObject([
    { code: "conflicting-key", option: "onConflict" },
  ]);
  expect([(await again("keep")).duplicates.length, await keyNow()]).toEqual([1, "Yes"]);
  expect([(await again("replace")).updated, await keyNow()]).toEqual([1, "No"]);
});

test.each([
  ["with ids", "id,question,a,b,answer\nq1,Is ice wet?,Yes,No,A"],
  ["without ids", "question,a,b,answer\nIs ice wet?,Yes,No,A"],
])("an untouched row of a file %s does not undo a later edit, unless it is told to", async (_, file) => {
  const bank = await makeBank(db, file.replace("No,A", "No,B"));
  const keyNow = async () => (await bank.questions())[0].choices.find(({ correct }) => correct).text;
  const keyNo = { choices: [{ text: "Yes" }, { text: "No", correct: true }] };
  await bank.import(file);
  await bank.revise("q1", keyNo);
  expect(await bank.import(file)).toMatchObject({
    updated: 0,
    unchanged: 1,
    problems: [{ id: "q1", option: "onConflict" }],
  });
  expect([(await bank.import(file, { onConflict: "keep" })).problems, await keyNow()]).toEqual([[], "No"]);
  expect([(await bank.import(file, { onConflict: "replace" })).updated, await keyNow()]).toEqual([1, "Yes"]);
  await bank.revise("q1", { points: 2 });
  expect([(await bank.import(file.replace("No,A", "No,B"))).updated, await keyNow()]).toEqual([1, "No"]);
});

test("a row's new topic comes in without undoing a key that was fixed since", async () => {
  const file = (topic) => `id,question,a,b,answer,topic\nq1,Is ice wet?,Yes,No,A,${topic}`;
  const bank = await makeBank(db, file("ice"));
  const choices = [
    { text: "Yes", correct: false },
    { text: "No", correct: true },
  ];
  await bank.revise("q1", { choices });
  expect([(await bank.import(file("water"))).updated, (await bank.import(file("water"))).updated]).toEqual([1, 0]);
  expect(await bank.questions()).toMatchObject([{ topic: "water", choices }]);
});

test("found is what was stored, unchanged, duplicate or listed, and a dry run shows the first questions", async () => {
  const bank = await makeBank(db, "One?{T}");
  const file = ["One?{T}", "Two?{F}", "Two?{F}", "A description.", "Bad?{~a ~b}"].join("\n\n");
  const report = await bank.import(file, { skipInvalid: "true", dryRun: "true" });
  expect(report).toMatchObject({
    found: 5,
    unchanged: 1,
    added: 1,
    duplicates: [{ line: 5 }],
    skipped: 2,
    problems: [{ line: 7 }, { line: 9 }],
  });
  expect(report.preview).toMatchObject([
    { id: "q1" },
    { id: "q2", choices: [{ correct: false }, { text: "False", correct: true }] },
  ]);
});

test("two exports that number their items alike do not overwrite each other", async () => {
  const item = (text) =>
    `<assessmentItem identifier="item1"><itemBody>${text}<extendedTextInteraction/></itemBody></assessmentItem>`;
  const bank = await makeBank(db, item("Describe the water cycle."));
  expect(await bank.import(item("Why do leaves fall?"), { filename: "2.xml" })).toMatchObject({ added: 1, updated: 0 });
  expect(await bank.import(item("Why do leaves fall?"), { filename: "2.xml" })).toMatchObject({ unchanged: 1 });
  expect(await bank.import(item("Describe the whole water cycle."))).toMatchObject({ added: 0, updated: 1 });
});

test("an author's id that comes with an unrelated question is warned of, and idPrefix keeps the two apart", async () => {
  const bank = await makeBank(db, "id,question,answer\n1,Capital of Peru?,Lima");
  const other = "id,question,answer\n1,Which gas do plants give off?,Oxygen";
  expect((await bank.import(other, { dryRun: "true" })).problems).toMatchObject([
    { severity: "warning", option: "idPrefix" },
  ]);
  expect(await bank.import(other, { idPrefix: "bio-" })).toMatchObject({ added: 1, problems: [] });
});

test("an image that comes under a name in use does not replace the bank's, and makes another question", async () => {
  const zip = (bytes) => zipOf({ "q.csv": "question,answer,image\nWhat is this?,A dot,image.png", "image.png": bytes });
  const bank = await makeBank(db, await zip(PIXEL));
  const other = await zip(Buffer.concat([PIXEL, Buffer.from("2")]));
  expect(await bank.import(other, { filename: "other.zip" })).toMatchObject({ added: 1, problems: [] });
  expect(await bank.import(other, { filename: "other.zip" })).toMatchObject({ unchanged: 1 });
  expect(PIXEL.equals((await bank.call(getImage, "image.png")).content)).toBe(true);
});

test("a file on disk is stored under the name that a question gives it", async () => {
  const bank = await makeBank(db, "question,answer,image\nOne?,x,a/1.png\nTwo?,y,b/1.png\nThree?,z,c/2.png");
  expect(["/home/b/1.png", "/tmp/2.png", "/tmp/1.png"].map(await bank.call(loadImageNamer))).toEqual([
    "b/1.png",
    "c/2.png",
    "1.png",
  ]);
});

test("an image's URL is kept as its name, and not fetched", async () => {
  let requests = 0;
  const server = createServer((_, response) => response.end(`${++requests}`)).listen(0, "127.0.0.1");
  await once(server, "listening");
  const url = `http://127.0.0.1:${server.address().port}/a.png`;
  const report = await (
    await makeBank(db)
  ).import(
    `<!DOCTYPE quiz SYSTEM "${url}"><quiz><question type="essay"><questiontext format="html"><text><![CDATA[<img src="${url}"> Why?]]></text></questiontext></question></quiz>`,
  );
  await once(server.close(), "close");
  expect([requests, report.problems]).toMatchObject([
    0,
    [{ code: "missing-image", message: expect.stringContaining(url) }],
  ]);
});

test("near-duplicates are listed on import and for the bank, until one of them is retired", async () => {
  const bank = await makeBank(db, example("science.csv"));
  const { nearDuplicates } = await bank.import(
    "// [id:new]\nInsulin is made by which organ?{=Pancreas ~Liver ~Heart}",
    { filename: "more.gift" },
  );
  expect(nearDuplicates).toMatchObject([{ id: "new", similarTo: "bio-03", score: expect.any(Number) }]);
  expect(await bank.call(listNearDuplicates, { limit: 10 })).toEqual({ data: nearDuplicates, nextCursor: null });
  await bank.revise("new", { retired: true });
  expect((await bank.call(listNearDuplicates, { limit: 10 })).data).toEqual([]);
});

test.each(BANK_FORMATS)("a bank's own export as %s changes nothing in it", async (format) => {
  const bank = await makeBank(db, example("all-types.json"));
  await bank.import(await zipOf({ "q.csv": "question,answer,image\nWhat is this?,A dot,dot.png", "dot.png": PIXEL }));
  const { content } = await bank.call(exportBank, { format, retired: true, images: false });
  expect(await bank.import(await buffer(content))).toMatchObject({ found: 9, unchanged: 9, problems: [] });
});
