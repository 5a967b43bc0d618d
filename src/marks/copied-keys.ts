// Recognises a table of answer keys that has lost its own columns, by its answers.
import { isDeepStrictEqual } from "node:util";
import { problemAt, warningAt, type Problem } from "../formats/conversion/reading.js";
import type { ResponseRow } from "../formats/response-sheet.js";
import { formatKeyCell } from "../ledger/key-table.js";
import type { IssuedPaper, PaperItem } from "../ledger/papers.js";
import { phrase, setOption } from "../messages.js";
import { readAnswer, type StoredAnswer } from "../scoring/answer.js";

/** Fewer right answers than this can easily be the true answers of one or two good candidates. */
const MIN_SUSPICIOUS_ANSWERS = 20;

export interface SheetAnswers {
  row: ResponseRow;
  paper: IssuedPaper;
  answers: StoredAnswer[];
}

/** Whether each answer is written exactly as in a key table, which was made either now or before a regrade. */
function isCopyOfKey({ paper, answers }: SheetAnswers): boolean {
  const isKey = (item: PaperItem, answer: StoredAnswer) =>
    isDeepStrictEqual(readAnswer(item.question, formatKeyCell(item)), answer);
  const hasKeys = paper.items.some(({ question }) => question.type !== "essay");
  return (
    hasKeys &&
    paper.items.every(
      (item, position) =>
        isKey(item, answers[position]!) || isKey({ ...item, keyed: item.question }, answers[position]!),
    )
  );
}

/**
 * Returns a problem if every row is a copy of its paper's key. It is an error if the file also has the layout of a key
 * table and more than one row. Otherwise it is a warning, if there are enough answers to be surprised.
 */
export function checkForCopiedKeys(file: string, sheet: readonly SheetAnswers[]): Problem | undefined {
  if (sheet.length === 0 || !sheet.every(isCopyOfKey)) return undefined;
  const finding =
    "every answer in this file is exactly the key, so it may be the table of answer keys and not the candidates' answers.";
  if (sheet.length > 1 && sheet.every(({ row }) => !row.isAnswerString && row.candidate !== undefined))
    return problemAt(
      { file },
      "key-table",
      phrase`${finding} Nothing was stored.${setOption("allCorrect", { goal: "If every candidate really gave these answers" })}`,
      { option: "allCorrect" },
    );
  const answerCount = sheet.reduce((sum, { answers }) => sum + answers.length, 0);
  return answerCount >= MIN_SUSPICIOUS_ANSWERS
    ? warningAt({ file }, "key-table", `${finding} If so, replace or withdraw these responses.`)
    : undefined;
}
