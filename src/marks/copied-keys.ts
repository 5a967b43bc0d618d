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
const MIN_SUSPICIOUS_ROWS = 3;

export interface SheetAnswers {
  row: ResponseRow;
  paper: IssuedPaper;
  answers: StoredAnswer[];
}

/** Whether an answer is written exactly as in a key table, which was made either now or before a regrade. */
function isCopyOfKey(item: PaperItem, answer: StoredAnswer): boolean {
  return [item, { ...item, keyed: item.question }].some((version) =>
    isDeepStrictEqual(readAnswer(item.question, formatKeyCell(version)), answer),
  );
}

/** What the rows so far show. It is gathered row by row, so that their papers need not stay in memory. */
export interface KeyEvidence {
  rows: ResponseRow[];
  /** One for each position on the papers. */
  columns: Map<number, { isAnswered: boolean; copies: number; others: number }>;
  /** One answer that differs from the key clears the whole file. */
  isCleared: boolean;
}

export const createKeyEvidence = (): KeyEvidence => ({ rows: [], columns: new Map(), isCleared: false });

export function addKeyEvidence(evidence: KeyEvidence, { row, paper, answers }: SheetAnswers): void {
  evidence.rows.push(row);
  for (const [position, item] of paper.items.entries()) {
    if (evidence.isCleared) return;
    const answer = answers[position] ?? null;
    if (item.question.type === "essay" && answer === null) continue;
    const column = evidence.columns.get(position) ?? { isAnswered: false, copies: 0, others: 0 };
    evidence.columns.set(position, column);
    column.isAnswered ||= answer !== null;
    column[isCopyOfKey(item, answer) ? "copies" : "others"]++;
    evidence.isCleared = column.isAnswered && column.others > 0;
  }
}

/**
 * Returns a problem if every row is a copy of its paper's key. Essays have no key, and a question that no row answers
 * may be a deleted column, so neither is compared. The problem is an error if the file is laid out as a key table is,
 * and either keeps the column of candidates or has too many right answers for chance. With less evidence, it is a
 * warning. One short paper with full marks is no evidence at all.
 */
export function checkForCopiedKeys(file: string, { rows, columns, isCleared }: KeyEvidence): Problem | undefined {
  if (isCleared) return undefined;
  const answered = [...columns.values()].filter(({ isAnswered }) => isAnswered);
  const copies = answered.reduce((sum, column) => sum + column.copies, 0);
  const hasKeyLayout = copies > 0 && rows.length > 1 && rows.every((row) => !row.isAnswerString);
  const hasManyCopies = copies >= MIN_SUSPICIOUS_ANSWERS;
  const isIntact = answered.length === columns.size && rows.every((row) => row.candidate !== undefined);
  const finding =
    "every answer in this file is exactly the key, so it may be the table of answer keys and not the candidates' answers.";
  if (hasKeyLayout && (isIntact || (hasManyCopies && rows.length >= MIN_SUSPICIOUS_ROWS)))
    return problemAt(
      { file },
      "key-table",
      phrase`${finding} Nothing was stored.${setOption("allCorrect", { goal: "If every candidate really gave these answers" })}`,
      { option: "allCorrect" },
    );
  return hasKeyLayout || hasManyCopies
    ? warningAt({ file }, "key-table", `${finding} If so, replace or withdraw these responses.`)
    : undefined;
}
