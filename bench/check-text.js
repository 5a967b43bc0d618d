// Checks papers by their text: npm run bench -- check-text --bank FILE [--bank FILE …] [--papers N] [--long]
// Each bank issues 1,000 papers, and N of them are checked whole; the other rows use fewer. All the banks are searched each time.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { monitorEventLoopDelay } from "node:perf_hooks";
import { buffer } from "node:stream/consumers";
import { getBank, slugOfFile } from "../dist/banks/banks.js";
import { importOptionsSchema } from "../dist/banks/import/options.js";
import { readAllQuestions, toBankQuestion } from "../dist/banks/revisions.js";
import { importIntoSlug } from "../dist/editing/import-file.js";
import { issue } from "../dist/issuing/issue.js";
import { checkQuestions } from "../dist/ledger/check.js";
import { loadPapersByCode } from "../dist/ledger/papers.js";
import { selectPapers } from "../dist/ledger/select-papers.js";
import { checkText } from "../dist/ledger/text/check-text.js";
import { readDocument } from "../dist/ledger/text/read-document.js";
import { exportPapers, paperOptionsSchema } from "../dist/printing/export.js";
import { choiceLists } from "../dist/questions/choice-order.js";
import { presentQuestion } from "../dist/questions/present.js";
import { diceCoefficient } from "../dist/questions/similarity.js";
import { toPlainTextQuestion } from "../dist/questions/texts.js";
import { readSettings } from "../dist/settings.js";
import { makeBank, withScratchDatabase } from "./database.js";
import { duration, median, report, timed, times } from "./measure.js";
import { createTypist } from "./typist.js";

const [ISSUED, SIZE] = [1000, 20];
const ACTOR = { actor: "bench" };
const typist = createTypist(1);

const present = (question, orders) => toPlainTextQuestion(presentQuestion(question, orders, false));
const inAuthorsOrder = (question) =>
  present(
    question,
    choiceLists(question).map(({ length }) => [...Array(length).keys()]),
  );
const check = async (db, text, banks = null) => (await checkText(db, text, { banks })).data;

async function issuePapers(db, slug, count) {
  const { reply } = await issue(db, await getBank(db, slug), { size: SIZE, count }, ACTOR);
  return reply.data.map(({ code }) => code);
}

async function loadShown(db, bank, codes) {
  return (await loadPapersByCode(db, bank, codes)).map(({ view, items }) => ({
    code: view.code,
    questions: items.map(({ question, orders }) => present(question, orders)),
  }));
}

/** Checks one text for each paper. `target` is the share for which the right paper must come first. */
async function measureFinding(db, what, papers, textOf, target) {
  const tally = { first: 0, issued: 0, wrong: 0, likely: 0, likelyWrong: 0 };
  const durations = [];
  for (const paper of papers) {
    const text = await textOf(paper);
    let best;
    durations.push(await timed(async () => ([best] = await check(db, text))));
    const isRight = best?.closest[0]?.questionnaire.code === paper.code;
    if (isRight) tally.first++;
    if (best?.issued) tally[isRight ? "issued" : "wrong"]++;
    else if (best?.closest[0]?.probability >= 0.95) tally[isRight ? "likely" : "likelyWrong"]++;
  }
  report(
    `  ${what}`,
    `right paper first ${tally.first} of ${papers.length}; "issued" ${tally.issued} rightly, ${tally.wrong} wrongly; ` +
      `"very likely" ${tally.likely} rightly, ${tally.likelyWrong} wrongly; median ${duration(median(durations))}`,
    target && `${100 * target}%`,
    tally.first >= target * papers.length && tally.wrong === 0,
  );
}

/** Checks texts whose sets were never issued. Every second one has typing errors if `spoils` is set. */
async function measureClaims(db, what, sets, spoils) {
  let claims = 0;
  for (const [number, questions] of sets.entries()) {
    const text = typist.retype(questions);
    if ((await check(db, spoils && number % 2 ? typist.spoil(text, 0.02) : text)).some(({ issued }) => issued))
      claims++;
  }
  report(`  ${what}`, `${claims} of ${sets.length} called issued`, "none", claims === 0);
}

async function measureUnissued(db, bank, papers, all) {
  const comparable = ({ text, choices }) =>
    [text, ...choices.map((choice) => choice.text).sort()].join(" ").toLowerCase();
  const texts = all.map(comparable);
  const swapForTwin = ({ questions }) => {
    const place = typist.below(SIZE);
    const [own, taken] = [comparable(questions[place]), new Set(questions.map(({ id }) => id))];
    const likeness = texts.map((text, i) => (taken.has(all[i].id) ? -1 : diceCoefficient(own, text)));
    return questions.with(place, all[likeness.indexOf(likeness.reduce((a, b) => Math.max(a, b)))]);
  };
  const unissued = async (sets) => {
    const verdicts = [];
    for (const set of sets)
      verdicts.push(
        await checkQuestions(
          db,
          bank,
          set.map(({ id }) => id),
        ),
      );
    return sets.filter((_, i) => !verdicts[i].issued);
  };
  const negate = (question) => ({
    ...question,
    text: question.text.replace(/ /, " not ") + (/ /.test(question.text) ? "" : " not"),
  });
  const changeOne = (change) =>
    papers.map(({ questions }) => {
      const place = typist.below(SIZE);
      return questions.toSpliced(place, 1, ...change(questions[place]));
    });
  await measureClaims(db, "Random sets", await unissued(papers.map(() => typist.shuffle(all).slice(0, SIZE))), true);
  await measureClaims(db, "One question swapped for its nearest twin", await unissued(papers.map(swapForTwin)), true);
  await measureClaims(
    db,
    "One more question, from no bank",
    changeOne((own) => [own, typist.foreignQuestion()]),
    true,
  );
  await measureClaims(
    db,
    'One question with "not" put in',
    changeOne((own) => [negate(own)]),
    true,
  );
}

async function printPaper(db, bank, { code }, format) {
  const papers = await selectPapers(db, bank, { code });
  const options = paperOptionsSchema.parse({ format });
  const { content } = await exportPapers(db, bank, papers, options, readSettings(process.env));
  const isWhole = typeof content === "string" || content instanceof Uint8Array;
  return readDocument(`paper.${format}`, isWhole ? Buffer.from(content) : await buffer(content));
}

async function measureBank(db, slug, count) {
  const codes = await issuePapers(db, slug, ISSUED);
  const bank = await getBank(db, slug);
  // Of papers that fit equally, the oldest comes first, so checking only the oldest would flatter the result.
  const papers = typist.shuffle(await loadShown(db, bank, typist.shuffle(codes).slice(0, count)));
  console.log(`${slug}: ${bank.slotCount} questions, ${ISSUED} papers of ${SIZE}`);
  const quarter = papers.slice(0, Math.ceil(count / 4));
  const shuffled = ({ questions }) => typist.retype(typist.shuffle(questions));
  const part = (length) => (paper) => typist.retype(paper.questions.slice(7, 7 + length));
  await measureFinding(db, "Clean, in a new order", papers, shuffled, 1);
  await measureFinding(db, "2% of the characters spoilt", papers, (paper) => typist.spoil(shuffled(paper), 0.02), 0.99);
  for (const length of [1, 2, 3]) await measureFinding(db, `Only ${length} of the questions`, quarter, part(length));
  await measureFinding(
    db,
    "Printed HTML",
    papers.slice(0, Math.ceil(count / 20)),
    (paper) => printPaper(db, bank, paper, "html"),
    1,
  );
  await measureFinding(
    db,
    "Printed PDF",
    papers.slice(0, Math.ceil(count / 100)),
    (paper) => printPaper(db, bank, paper, "pdf"),
    1,
  );
  const all = (await readAllQuestions(db, bank)).map((stored) => inAuthorsOrder(toBankQuestion(stored)));
  await measureUnissued(db, bank, quarter, all);
}

async function textsOf(db, slug, codes) {
  return (await loadShown(db, await getBank(db, slug), codes)).map(({ questions }) => typist.retype(questions));
}

async function measureLargeLedger(db, ledgerSize) {
  const [texts, durations] = [{}, { small: [], large: [] }];
  for (const slug of ["small", "large"]) {
    await makeBank(db, slug, 400);
    texts[slug] = await textsOf(db, slug, await issuePapers(db, slug, 100));
  }
  for (let issued = 0; issued < ledgerSize; issued += 10_000) await issuePapers(db, "large", 10_000);
  for (let i = 0; i < 100; i++)
    for (const slug of ["small", "large"]) durations[slug].push(await timed(() => check(db, texts[slug][i], [slug])));
  const [small, large] = [median(durations.small), median(durations.large)];
  const figures = `${duration(large)}, ${times(large / small)} the time among 100`;
  report(
    `An exact match among ${ledgerSize.toLocaleString("en-US")} papers`,
    figures,
    "at most 1.5×",
    large < 1.5 * small,
  );
}

async function measureLargeBank(db) {
  await makeBank(db, "huge", 100_000);
  const [first, second] = await textsOf(db, "huge", await issuePapers(db, "huge", 2));
  const delay = monitorEventLoopDelay();
  delay.enable();
  const cold = await timed(() => check(db, first, ["huge"]));
  let best;
  const warm = await timed(async () => ([best] = await check(db, second, ["huge"])));
  const pause = `the longest pause of the event loop ${duration(delay.max / 1e6)}`;
  delay.disable();
  report("A bank of 100,000", `first check ${duration(cold)}, next ${duration(warm)}; ${pause}`, "found", best?.issued);
}

export async function run({ bank: files = [], papers = "100", long }) {
  if (files.length === 0) {
    await withScratchDatabase(measureLargeBank);
    return withScratchDatabase((db) => measureLargeLedger(db, long ? 1_000_000 : 100_000));
  }
  await withScratchDatabase(async (db) => {
    for (const file of files) {
      const options = importOptionsSchema.parse({ filename: basename(file), skipInvalid: "true" });
      await importIntoSlug(db, slugOfFile(file), readFileSync(file), options, ACTOR);
    }
    for (const file of files) await measureBank(db, slugOfFile(file), Number(papers));
  });
}
