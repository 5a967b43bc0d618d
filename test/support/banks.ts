import { readFileSync } from "node:fs";
import { createBank, getBank } from "../../src/banks/banks.js";
import { createExam, newExamSchema } from "../../src/exams/exams.js";
import { importFile } from "../../src/editing/import-file.js";
import { importOptionsSchema } from "../../src/banks/import/options.js";
import { listQuestions } from "../../src/banks/questions.js";
import { reviseQuestion } from "../../src/editing/revise-question.js";
import { getCapacity } from "../../src/exams/capacity.js";
import { checkQuestions } from "../../src/ledger/check.js";
import { issue } from "../../src/issuing/issue.js";
import { presentQuestionnaire } from "../../src/ledger/questionnaire.js";
import { registerPaper } from "../../src/exams/register-paper.js";
import { upTo } from "./random.js";

export const example = (name) => readFileSync(new URL(`../../examples/${name}`, import.meta.url));

/** A PNG of one pixel. */
export const PIXEL = Buffer.from(
  "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==",
  "base64",
);

/** A CSV file of the questions q0, q1, …, whose topics t0, t1, … take turns. */
export function numberedCsv(count, topics = 1) {
  const rows = upTo(count).map((n) => `q${n},Question ${n}?,right ${n},wrong ${n},other ${n},A,t${n % topics}\n`);
  return `id,question,a,b,c,answer,topic\n${rows.join("")}`;
}

export const setOf = ({ questionIds }) => questionIds.toSorted().join();

/** The error that a call fails with. */
export async function refusalOf(call) {
  try {
    await (typeof call === "function" ? call() : call);
  } catch (error) {
    return error;
  }
  throw new Error("Expected a refusal, but the call succeeded.");
}

let banks = 0;

/** A new bank, with shorthands that read it afresh for each call, as a request does. */
export async function makeBank(db, file?) {
  const { slug } = await createBank(db, { slug: `bank-${++banks}` });
  const call = async (work, ...rest) => work(db, await getBank(db, slug), ...rest);
  const bank = {
    slug,
    call,
    read: () => getBank(db, slug),
    import: async (content, options = {}) =>
      (
        await call(importFile, Buffer.from(content), importOptionsSchema.parse({ filename: "bank.csv", ...options }), {
          actor: "test",
        })
      ).report,
    questions: async (filter = {}) => (await call(listQuestions, { limit: 1000, ...filter })).data,
    revise: (id, edit, options = {}) => call(reviseQuestion, id, edit, options, "test"),
    exam: (exam, sections, rest = {}) => call(createExam, newExamSchema.parse({ slug: exam, sections, ...rest })),
    issueInFull: (order, options = {}) => call(issue, order, { actor: "test", ...options }),
    issue: async (order, options = {}) => (await bank.issueInFull(order, options)).reply.data,
    register: (questionIds, rest = {}) => call(registerPaper, { questionIds, ...rest }, "test"),
    check: (questionIds) => call(checkQuestions, questionIds),
    capacity: (target) => call(getCapacity, target),
    present: (code, withAnswers = true) => call(presentQuestionnaire, code, withAnswers),
  };
  if (file !== undefined) await bank.import(file);
  return bank;
}
