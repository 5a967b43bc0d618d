// Random histories of small banks, checked against brute force after every step. To try other histories:
// FIRST_SEED=1000 SEEDS=500 npm test -- test/issuing/changes
import { inTransaction, withSavepoint } from "../../src/db/transaction.js";
import { reportCapacity } from "../../src/exams/capacity.js";
import { planExam } from "../../src/exams/plan.js";
import { reportOnExam } from "../../src/exams/report.js";
import { issue } from "../../src/issuing/issue.js";
import { analyse, isFreshest, keyOf, mostPapers, sharedBy, spreadOf, timesOn } from "../support/brute-force-exam.js";
import { attempt, CHANGES, firstChange, makeWorld, pickExam } from "../support/changing-bank.js";
import { useDatabase } from "../support/database.js";
import { seeded, upTo } from "../support/random.js";

const { db } = useDatabase();
const SEEDS = upTo(Number(process.env.SEEDS ?? 12)).map((n) => n + Number(process.env.FIRST_SEED ?? 0));
const STEPS = 24;

const targetOf = ({ slug, sections }) => (slug ? { exam: slug } : { size: sections[0].pick });

/** Checks a stated number of remaining papers: an exact figure is exact, and a bound is a bound. */
function checkRemaining({ remaining, upperBound }, { most, isExact }) {
  if (upperBound || !isExact) expect(Number(remaining)).toBeGreaterThanOrEqual(most);
  else expect(Number(remaining)).toBe(most);
}

async function checkCapacity(world, exam) {
  const state = analyse(world, exam);
  const capacity = await world.bank.call(reportCapacity, targetOf(exam));
  const { sets, unused } = state;
  expect(capacity).toMatchObject({ total: String(sets.length), issued: String(sets.length - unused.length) });
  if (state.isUnfit) expect(capacity).toMatchObject({ remaining: "0", reason: expect.any(String) });
  else checkRemaining(capacity, mostPapers(state));
}

async function checkReport(world, exam) {
  const { papers, overlap, isShort } = analyse(world, exam);
  const report = await world.bank.call(reportOnExam, exam.slug);
  const counts = new Map(report.use.map(({ id, count }) => [id, count]));
  expect(report.issued).toBe(papers.length);
  expect(world.questions.map(({ id }) => counts.get(id) ?? 0)).toEqual(
    world.questions.map(({ id }) => timesOn(papers, id)),
  );
  const overlaps = papers.flatMap((a, place) => papers.slice(0, place).map((b) => overlap(a.ids, b.ids)));
  if (!isShort) expect(report.overlap.max).toBe(overlaps.reduce((a, b) => Math.max(a, b), 0));
}

async function checkPlan(world, exam) {
  const state = analyse(world, exam);
  if (state.isUnfit) return;
  const { atMost } = await world.bank.call(planExam, exam.slug, { timeLimit: 1 });
  expect(Number(atMost)).toBeGreaterThanOrEqual(state.papers.length + mostPapers(state).most);
}

/** Checks the new papers of one request against every rule, and adds them to the model. */
function checkPapers(world, exam, state, { issued, notes }) {
  const allowed = new Set(state.allowed.map(keyOf));
  const papers = [...state.papers];
  for (const { questionIds: ids, code, candidate } of issued) {
    expect({ ids, isAllowed: allowed.delete(keyOf(ids)) }).toEqual({ ids, isAllowed: true });
    expect(papers.filter((paper) => state.overlap(ids, paper.ids) > state.limit)).toEqual([]);
    for (const list of state.always) if (ids.includes(list[0])) expect(`,${ids},`).toContain(`,${list},`);
    const seen = papers.filter((paper) => candidate !== null && paper.candidate === candidate);
    if (exam.rules.retakes === "fresh") expect(isFreshest(state, seen, ids)).toBe(true);
    papers.push({ ids, code, candidate, exam: exam.slug });
    world.ledger.push(papers.at(-1));
  }
  if (!exam.rules.balance || issued.length === 0) return;
  const spread = spreadOf(state, papers);
  const unevenNotes = notes.filter((note) => note.includes("more often"));
  expect(unevenNotes).toEqual(spread > 1 ? [expect.stringContaining(`differ by ${spread}.`)] : []);
}

async function issuePapers(world) {
  const { bank, between, oneOf, suitsDesign } = world;
  const exam = between(0, 5) === 0 ? { sections: [{ pick: between(1, 3) }], rules: {} } : pickExam(world);
  const state = analyse(world, exam);
  const room = mostPapers(state);
  // Some requests ask for exactly what is left, or for one more.
  const isAtEdge = between(0, suitsDesign ? 9 : 3) === 0 && room.most < 40;
  const count = isAtEdge ? Math.max(1, room.most + between(0, 1)) : between(1, 2);
  const candidates = !isAtEdge && between(0, 1) ? upTo(count).map(() => oneOf(["ann", "bo", "cy"])) : undefined;
  const order = { ...targetOf(exam), ...(candidates ? { candidates } : { count }), timeLimit: 0.1 };
  world.log.push({ issue: order });
  const request = (timeLimit) =>
    attempt(bank.issueInFull({ ...order, timeLimit }, { random: seeded(world.log.length) }));

  const papersOf = (name) => state.papers.filter(({ candidate }) => candidate === name);
  const currentOf = (name) => papersOf(name).findLast(({ isVoid }) => !isVoid);
  const keepsPapers = exam.rules.retakes === "same" && candidates;
  const wanted = keepsPapers ? new Set(candidates.filter((name) => !currentOf(name))).size : count;
  const needsFresh = exam.rules.retakes === "fresh" && candidates;
  const mustSucceed = needsFresh
    ? count === 1 &&
      state.always.length === 0 &&
      state.allowed.some((ids) => isFreshest(state, papersOf(candidates[0]), ids))
    : wanted <= room.most && (room.isExact || wanted <= 2);
  let result = await request(0.1);
  // A busy machine may have used up the short time limit.
  if (result.error?.code === "rules-unmet" && mustSucceed && !state.isUnfit) result = await request(5);

  const { error } = result;
  if (state.isUnfit && wanted > 0) return expect(error?.code).toBe(state.isShort ? "too-few-questions" : "rules-unmet");
  if (error) {
    expect({ error: error.message, mustSucceed }).toMatchObject({ mustSucceed: false });
    if (error.code !== "exhausted") return expect(error.code).toBe("rules-unmet");
    expect(Number(error.details.remaining)).toBeLessThan(wanted);
    return checkRemaining(error.details, room);
  }
  expect([result.issued.length, result.reply.data.length]).toEqual([wanted, count]);
  for (const { candidate, code } of keepsPapers ? result.reply.data : [])
    expect(code).toBe((currentOf(candidate) ?? result.issued.find((paper) => paper.candidate === candidate)).code);
  checkPapers(world, exam, state, result);
}

/** Draws the exam's next paper again and again, each time rolled back, until `isEnough` or for 400 times. */
async function sampleNextPapers(world, exam, isEnough) {
  const [bank, random, drawn] = [await world.bank.read(), seeded(world.log.length), []];
  await inTransaction(db, async (tx) => {
    const draw = () => issue(tx, bank, { exam: exam.slug, count: 1 }, { actor: "test", random });
    while (!isEnough(drawn) && drawn.length < 400)
      drawn.push((await withSavepoint(tx, draw, () => false)).issued[0].questionIds);
  });
  return drawn;
}

/** Each question that the exam has not used can be on its next paper, and that paper need not resemble an earlier one. */
async function checkDraws(world, exam) {
  const state = analyse(world, exam);
  const { allowed, papers, isUnfit, limit } = state;
  if (isUnfit || allowed.length === 0 || exam.rules.balance) return;
  const awaited = [...new Set(allowed.flat())].filter((id) => timesOn(papers, id) === 0);
  const missing = (drawn) => awaited.filter((id) => !drawn.some((ids) => ids.includes(id)));
  const isNearCopy = (ids) => papers.some((paper) => sharedBy(ids, paper.ids).length >= ids.length - 1);
  const drawn = await sampleNextPapers(world, exam, (sofar) => sofar.length >= 10 && missing(sofar).length === 0);
  world.log.push({ draw: exam.slug });
  expect(missing(drawn)).toEqual([]);
  if (limit !== Infinity || allowed.length < state.unused.length) return;
  const chance = state.sets.filter(isNearCopy).length / state.sets.length;
  if (chance < 0.3) expect(drawn.filter(isNearCopy).length).toBeLessThan(drawn.length);
}

test.each(SEEDS)("brute force agrees with history %i", async (seed) => {
  const world = await makeWorld(db, seed);
  try {
    for (const step of upTo(STEPS)) {
      const change = step === 1 ? firstChange(seed) : world.oneOf(CHANGES);
      await (step % 3 === 0 ? issuePapers : change)(world);
      for (const exam of world.exams.slice(0, step % 3 === 0 ? 2 : 1)) await checkCapacity(world, exam);
      if (step % 15 === 1) await checkDraws(world, world.exams[0]);
    }
    for (const exam of world.exams) for (const check of [checkReport, checkPlan]) await check(world, exam);
  } catch (error) {
    throw new Error(`${error.message}\nAfter:\n${world.log.map((entry) => JSON.stringify(entry)).join("\n")}`, {
      cause: error,
    });
  }
});
