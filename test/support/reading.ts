import { buffer } from "node:stream/consumers";
import { checkFile } from "../../src/banks/import/incoming.js";
import { importOptionsSchema } from "../../src/banks/import/options.js";
import { writeZip } from "../../src/formats/zip/write.js";
import { refusalOf } from "./banks.js";

/** A file's questions as an import would store them, and everything that it would say. */
export async function read(content, options = {}) {
  const upload = {
    bytes: Buffer.from(content),
    options: importOptionsSchema.parse({ filename: "bank", ...options }),
    knownImages: [],
  };
  const { incoming, problems, ...file } = await checkFile(upload);
  return {
    ...file,
    questions: incoming.map(({ id, question }) => ({ id, ...question })),
    problems: problems.filter(({ severity }) => severity === "error"),
    warnings: problems.filter(({ severity }) => severity === "warning"),
  };
}

/** The questions of a file that must have no error. */
export async function questionsOf(content, options = {}) {
  const { questions, problems } = await read(content, options);
  expect(problems).toEqual([]);
  return questions;
}

/** The text of each question's right choices. */
export async function keysOf(content, options = {}) {
  const questions = await questionsOf(content, options);
  return questions.map(({ choices }) => choices.flatMap(({ text, correct }) => (correct ? text : [])).join("+"));
}

/** Why a file as a whole is refused. */
export async function problemOf(content, options = {}) {
  const error = await refusalOf(read(content, options));
  if (!error.details) throw error;
  return error.details.problems[0];
}

export const zipOf = (files) =>
  buffer(writeZip(Object.entries(files).map(([path, content]) => [path, () => [content]])));
export const lines = (...rows) => rows.join("\n");
