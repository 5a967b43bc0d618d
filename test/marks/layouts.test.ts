import { text } from "node:stream/consumers";
import { parse } from "csv-parse/sync";
import { LAY_OUT_FOR, toColumnTitle } from "../../src/formats/gradebook/lms-layouts.js";
import { voidQuestionnaire } from "../../src/ledger/questionnaire.js";
import { selectPapers } from "../../src/ledger/select-papers.js";
import { markByHand } from "../../src/marks/hand-marks.js";
import { findCandidateMarks } from "../../src/marks/layouts/candidate-marks.js";
import { exportGradebookInLayout } from "../../src/marks/layouts/export.js";
import { recordResponse } from "../../src/marks/responses.js";
import { exportPapers, paperOptionsSchema } from "../../src/printing/export.js";
import { htmlToText } from "../../src/questions/html.js";
import { makeBank, numberedCsv, refusalOf } from "../support/banks.js";
import { useDatabase } from "../support/database.js";

const { db } = useDatabase();

function paper(id, score, { maxScore = 10, pending = 0, ...fields } = {}) {
  const total = score === undefined ? undefined : { score, maxScore, pending };
  const candidate = { candidate: `Name ${id}`, candidateId: id, candidateEmail: null };
  return { code: "CODE", exam: "mid", voided: false, ...candidate, total, ...fields };
}
const find = (papers, options = {}) => findCandidateMarks(papers, String, { layout: "moodle", ...options });
const marksOf = (...given) => find(...given).marks.rows.map(({ id, email, marks }) => [id || email, ...marks]);
const askedFor = async (...given) => (await refusalOf(() => find(...given))).details.options;

test("a retake needs a rule, and a void or unanswered paper is no attempt", async () => {
  const papers = [paper("1", 4), paper("1", 9), paper("1", 6), paper("1", 10, { voided: true }), paper("1")];
  expect(await askedFor(papers)).toEqual(["attempt"]);
  const marks = ["first", "best", "latest"].map((attempt) => marksOf(papers, { attempt }));
  expect(marks).toEqual([[["1", 4]], [["1", 9]], [["1", 6]]]);
});

test("a candidate without a response is named, and gets no row and no 0", () => {
  const { marks, warnings } = find([paper("1", 0), paper("2")]);
  expect(marks.rows).toMatchObject([{ id: "1", marks: [0] }]);
  expect(warnings).toEqual(['The file leaves out 1 paper with no response: "Name 2 (2)".']);
});

test("one refusal asks every question, and each answer is followed", async () => {
  const papers = [paper(null, 5), paper("2", 3, { pending: 1 }), paper("3", -1), paper("4", 6, { maxScore: 12 })];
  expect(await askedFor(papers)).toEqual(["skipIncomplete", "outOf", "negative"]);
  const options = { skipIncomplete: true, outOf: 20 };
  expect(marksOf(papers, { ...options, negative: "zero" }).flat()).toEqual(["3", 0, "4", 10]);
  expect(marksOf(papers, { ...options, layout: "canvas" }).flat()).toEqual(["3", -2, "4", 10]);
  expect(find(papers, { ...options, negative: "keep" }).warnings).toHaveLength(2);
  expect(await askedFor([paper("1", 120, { maxScore: 150 })])).toEqual(["outOf"]);
});

test("the best attempt is not known while another has an unmarked essay", () => {
  const papers = [paper("1", 5), paper("1", 4, { pending: 1 }), paper("2", 7)];
  expect(marksOf(papers, { attempt: "best", skipIncomplete: true })).toEqual([["2", 7]]);
  expect(marksOf(papers, { attempt: "first" }).flat()).toEqual(["1", 5, "2", 7]);
});

test("each exam has a column", () => {
  const papers = [paper("1", 4), paper("2", 5), paper("1", 15, { exam: "final", maxScore: 20 })];
  expect(marksOf(papers).flat()).toEqual(["1", 4, 15, "2", 5, ""]);
  expect(find(papers).warnings).toEqual([expect.stringContaining("an empty cell can erase")]);
});

test("Moodle can match by email, unless two candidates share one", async () => {
  const [ada, bob] = ["Ada", "Bob"].map((candidate) => paper(null, 5, { candidate, candidateEmail: `${candidate}@x` }));
  expect(marksOf([ada, bob]).flat()).toEqual(["Ada@x", 5, "Bob@x", 5]);
  expect(await askedFor([ada, { ...bob, candidateEmail: "ada@x" }], { attempt: "best" })).toEqual(["skipIncomplete"]);
});

test("Canvas is given nothing that it would take for another student or assignment", () => {
  const rows = ["007", "12"].map((id) => ({ name: `N${id}`, id, marks: [1] }));
  const table = LAY_OUT_FOR.canvas({ columns: [{ title: "T", outOf: 2 }], rows });
  expect(table.rows.slice(2).map(String)).toEqual(["N007,,007,,,1", "N12,,12,,,1"]);
  const titles = ["Midterm (2026)", "Final Grade test", "ID"].map((title) => toColumnTitle("canvas", title));
  expect(titles).toEqual(["Midterm 2026", "final grade test", "ID exam"]);
});

test("two namesakes get their own marks in every layout", async () => {
  const bank = await makeBank(db, numberedCsv(5));
  await bank.exam("mid", [{ pick: 2 }], { title: "=Mid" });
  const candidates = ["11", "12", "13", "14"].map((id) => ({ id, name: "Lee, Sam", email: `s${id}@example.edu` }));
  const papers = await bank.issue({ exam: "mid", candidates });
  for (const [position, { code }] of papers.slice(0, 3).entries()) {
    const [first, second] = (await bank.present(code)).questions.map(({ correct }) => correct);
    await bank.call(recordResponse, code, { answers: [first, position === 0 ? second : null] }, "test");
  }
  await bank.call(voidQuestionnaire, papers[2].code, {}, "test");
  const write = async (layout) =>
    text((await bank.call(exportGradebookInLayout, {}, { layout, format: "csv" })).content);
  const linesOf = async (layout) => (await write(layout)).replace("\ufeff", "").trimEnd().split("\r\n");

  expect(await linesOf("canvas")).toEqual([
    "Student,ID,SIS User ID,SIS Login ID,Section,'=Mid",
    "Points Possible,,,,,2",
    '"Lee, Sam (11)",11,,,,2',
    '"Lee, Sam (12)",12,,,,1',
  ]);
  expect(await linesOf("moodle")).toEqual([
    "ID number,Email address,Full name,'=Mid",
    '11,s11@example.edu,"Lee, Sam",2',
    '12,s12@example.edu,"Lee, Sam",1',
  ]);
  expect(await write("brightspace")).toBe(
    "OrgDefinedId,'=Mid Points Grade <Numeric MaxPoints:2>,End-of-Line Indicator\r\n#11,2,#\r\n#12,1,#\r\n",
  );
  expect(await linesOf("blackboard")).toEqual([`"Username","'=Mid"`, '"11","2"', '"12","1"']);

  const rows = parse(await write("by-question"), { bom: true, columns: true });
  expect(rows.map(({ candidateId, score }) => `${candidateId}:${score}`)).toEqual(["11:2", "12:1", "14:"]);
  const [right, unanswered] = (await bank.present(papers[1].code)).questions.map(({ id }) => id);
  expect(rows[1]).toMatchObject({ q0: "", q1: "", q2: "", q3: "", q4: "", [right]: "1", [unanswered]: "0" });
});

test("a large bank gets columns only for the questions on the papers", async () => {
  const bank = await makeBank(db, numberedCsv(501));
  const [{ questionIds }] = await bank.issue({ size: 3, count: 1 });
  const file = await bank.call(exportGradebookInLayout, {}, { layout: "by-question", format: "csv" });
  expect(
    parse(await text(file.content))[0]
      .slice(9)
      .sort(),
  ).toEqual(questionIds.toSorted());
});

test("a printed result has the candidate's own answers, marks and feedback", async () => {
  const choices = [
    { text: "Oslo", correct: true },
    { text: "Bergen", feedback: "It is the second city." },
  ];
  const answers = [
    { value: 4, tolerance: 0 },
    { value: 5, tolerance: 0, credit: 0.5, feedback: "One too many." },
  ];
  const questions = [
    { id: "city", text: "Capital?", choices, feedbackIfCorrect: "Well done.", feedbackIfWrong: "See the map." },
    { id: "sum", text: "2 + 2?", answers },
    { id: "essay", type: "essay", text: "Why?", rubric: "For the marker only.", points: 2 },
    { id: "spare", type: "essay", text: "Another?" },
  ];
  const bank = await makeBank(db);
  await bank.import(JSON.stringify({ questions }), { filename: "bank.json" });
  await bank.register(["city", "sum", "essay"], { candidate: "Ada" });
  await bank.register(["city", "spare"], { candidate: "Absent" });
  const selection = await bank.call(selectPapers, {});
  const { code } = selection.papers[0];
  await bank.call(recordResponse, code, { answers: ["B", "5", "<b>Because"] }, "test");
  async function print(options = {}) {
    const file = await bank.call(
      exportPapers,
      selection,
      paperOptionsSchema.parse({ results: "true", ...options }),
      {},
    );
    expect(file.warnings).toEqual([expect.stringContaining('no response: "Absent"')]);
    return htmlToText((await text(file.content)).split("<body>")[1]).replace(/\s+/g, " ");
  }

  expect(await print()).toMatch(/Result · Ada.*Score so far: 0.5 of 4.*<b>Because Not marked yet/);
  await bank.call(markByHand, code, "essay", { points: 1.5, comment: "Say more." }, "test");
  const full = await print();
  expect(full).toContain("Score: 2 of 4 (50%)");
  expect(full).toContain("B Bergen A Oslo ✗ Points: 0 of 1 Feedback It is the second city. See the map. ");
  expect(full).toContain("5 4 Points: 0.5 of 1 Feedback One too many.");
  expect(full).not.toMatch(/Absent|Well done|marker only/);
  const hidden = await print({ hideKey: "true" });
  expect(hidden).toContain("Points: 1.5 of 2 Feedback Say more.");
  expect(hidden).not.toMatch(/Right answer|second city|the map|too many/);
});
