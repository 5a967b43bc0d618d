import { checkDraft } from "../../src/banks/import/incoming.js";
import { readBank } from "../../src/formats/read-bank.js";

/** A file's questions as an import would store them, and everything that it would say. */
export function read(content, options = {}, name = "bank") {
  const { entries, ...reading } = readBank(name, Buffer.from(content), options);
  const checked = entries.map((entry) => ("fields" in entry ? checkDraft(entry) : entry));
  return {
    ...reading,
    questions: checked.flatMap(({ id, question }) => (question ? [{ id, ...question }] : [])),
    problems: checked.filter(({ question }) => !question),
  };
}

/** The questions of a file that must have no problem. */
export function questionsOf(content, options = {}) {
  const { questions, problems } = read(content, options);
  expect(problems).toEqual([]);
  return questions;
}

/** The text of each question's right choices. */
export const keysOf = (content, options = {}) =>
  questionsOf(content, options).map(({ choices }) =>
    choices.flatMap(({ text, correct }) => (correct ? text : [])).join("+"),
  );

/** Why a file as a whole is refused. */
export function problemOf(content, options = {}) {
  try {
    read(content, options);
  } catch (error) {
    if (error.problem) return error.problem;
    throw error;
  }
  throw new Error("Expected the file to be refused, but it was read.");
}
