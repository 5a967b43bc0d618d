import { addQuestion } from "../../src/banks/questions.js";
import { changeExam } from "../../src/editing/change-exam.js";
import { eraseCandidate } from "../../src/ledger/erase.js";
import { acceptanceSchema, acceptAnswer } from "../../src/marks/accept-answer.js";
import { dropQuestion } from "../../src/marks/drop.js";
import { markByHand } from "../../src/marks/hand-marks.js";
import { getMarkHistory } from "../../src/marks/history.js";
import { markAgain } from "../../src/marks/mark-again.js";
import { regradeQuestion } from "../../src/marks/regrade.js";
import { getResult, recordResponse } from "../../src/marks/responses.js";
import { getReview } from "../../src/marks/review.js";
import { getStatistics } from "../../src/marks/statistics.js";
import { listQuestionVersions } from "../../src/marks/versions.js";
import { makeBank, numberedCsv, refusalOf } from "../support/banks.js";
import { query, useDatabase } from "../support/database.js";
import { upTo } from "../support/random.js";

const { db, url } = useDatabase();

/** A star marks a right choice. */
const choices = (...texts) => texts.map((text) => ({ text: text.replace("*", ""), correct: text.startsWith("*") }));

/** A bank with the question x. `sit` gives x to one more candidate, beside a question that they leave out. */
async function bankWith(question, examFields = {}) {
  const bank = await makeBank(db, numberedCsv(12));
  await bank.call(addQuestion, { id: "x", ...question });
  await bank.exam("e", [{ pick: 1, ids: ["x"] }, { pick: 1 }], { shuffleQuestions: false, ...examFields });
  const codes = [];
  async function sit(...answers) {
    for (const answer of answers) {
      const [{ code }] = await bank.issue({ exam: "e", candidates: [`Seat ${codes.length + 1}`] });
      const offered = (await bank.present(code)).questions[0].choices;
      const toLetter = (text) => offered.find((choice) => choice.text === text)?.label ?? text;
      await bank.call(
        recordResponse,
        code,
        { answers: [Array.isArray(answer) ? answer.map(toLetter) : toLetter(answer), null] },
        "marker",
      );
      codes.push(code);
    }
  }
  const scores = () => Promise.all(codes.map(async (code) => (await bank.call(getResult, code)).score));
  const accept = (acceptance) => bank.call(acceptAnswer, "x", acceptanceSchema.parse(acceptance), "author");
  return { bank, codes, sit, scores, accept };
}

test("a key that follows a new wording changes no mark until the author regrades that version", async () => {
  const { bank, codes, sit, scores } = await bankWith({ text: "What is 12 × 3?", answers: [{ value: 36 }] });
  await sit("36", "48");
  await bank.revise("x", { text: "What is 12 × 4?" });
  const { regrade } = await bank.revise("x", { answers: [{ value: 48 }] });
  expect(regrade).toEqual({
    changed: 0,
    changes: [],
    notes: [expect.stringContaining("not applied to 2 earlier papers")],
  });
  expect(await scores()).toEqual([1, 0]);

  const [{ version, state }] = await bank.call(listQuestionVersions, "x");
  expect(state).toBe("earlier-key");
  const preview = await bank.call(regradeQuestion, "x", { versions: [version], dryRun: true }, "author");
  expect(preview.changes).toMatchObject([
    { candidate: "Seat 1", scoreBefore: 1, score: 0 },
    { candidate: "Seat 2", scoreBefore: 0, score: 1 },
  ]);
  expect(await scores()).toEqual([1, 0]);
  expect(await bank.call(regradeQuestion, "x", { versions: [version], reason: "It was read out." }, "author")).toEqual(
    preview,
  );
  expect(await scores()).toEqual([0, 1]);
  expect(await bank.call(getMarkHistory, codes[0])).toMatchObject([
    { by: "marker", score: 1 },
    { by: "author", score: 0, reason: expect.stringContaining("It was read out.") },
  ]);
  await bank.call(eraseCandidate, { candidate: "Seat 1" });
  expect(await bank.call(getMarkHistory, codes[0])).toEqual([]);
});

test("a choice that only looks like the new right choice earns nothing", async () => {
  const { bank, sit, scores } = await bankWith({
    text: "Sea water is",
    choices: choices("*Isotonic", "Hypotonic", "Pure"),
  });
  await sit("Isotonic", "Hypotonic");
  const { regrade } = await bank.revise("x", { choices: choices("Isotonic", "*Hypertonic", "Pure") }, { remark: true });
  expect(regrade.notes).toEqual([expect.stringContaining("does not fit 2 earlier papers")]);
  expect(await scores()).toEqual([1, 0]);
  const [{ version }] = await bank.call(listQuestionVersions, "x");
  expect((await refusalOf(bank.call(regradeQuestion, "x", { versions: [version] }, "author"))).message).toContain(
    "does not fit",
  );
});

test("a choice keeps its id through edits that do not mention it", async () => {
  const { bank, sit, scores } = await bankWith({ text: "Capital?", choices: choices("*Sydney", "Canbera", "Perth") });
  await sit("Sydney", "Canbera");
  await bank.revise("x", { choices: [{ text: "Canberra", id: "Canbera" }, ...choices("Perth", "*Sydney")] });
  await bank.revise("x", { choices: choices("Sydney", "Perth", "*Canberra") }, { remark: true });
  expect(await scores()).toEqual([0, 1]);
});

test("a new unit is a new wording", async () => {
  const { bank, sit, scores } = await bankWith({ text: "How long is it?", answers: [{ value: 2 }], unit: "m" });
  await sit("2");
  await bank.revise("x", { answers: [{ value: 200 }], unit: "cm" });
  expect(await scores()).toEqual([1]);
});

test("corrected matches and blanks reach the papers", async () => {
  const pairs = (...matches) => matches.map((match, position) => ({ prompt: ["Energy", "Power"][position], match }));
  const matching = await bankWith({ text: "Match.", pairs: pairs("wat", "joule"), distractors: ["ohm"] });
  await matching.sit(["joule", "wat"], ["wat", "joule"]);
  const [energy, power] = pairs("joule", "watt");
  await matching.bank.revise("x", { pairs: [{ ...power, matchId: "wat" }, energy] }, { remark: true });
  expect(await matching.scores()).toEqual([1, 0]);

  const blanks = (text) => [text, "west"].map((one) => ({ type: "short-answer", answers: [{ text: one }] }));
  const cloze = await bankWith({ text: "From [[1]] to [[2]].", blanks: blanks("north") });
  await cloze.sit(["east", "west"], ["north", "sunset"]);
  await cloze.bank.revise("x", { blanks: blanks("east") });
  await cloze.accept({ answer: "sunset", blank: 2 });
  expect(await cloze.scores()).toEqual([1, 0.5]);
});

test("a second drop leaves the papers of the first drop as they are", async () => {
  const { bank, sit, scores } = await bankWith({ text: "Q?", choices: choices("*a", "b") });
  await sit("b");
  await bank.call(dropQuestion, "x", { dropped: "credit" }, "author");
  await bank.revise("x", { retired: false });
  await sit("a");
  expect(await bank.call(dropQuestion, "x", { dropped: "remove" }, "author")).toMatchObject({ papers: 1, changed: 1 });
  expect(await scores()).toEqual([1, 0]);
  await bank.call(dropQuestion, "x", { dropped: null }, "author");
  expect(await scores()).toEqual([0, 1]);
});

test("changing an exam's scoring is a regrade, and a question's own rule overrides it", async () => {
  const { bank, codes, sit, scores } = await bankWith(
    { text: "Q?", choices: choices("*a", "b") },
    { scoring: { wrong: 0.25 } },
  );
  await sit("a", "b", null);
  expect(await scores()).toEqual([1, -0.25, 0]);
  const change = (scoring, options = {}) => bank.call(changeExam, "e", { scoring }, options, "author");
  expect((await change(null, { dryRun: true })).regrade.changes).toMatchObject([{ code: codes[1], score: 0 }]);
  expect((await bank.present(codes[1])).questions[0].scoring).toEqual({ wrong: 0.25 });
  await change({ wrong: 0.5 });
  await bank.revise("x", { scoring: { wrong: 0 } });
  expect((await bank.call(getMarkHistory, codes[1])).map(({ score }) => score)).toEqual([-0.25, -0.5, 0]);
});

test("the review lists each distinct answer that earned nothing, and accepting one gives it to everybody", async () => {
  const { bank, codes, sit, scores, accept } = await bankWith({ text: "What is 12 × 3?", answers: [{ value: 36 }] });
  await sit("500", "500", "500", "three dozen", "three dozen", "36", "7");
  await bank.call(markByHand, codes[6], "x", { points: 0.5, comment: "The method is right." }, "author");
  expect((await bank.call(getResult, codes[6])).questions[0].comment).toBe("The method is right.");
  const { data } = await bank.call(getReview, {});
  expect(data).toMatchObject([
    {
      id: "x",
      key: "36",
      answers: [
        { answer: "three dozen", count: 2, doubt: "unreadable" },
        { answer: "500", count: 3 },
      ],
    },
  ]);
  expect((await accept({ answer: "three dozen", version: data[0].version })).changed).toBe(2);
  await sit("three dozen");
  expect(await scores()).toEqual([0, 0, 0, 1, 1, 1, 0.5, 1]);
  expect((await bank.call(getReview, {})).counts).toEqual({ answers: 1, doubtful: 0 });

  await bank.revise("x", { text: "What is 12 × 4?", answers: [{ value: 48 }] });
  await sit("three dozen");
  expect((await scores()).slice(-2)).toEqual([1, 0]);
});

test("a mark from older marking code stays until the author marks again", async () => {
  const { bank, codes, sit, scores } = await bankWith({ text: "Capital?", answers: [{ text: "Paris" }] });
  await sit("Paris");
  const { id } = await bank.read();
  await query(url, "UPDATE responses SET shares = '[0, 0]' WHERE bank_id = $1", [id]);
  await query(url, "UPDATE mark_history SET score = 0 WHERE bank_id = $1", [id]);
  expect([await scores(), (await bank.call(getReview, {})).outdated]).toEqual([[0], 1]);
  expect((await bank.call(markAgain, {}, {}, "author")).changes).toMatchObject([
    { code: codes[0], scoreBefore: 0, score: 1 },
  ]);
  expect([await scores(), (await bank.call(getReview, {})).outdated]).toEqual([[1], 0]);
});

test("responses that arrive during a regrade all get the new key", async () => {
  const { bank } = await bankWith({ text: "Capital?", answers: [{ text: "Sydney" }] });
  const papers = await bank.issue({ exam: "e", count: 12 });
  const respond = ({ code }) => bank.call(recordResponse, code, { answers: ["Canberra", null] }, "marker");
  await Promise.all([
    ...papers.slice(0, 6).map(respond),
    bank.revise("x", { answers: [{ text: "Canberra" }] }),
    ...papers.slice(6).map(respond),
  ]);
  for (const { code } of papers) expect((await bank.call(getResult, code)).score).toBe(1);
});

test("a key is flagged if the strongest candidates agree on another choice, and not if only the weak do", async () => {
  const bank = await makeBank(db, numberedCsv(12));
  await bank.exam("e", [{ pick: 6, ids: upTo(6).map((n) => `q${n}`) }, { pick: 2 }]);
  for (const [seat, { code }] of (await bank.issue({ exam: "e", count: 12 })).entries()) {
    const isStrong = seat < 4;
    const wordFor = (id) => (id === "q0" ? (isStrong ? "other" : "right") : isStrong ? "right" : "wrong");
    const answers = (await bank.present(code)).questions.map(
      ({ id, choices }) => choices.find(({ text }) => text.startsWith(wordFor(id))).label,
    );
    await bank.call(recordResponse, code, { answers }, "marker");
  }
  const flagged = (await bank.call(getStatistics, {})).slice(0, 6).filter(({ probablyWrongKey }) => probablyWrongKey);
  expect(flagged).toMatchObject([{ id: "q0", probablyWrongKey: { answer: ["other 0"], agreeing: 4, strongest: 4 } }]);
});

test("accepted answers stay until the file's own key changes", async () => {
  const { bank, sit, scores, accept } = await bankWith({
    text: "Which gas do plants use?",
    answers: [{ text: "CO2" }],
  });
  const importRow = (text, key, options) => bank.import(`id,question,answer\nx,Which gas do ${text}?,${key}`, options);
  await importRow("plants use", "CO2");
  await sit("carbon dioxide", "air");
  await accept({ answer: "carbon dioxide" });
  await accept({ answer: "air", credit: 0.5 });
  const { updated, problems } = await importRow("green plnats use", "CO2");
  expect([updated, problems]).toMatchObject([1, [{ message: expect.stringContaining("keeps the answers") }]]);
  // The release stored only the first two hashes.
  await query(url, "UPDATE questions SET digest = left(digest, 25)");
  await importRow("green plants use", "CO2");
  await sit("carbon dioxide");
  expect(await scores()).toEqual([1, 0.5, 1]);
  await importRow("green plants use", "O2");
  expect((await scores())[2]).toBe(0);
});

test("each blank keeps its accepted answers while its own key is unchanged", async () => {
  const blanks = (...texts) => texts.map((text) => ({ type: "short-answer", answers: [{ text }] }));
  const row = (...texts) => ({ text: "Plants take in [[1]] and give out [[2]].", blanks: blanks(...texts) });
  const { bank, accept } = await bankWith(row("CO2", "N2"));
  const importRow = (fields) => bank.import(JSON.stringify([{ id: "x", ...fields }]), { filename: "b.json" });
  const keys = async () => (await bank.questions()).at(-1).blanks.map(({ answers }) => answers.map(({ text }) => text));
  await importRow(row("CO2", "N2"));
  await accept({ answer: "carbon dioxide", blank: 1 });
  await accept({ answer: "nitrogen", blank: 2 });
  await importRow(row("CO2", "O2"));
  expect(await keys()).toEqual([["CO2", "carbon dioxide"], ["O2"]]);
  await importRow({ ...row("CO2", "O2"), text: "Dry ice is solid [[1]]; rust needs [[2]]." });
  expect(await keys()).toEqual([["CO2"], ["O2"]]);
});

test("a changed row that lacks an accepted answer names that answer", async () => {
  const { bank, sit, scores, accept } = await bankWith({ text: "Gas?", answers: [{ text: "CO2" }] });
  await sit("carbon dioxide");
  await accept({ answer: "carbon dioxide" });
  const { problems } = await bank.import("id,question,answer,feedback\nx,Gas?,CO2,Plants use it.");
  expect(problems.map(({ message }) => message).join()).toContain('leaves out "carbon dioxide"');
  await accept({ answer: "carbon dioxide" });
  expect(await scores()).toEqual([1]);
});
