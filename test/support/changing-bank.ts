// A small bank with two exams, and random changes that are made both to it and to the brute-force model.
import { addQuestion } from "../../src/banks/questions.js";
import { examChangeSchema, storeExamChange } from "../../src/exams/change-exam.js";
import { voidQuestionnaire } from "../../src/ledger/questionnaire.js";
import { makeBank } from "./banks.js";
import { analyse, keyOf, timesOn } from "./brute-force-exam.js";
import { seeded, shuffle, upTo } from "./random.js";
import { bankOf } from "./rules.js";

const MAX_SETS = 700;
const RULES = "maxOverlap balance totalDifficulty totalPoints retakes neverTogether alwaysTogether".split(" ");
const SHORTCUTS = ["equalDifficulty", "equalPoints", "nearDuplicatesApart"];

/** The result of a call, or its error if the product refused it. */
export const attempt = (call) =>
  call.catch((error) => (error.name === "QuizmintError" ? { error } : Promise.reject(error)));

export async function makeWorld(db, seed) {
  const random = seeded(seed);
  const between = (low, high) => low + (random() % (high - low + 1));
  const oneOf = (items) => items[random() % items.length];
  const some = (items, count) => shuffle(items, random).slice(0, count);
  // One bank in three has equal topics and a low limit, as an exam needs to get a design.
  const suitsDesign = seed % 3 === 0;
  const sizes = suitsDesign
    ? oneOf([
        [4, 4, 4],
        [5, 5, 5],
        [4, 4, 4, 4],
        [4, 5, 4],
        [5, 5, 5, 1],
      ])
    : upTo(between(2, 3)).map(() => between(1, 5));
  const topics = sizes.map((_, n) => `t${n}`);
  const newQuestion = (n, topic) => ({ id: `q${n}`, topic, difficulty: between(1, 3), points: between(1, 2) });
  const questions = sizes.flatMap((size, n) => Array(size).fill(topics[n])).map((topic, n) => newQuestion(n, topic));
  const columns = ["topic", "difficulty", "points"].map((field) => [field, (n) => questions[n][field]]);
  const bank = await makeBank(db, bankOf(questions.length, Object.fromEntries(columns)));

  const onePerTopic = topics.map((topic) => ({ pick: 1, topic }));
  const drawSections = () =>
    oneOf([
      onePerTopic,
      [{ pick: 1, per: "topic" }],
      [{ pick: between(1, Math.min(suitsDesign ? 2 : 4, questions.length)) }],
      topics.slice(0, 2).map((topic, n) => ({ pick: between(1, Math.min(2, sizes[n])), topic })),
      [{ pick: 1, ids: ["q0"] }, { pick: Math.min(2, questions.length - 1) }],
    ]);
  const exams = [
    seed % 3 === 2
      ? { slug: "a", sections: drawSections(), rules: {} }
      : { slug: "a", sections: onePerTopic, rules: { maxOverlap: suitsDesign ? 1 : topics.length - 2 } },
    { slug: "b", sections: drawSections(), rules: {} },
  ];
  for (const { slug, sections, rules } of exams) await bank.exam(slug, sections, rules);
  const log = [{ sizes, exams: structuredClone(exams) }];
  return { bank, questions, ledger: [], exams, topics, log, random, between, oneOf, some, newQuestion, suitsDesign };
}

export const pickExam = ({ exams, between }) => exams[between(0, 3) === 0 ? 1 : 0];

const isSmall = (world, questions) =>
  world.exams.every((exam) => analyse({ questions, ledger: [] }, { ...exam, rules: {} }).sets.length <= MAX_SETS);

async function add(world) {
  for (const topic of world.some(world.topics, world.between(1, 3))) {
    const question = world.newQuestion(world.questions.length, topic);
    if (!isSmall(world, [...world.questions, question])) return;
    world.log.push({ add: { ...question } });
    await world.bank.call(addQuestion, { ...question, type: "essay", text: `Explain ${question.id}.` });
    world.questions.push(question);
  }
}

async function edit(world, question, fields) {
  const edited = world.questions.map((other) => (other === question ? { ...question, ...fields } : other));
  if (!question || !isSmall(world, edited)) return;
  world.log.push({ edit: question.id, ...fields });
  await world.bank.revise(question.id, fields);
  Object.assign(question, fields);
}

const retire = (world) => edit(world, world.oneOf(world.questions), { retired: true });
const restore = (world) =>
  edit(world, world.oneOf(world.questions.filter(({ retired }) => retired)), { retired: false });
const move = (world) => edit(world, world.oneOf(world.questions), { topic: world.oneOf(world.topics) });
const revalue = (world) =>
  edit(world, world.oneOf(world.questions), { difficulty: world.between(1, 3), points: world.between(1, 2) });

/** Retires the used questions of a pool first, until its section must pick all that are left. */
async function shrinkPool(world) {
  const { pools, papers } = analyse(world, world.exams[0]);
  const { ids, pick } = world.oneOf(pools);
  for (const id of ids.toSorted((a, b) => timesOn(papers, a) - timesOn(papers, b)).slice(pick))
    await edit(
      world,
      world.questions.find((question) => question.id === id),
      { retired: true },
    );
}

async function register(world) {
  const { bank, ledger, questions, between, oneOf, some } = world;
  const exam = pickExam(world);
  const state = analyse(world, exam);
  const anyIds = some(questions, between(1, 4)).map(({ id }) => id);
  const ids = (between(0, 2) > 0 && oneOf(state.sets)) || anyIds;
  const fields = { exam: oneOf([exam.slug, exam.slug, undefined]), candidate: oneOf(["ann", "bo", undefined]) };
  world.log.push({ register: ids, ...fields });
  const { error, code } = await attempt(bank.register(ids, fields));
  const overlaps = fields.exam && state.papers.some((paper) => state.overlap(ids, paper.ids) > state.limit);
  if (ledger.some((paper) => keyOf(paper.ids) === keyOf(ids))) expect(error?.code).toBe("already-issued");
  else if (state.isShort) expect([undefined, "rules-unmet"]).toContain(error?.code);
  else expect(error?.code).toBe(overlaps ? "rules-unmet" : undefined);
  if (!error) ledger.push({ ids, code, ...fields, registered: true });
}

async function voidPaper({ bank, ledger, log, oneOf }) {
  const paper = oneOf(ledger.filter(({ isVoid }) => !isVoid));
  if (!paper) return;
  log.push({ void: paper.ids });
  await bank.call(voidQuestionnaire, paper.code, {}, "test");
  paper.isVoid = true;
}

function drawRule(world, name, { pools }) {
  const { between, oneOf, some, questions } = world;
  const size = pools.reduce((sum, { pick }) => sum + pick, 0);
  const bandFrom = (min) => ({ min, max: min + between(0, 2) });
  const allIds = questions.map(({ id }) => id);
  const { ids } = oneOf(pools);
  if (name === "maxOverlap") return between(0, size);
  if (name === "totalDifficulty") return bandFrom(2 * size - between(0, 2));
  if (name === "totalPoints") return bandFrom(size + between(0, size >> 1));
  if (name === "retakes") return oneOf(["fresh", "fresh", "same"]);
  if (name === "neverTogether") return upTo(between(1, 2)).map(() => some(allIds, between(2, 3)));
  if (name === "alwaysTogether") return [some(ids.length > 1 ? ids : allIds, 2)];
  return true;
}

async function changeRule(world) {
  const { bank, between, oneOf } = world;
  const exam = pickExam(world);
  const state = analyse(world, exam);
  const isClearing = Object.keys(exam.rules).length > 0 && between(0, 2) === 0;
  const name = oneOf(
    isClearing ? Object.keys(exam.rules) : ["maxOverlap", "maxOverlap", ...RULES, ...RULES, ...SHORTCUTS],
  );
  const change = { [name]: isClearing ? null : drawRule(world, name, state) };
  world.log.push({ change: exam.slug, ...change });
  const saved = await attempt(bank.call(storeExamChange, exam.slug, examChangeSchema.parse(change)));
  if (name === "maxOverlap" && !isClearing && change.maxOverlap < state.limit && !state.isUnfit) {
    const isBroken = state.papers.some((a, place) =>
      state.papers.slice(0, place).some((b) => state.overlap(a.ids, b.ids) > change.maxOverlap),
    );
    if (isBroken) expect(saved.error?.code).toBe("rules-unmet");
    else expect(saved.error?.details.rule).not.toBe("maxOverlap");
  }
  if (saved.error) return expect(["rules-unmet", "too-few-questions"]).toContain(saved.error.code);
  exam.rules = Object.fromEntries(RULES.flatMap((rule) => (saved[rule] === undefined ? [] : [[rule, saved[rule]]])));
  if (RULES.includes(name)) expect(exam.rules[name]).toEqual(change[name] ?? undefined);
}

/** Clears the first exam's limit. The exam gets another rule, so that its papers still come from the search. */
async function clearLimit({ bank, exams: [exam], log }) {
  log.push({ change: exam.slug, maxOverlap: null, retakes: "fresh" });
  await bank.call(storeExamChange, exam.slug, { maxOverlap: null, retakes: "fresh" });
  exam.rules = { retakes: "fresh" };
}

/** The first change of a history goes by turns, because these matter most while an exam has few papers. */
export const firstChange = (seed) => [add, shrinkPool, changeRule, clearLimit, shrinkPool, register][seed % 6];

const BANK_CHANGES = [add, add, retire, retire, shrinkPool, restore, restore, restore, move, revalue];
export const CHANGES = [...BANK_CHANGES, register, voidPaper, ...Array(6).fill(changeRule)];
