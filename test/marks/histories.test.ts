// Random histories of edits, regrades, drops and responses, against a model that keeps a key on each paper.
import { addQuestion } from "../../src/banks/questions.js";
import { changeExam } from "../../src/editing/change-exam.js";
import { dropQuestion } from "../../src/marks/drop.js";
import { markPapers } from "../support/marks.js";
import { markByHand } from "../../src/marks/hand-marks.js";
import { getMarkHistory } from "../../src/marks/history.js";
import { regradeQuestion } from "../../src/marks/regrade.js";
import { recordResponse, withdrawResponse } from "../../src/marks/responses.js";
import { makeBank, numberedCsv, refusalOf } from "../support/banks.js";
import { useDatabase } from "../support/database.js";
import { fc } from "../support/random.js";

const { db } = useDatabase();

/** In the model a choice is an object, so its identity needs no id. Every text looks much like every other. */
async function createWorld() {
  const bank = await makeBank(db, numberedCsv(40));
  let texts = 0;
  const newText = () =>
    `Hypotonic solution ${"abcdefghijklmnopqrstuvwxyz"[texts % 26].repeat(1 + Math.floor(texts++ / 26))}`;
  const newChoice = (text = newText()) => ({ text, firstText: text });
  const choices = [newChoice(), newChoice(), newChoice()];
  const question = { text: "Which solution is number 0?", choices, right: choices[0], retired: false, version: 0 };
  const fields = () => ({
    text: question.text,
    choices: question.choices.map((choice) => ({
      id: choice.firstText,
      text: choice.text,
      correct: choice === question.right,
    })),
  });
  await bank.call(addQuestion, { id: "x", ...fields() });
  question.version = (await bank.read()).version;
  await bank.exam("e", [{ pick: 1, ids: ["x"] }, { pick: 1 }], { shuffleQuestions: false });
  const wording = () => [question.text, ...question.choices.map(({ text }) => text).sort()].join();
  const papers = [];
  let penalty = 0;

  async function edit(change, keepsMarks) {
    const [before, rightBefore] = [JSON.stringify(fields()), question.right];
    change();
    await bank.revise("x", fields(), keepsMarks && rightBefore !== question.right ? { remark: false } : {});
    if (before !== JSON.stringify(fields())) question.version = (await bank.read()).version;
    if (rightBefore === question.right) return;
    for (const paper of papers.filter(
      ({ letters, right }) => letters.has(question.right) && right !== question.right,
    )) {
      if (keepsMarks) paper.isKept = true;
      else if (paper.wording === wording() && (!paper.isKept || paper.right === rightBefore))
        Object.assign(paper, { right: question.right, isKept: false });
    }
  }
  async function setRetired(retired, change) {
    await change();
    if (retired !== question.retired) Object.assign(question, { retired, version: (await bank.read()).version });
  }
  const pick = (items, n) => items[n % items.length];
  async function respond(paper, n) {
    const picked = pick([...paper.letters.keys(), null], n);
    await bank.call(
      recordResponse,
      paper.code,
      { answers: [paper.letters.get(picked) ?? null, null], replace: true },
      "test",
    );
    Object.assign(paper, { picked, byHand: picked === paper.picked ? paper.byHand : undefined });
  }

  const steps = {
    async sit(n) {
      if (question.retired) return;
      const [{ code }] = await bank.issue({ exam: "e" });
      const shown = (await bank.present(code, false)).questions[0].choices;
      const letters = new Map(
        question.choices.map((choice) => [choice, shown.find(({ text }) => text === choice.text).label]),
      );
      papers.push({ code, letters, wording: wording(), right: question.right, version: question.version });
      await respond(papers.at(-1), n);
    },
    respond: (n, m) => respond(pick(papers, m), n),
    async withdraw(n) {
      await bank.call(withdrawResponse, pick(papers, n).code, "test");
      Object.assign(pick(papers, n), { picked: undefined, byHand: undefined });
    },
    async markByHand(n, m) {
      const paper = pick(papers, n);
      if (paper.picked === undefined) return;
      paper.byHand = pick([0.5, undefined], m);
      await bank.call(markByHand, paper.code, "x", { points: paper.byHand ?? null }, "test");
    },
    changeKey: (n, m) => edit(() => (question.right = pick(question.choices, n)), m % 4 === 0),
    reword: (n) => edit(() => (question.text = `Which solution is number ${n % 2}?`)),
    rewordAndChangeKey: (n, m) =>
      edit(() =>
        Object.assign(question, { text: `Which solution is number ${n % 2}?`, right: pick(question.choices, m) }),
      ),
    reorder: () => edit(() => question.choices.push(question.choices.shift())),
    respell: (n) => edit(() => (pick(question.choices, n).text = newText())),
    replaceChoice: (n, m) =>
      edit(() => {
        const [gone] = question.choices.splice(n % 3, 1, newChoice());
        if (gone === question.right || m % 2) question.right = question.choices[n % 3];
      }),
    async regrade(n, m) {
      const { version, letters } = pick(papers, n);
      const dryRun = m % 4 === 0;
      const request = bank.call(regradeQuestion, "x", { versions: [version], dryRun }, "test");
      if (!letters.has(question.right)) return expect((await refusalOf(request)).code).toBe("invalid-request");
      await request;
      for (const paper of papers)
        if (!dryRun && paper.version === version && paper.right !== question.right)
          Object.assign(paper, { right: question.right, isKept: false });
    },
    async drop(n) {
      const dropped = pick(["remove", "credit", null], n);
      await setRetired(question.retired || dropped !== null, () => bank.call(dropQuestion, "x", { dropped }, "test"));
      for (const paper of papers)
        if (!dropped || !paper.isDropFinal) Object.assign(paper, { dropped, isDropFinal: false });
    },
    async restore() {
      await setRetired(false, () => bank.revise("x", { retired: false }));
      for (const paper of papers) paper.isDropFinal = Boolean(paper.dropped);
    },
    async changeScoring(n) {
      penalty = pick([0, 0.25, 1], n);
      await bank.call(changeExam, "e", { scoring: { wrong: penalty } }, {}, "test");
    },
  };

  function expectedTotal({ picked, right, dropped, byHand }) {
    if (picked === undefined) return [null, null];
    if (dropped) return dropped === "credit" ? [1, 2] : [0, 1];
    return [byHand ?? (picked === right ? 1 : picked ? 0 - penalty : 0), 2];
  }
  return { bank, papers, steps, expectedTotal };
}

const STEPS = [
  ...["sit", "sit", "sit", "respond", "withdraw", "markByHand", "changeKey", "changeKey", "changeKey", "reword"],
  ...[
    "rewordAndChangeKey",
    "reorder",
    "respell",
    "replaceChoice",
    "regrade",
    "regrade",
    "drop",
    "restore",
    "restore",
    "changeScoring",
  ],
];
const anyStep = fc.tuple(fc.constantFrom(...STEPS), fc.nat(59), fc.nat(59));

test("after any history, each score is the model's, and changes only with an entry in its history", async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(fc.noBias(anyStep), { minLength: 25, maxLength: 35 }), async (history) => {
      const { bank, papers, steps, expectedTotal } = await createWorld();
      for (const [step, n, m] of [["sit", 0], ["sit", 1], ...history]) {
        await steps[step](n, m);
        const totals = (await bank.call(markPapers, {})).map(({ result }) => [
          result?.score ?? null,
          result?.maxScore ?? null,
        ]);
        expect([step, totals]).toEqual([step, papers.map(expectedTotal)]);
        const current = await bank.read();
        for (const [position, paper] of papers.entries()) {
          const entries = await getMarkHistory(db, current, paper.code);
          expect([entries.at(-1).score, entries.at(-1).maxScore]).toEqual(totals[position]);
          expect(entries.slice(0, paper.entries?.length ?? 0)).toEqual(paper.entries ?? []);
          paper.entries = entries;
        }
      }
    }),
    { numRuns: Number(process.env.HISTORY_RUNS ?? 12), endOnFailure: true },
  );
});
