import { query } from "../support/database.js";
import { formsOn, textOf } from "../support/forms.js";
import { choicesOf, useMarkingPages } from "../support/marking-pages.js";

const { api, author, url, bankWith } = useMarkingPages();
const CAPITAL = { text: "Capitol of Australia?", choices: choicesOf("*Sydney", "Canberra", "Perth") };
const FIX = { text: "Capital of Australia?", "choices[0].correct": undefined, "choices[1].correct": "true" };
const QUESTION = "/questions/x";

test("a regrade shows whose scores would change, changes them once confirmed, and is in the paper's history", async () => {
  const bank = await bankWith(CAPITAL, "A", "B", "C");
  await bank.edit(FIX);
  expect(await bank.read(QUESTION)).toContain("An earlier answer key still marks 3 papers");
  const preview = await bank.send(QUESTION, "regrade");
  expect(textOf(preview)).toMatch(/2 scores would change.*Seat 1 1 of 2 0 of 2 −1 Seat 2 0 of 2 1 of 2 \+1 Reason/);
  expect(await bank.scores()).toEqual([1, 0, 0]);

  const confirm = () => bank.confirm(QUESTION, preview, "regrade", { reason: "<b>Wrong city</b>" });
  expect([(await confirm()).status, (await confirm()).status, await bank.scores()]).toEqual([303, 303, [0, 1, 0]]);
  expect(await bank.read(QUESTION)).not.toContain("still marks");
  expect(textOf(await author.get(`/questionnaires/${bank.codes[1]}`))).toMatch(
    /History of the score 0 of 2 .* 1 of 2 .*current key.*<b>Wrong city<\/b>.*admin/,
  );
});

test("a preview that a new response has outdated is shown again instead of being applied", async () => {
  const bank = await bankWith(CAPITAL, "A");
  const preview = await bank.edit({ ...FIX, remark: "true" });
  await bank.sit("B");
  const second = await bank.confirm(QUESTION, preview, "revise");
  expect(textOf(second)).toMatch(/changed after your last preview.*2 scores would change/);
  expect([await bank.scores(), (await bank.question()).text]).toEqual([[1, 0], CAPITAL.text]);
  await bank.confirm(QUESTION, second, "revise");
  expect([await bank.scores(), (await bank.question()).text]).toEqual([[0, 1], FIX.text]);
});

test("going back from a preview keeps what was typed, and stores nothing", async () => {
  const bank = await bankWith(CAPITAL, "A");
  const preview = await bank.edit({ ...FIX, remark: "true" });
  const [form] = formsOn(await bank.confirm(QUESTION, preview, "revise", { do: "back" }), "revise");
  expect([form.text, form["choices[0].correct"], form["choices[1].correct"]]).toEqual([FIX.text, undefined, "true"]);
  expect([await bank.scores(), (await bank.question()).text]).toEqual([[1], CAPITAL.text]);
});

test("a drop waits for its confirmation", async () => {
  const bank = await bankWith(CAPITAL, "A", "B");
  const preview = await bank.send(QUESTION, "drop", { dropped: "credit" });
  expect(textOf(preview)).toMatch(/1 score would change.*Seat 2/);
  expect([await bank.scores(), (await bank.question()).retired]).toEqual([[1, 0], false]);
  await bank.confirm(QUESTION, preview, "drop");
  expect([await bank.scores(), (await bank.question()).retired]).toEqual([[1, 1], true]);
});

test("only a change of an exam's scoring needs a preview", async () => {
  const bank = await bankWith(CAPITAL, "A", "B");
  expect((await bank.send("/exams/e", "change", { title: "Final" })).status).toBe(303);
  expect(textOf(await bank.send("/exams/e", "change", { "scoring.wrong": "25" }))).toMatch(/Negative marking must/);
  const preview = await bank.send("/exams/e", "change", { "scoring.wrong": "0,25" });
  expect([textOf(preview), await bank.scores()]).toEqual([expect.stringContaining("−0.25"), [1, 0]]);
  await bank.confirm("/exams/e", preview, "change");
  expect(await bank.scores()).toEqual([1, -0.25]);

  await bank.confirm("/exams/e", await bank.send("/exams/e", "change", { "scoring.wrong": "" }), "change");
  expect([await bank.scores(), (await api.get(`${bank.path}/exams/e`)).body.scoring]).toEqual([[1, 0], undefined]);
});

test("the scoring can be changed for an exam that no longer has enough questions", async () => {
  const bank = await bankWith(CAPITAL, "B");
  await api.patch(bank.path + QUESTION, { retired: true });
  await bank.confirm("/exams/e", await bank.send("/exams/e", "change", { "scoring.wrong": "1" }), "change");
  expect(await bank.scores()).toEqual([-1]);
});

test("a new exam takes its scoring from the form", async () => {
  const bank = await bankWith(CAPITAL);
  const scoring = { "scoring.wrong": "0.5", "scoring.multiple": "all-or-nothing" };
  const { to } = await bank.send("/exams/+new", "create", { title: "Strict", ...scoring });
  expect((await api.get(to)).body.scoring).toEqual({ wrong: 0.5, multiple: "all-or-nothing" });
});

test("outdated marks are offered for marking again, and stay until that is confirmed", async () => {
  const bank = await bankWith({ text: "Capital?", answers: [{ text: "Paris" }] }, "Paris");
  const ofBank = "bank_id = (SELECT id FROM banks WHERE slug = $1)";
  await query(url, `UPDATE responses SET shares = '[0, 0]' WHERE ${ofBank}`, [bank.path.split("/")[2]]);
  await query(url, `UPDATE mark_history SET score = 0 WHERE ${ofBank}`, [bank.path.split("/")[2]]);
  expect(await bank.read("/marks")).toContain("would mark 1 answer differently");
  const preview = await bank.send("/marks", "markAgain");
  expect(await bank.scores()).toEqual([0]);
  await bank.confirm("/marks", preview, "markAgain");
  expect([await bank.scores(), (await bank.read("/marks")).includes("differently")]).toEqual([[1], false]);
});

test("forms without the newer fields act at once, and keep what they have no field for", async () => {
  const bank = await bankWith({ ...CAPITAL, scoring: { wrong: 0.5 } }, "A", "B");
  const [{ seen }] = formsOn(await author.get(bank.path + QUESTION), "revise");
  const choices = { "choices[0].text": "Sydney", "choices[1].text": "Canberra", "choices[1].correct": "true" };
  await author.post(bank.path + QUESTION, { form: "revise", seen, text: FIX.text, ...choices, remark: "true" });
  expect(await bank.scores()).toEqual([-0.5, 1]);
  await author.post(bank.path + QUESTION, { form: "drop", dropped: "credit" });
  expect(await bank.scores()).toEqual([1, 1]);

  await api.patch(`${bank.path}/exams/e`, { scoring: { wrong: 0.25 } });
  const newerFields = { preview: undefined, "scoring.wrong": undefined, "scoring.multiple": undefined };
  await bank.send("/exams/e", "change", { title: "Renamed", ...newerFields });
  expect((await api.get(`${bank.path}/exams/e`)).body).toMatchObject({ title: "Renamed", scoring: { wrong: 0.25 } });
});
