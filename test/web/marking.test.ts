import { formsOn, submit, textOf } from "../support/forms.js";
import { choicesOf, useMarkingPages } from "../support/marking-pages.js";

const { api, author, bankWith } = useMarkingPages();

test("the review lists near misses first, and one click accepts an answer for everybody who gave it", async () => {
  const answers = ["<i>golgi</i>", "<i>Golgi</i>", "<i>golgi</i>", "chloroplst", "Chloroplst", "chloroplast"];
  const bank = await bankWith({ text: "Which organelle?", answers: [{ text: "chloroplast" }] }, ...answers);
  expect(await bank.read("/marks")).toContain("Look at 2 typed answers (1 doubtful)");
  expect(await bank.read("/marks/review")).toMatch(
    /chloroplst Close to the key 2 candidates.*<i>golgi<\/i> 3 candidates/,
  );
  await bank.send("/marks/review", "accept");
  expect(await bank.scores()).toEqual([0, 0, 0, 1, 1, 1]);
  expect(await bank.read("/marks/review")).toMatch(/Accepted "chloroplst"\. 2 scores changed.*1 answer to look at/);
});

test("accepting an answer to an earlier version's blank leaves the question's new key alone", async () => {
  const blanks = (value) => [
    { type: "short-answer", answers: [{ text: "is" }] },
    { type: "numerical", answers: [{ value }] },
  ];
  const bank = await bankWith({ text: "12 × 3 [[1]] [[2]]", blanks: blanks(36) }, ["is", "three dozen"]);
  await api.patch(`${bank.path}/questions/x`, { text: "12 × 4 [[1]] [[2]]", blanks: blanks(48) });
  expect(await bank.read("/marks/review")).toMatch(/key of blank 2 is 36 .*three dozen Could not be read as a number/);
  await bank.send("/marks/review", "accept");
  await bank.sit(["is", "three dozen"]);
  expect(await bank.scores()).toEqual([1, 0.5]);
});

test("a sheet in which every answer is the key is marked only if the author says that it is real", async () => {
  const bank = await bankWith({ text: "Pick.", choices: choicesOf("*a", "b") });
  const papers = (await api.post(`${bank.path}/questionnaires`, { size: 2, candidates: ["Seat 1", "Seat 2"] })).body
    .data;
  const rows = [];
  for (const { code, candidate } of papers) {
    const { questions } = (await api.get(`/questionnaires/${code}?answers=true`)).body;
    rows.push(`${code},${candidate},${questions.map(({ correct }) => correct).join()}`);
  }
  const file = new File([`code,candidate,Q1,Q2\n${rows.join("\n")}`], "responses.csv");
  expect(await bank.read("/marks")).not.toContain("These are real responses");
  const refusal = await bank.send("/marks", "upload", { file });
  expect([textOf(refusal), refusal.html]).toEqual([
    expect.stringContaining('tick "These are real responses"'),
    expect.stringContaining('name="allCorrect"'),
  ]);
  await bank.confirm("/marks", refusal, "upload", { file, allCorrect: "true" });
  expect(await bank.read("/marks")).toContain("Marked 2 responses");
});

test("an essay is marked beside its rubric, and keeps its comment", async () => {
  const bank = await bankWith({ type: "essay", text: "Why?", points: 4, rubric: "Names two causes." }, "Because.");
  expect(await bank.read("/marks/essays")).toMatch(/Marking guide: Names two causes\. Because\./);
  await bank.send("/marks/essays", "mark", { points: "3", comment: "One cause is missing." });
  const path = `/questionnaires/${bank.codes[0]}`;
  await author.post(path, { form: "mark", about: `${bank.codes[0]} x`, points: "2" });
  const page = await author.get(path);
  expect(textOf(page)).toContain("Names two causes.");
  expect(formsOn(page, "mark")[0]).toMatchObject({ points: "2", comment: "One cause is missing." });
  await submit(author, path, page, "mark", { points: "", comment: "" });
  expect(await bank.read("/marks")).toContain("Mark 1 essay");
});

test("a key that the strongest candidates disagree with is flagged until it is corrected", async () => {
  const bank = await bankWith({ text: "Capital?", choices: choicesOf("*Sydney", "Canberra") }, "B", "B", "B");
  expect(await bank.read("/marks")).toMatch(
    /probably wrong: Capital\? Of the 3 strongest candidates, 3 answered "Canberra"/,
  );
  await bank.edit({ "choices[0].correct": undefined, "choices[1].correct": "true" });
  expect(await bank.read("/marks")).not.toContain("probably wrong");
});
