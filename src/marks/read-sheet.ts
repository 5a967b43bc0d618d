// Reads a response sheet, and checks each row against its paper.
import { parseCode } from "../assembly/code.js";
import { QuizmintError } from "../errors.js";
import type { Problem } from "../formats/conversion/reading.js";
import type { ResponseRow } from "../formats/response-sheet.js";
import type { IssuedPaper } from "../ledger/papers.js";
import { normaliseNumberText, readQuantities } from "../questions/number.js";
import type { StoredAnswer } from "../scoring/answer.js";
import { describeFieldErrors } from "../validation.js";
import { plural } from "../wording.js";
import { parseUpload } from "../workers.js";
import { parseSheet } from "./parse-sheet.js";
import { readAnswers } from "./responses.js";
import type { HandMarks } from "./stored-responses.js";

export async function readSheet(
  { filename, encoding }: { filename: string; encoding?: string },
  bytes: Uint8Array,
  notes: Problem[] = [],
): Promise<ResponseRow[]> {
  const { rows, problems } = await parseUpload("marks/sheet-worker.js", parseSheet, { filename, bytes, encoding });
  for (const problem of problems) notes.push(problem);
  return rows;
}

/** Returns the parsed code, or a sentence that says why it is not a code. */
export function tryParseCode(typed: string): ReturnType<typeof parseCode> | string {
  try {
    return parseCode(typed);
  } catch (error) {
    // The reason follows the place of the row, so it starts in lower case.
    if (error instanceof QuizmintError) return error.message.charAt(0).toLowerCase() + error.message.slice(1);
    throw error;
  }
}

/** Returns the mark in an essay's cell. "3/5" may mean 3 out of 5, and "x = 5" is an answer, so neither is a mark. */
function readEssayMark(cell: string): number | undefined {
  const [quantity] = readQuantities(cell);
  if (quantity?.unit !== "") return undefined;
  const isBareNumber = /^[\d.,٫][\d.,٫ /]*$/.test(normaliseNumberText(cell));
  const mayBeOutOf = /^\p{Nd}+ ?\/ ?\p{Nd}+\.?$/u.test(cell);
  return isBareNumber && !mayBeOutOf ? quantity.value : undefined;
}

/** Returns a row's answers, or what is wrong with them. A number in the cell of an essay is the essay's mark. */
export function readRowAnswers(
  { answers: cells, isAnswerString }: ResponseRow,
  paper: IssuedPaper,
  by: string,
): { answers: StoredAnswer[]; marks: HandMarks } | string {
  const length = isAnswerString ? cells.length : Math.max(paper.items.length, cells.findLastIndex(Boolean) + 1);
  const given = Array.from({ length }, (_, position) => cells[position] ?? "");
  const marks: HandMarks = {};
  for (const [position, { question }] of paper.items.entries()) {
    if (isAnswerString && given[position] === "-") given[position] = "";
    const points = question.type === "essay" ? readEssayMark(given[position] ?? "") : undefined;
    if (points === undefined) continue;
    if (points > question.points)
      return `the essay at number ${position + 1} is given ${points}, but has only ${plural(question.points, "point")}.`;
    [marks[position], given[position]] = [{ points, by }, ""];
  }
  const { answers, errors } = readAnswers(paper, given);
  return errors.length > 0
    ? describeFieldErrors(errors, "") +
        (isAnswerString && length < paper.items.length ? " Write - for a question that was left out." : "")
    : { answers, marks };
}
