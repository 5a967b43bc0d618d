// Rebuilds questionnaires exactly as they were issued, using only the index, the arrangement and the bank's version.
import { readArrangement } from "../assembly/arrangement.js";
import { setAtIndex } from "../assembly/set-index.js";
import type { Bank } from "../banks/banks.js";
import { loadQuestionHistory, type DropMode } from "../banks/question-history.js";
import type { Db } from "../db/client.js";
import type { Questionnaire as Row } from "../db/generated/client.js";
import type { BankQuestion } from "../questions/question.js";
import { forEachInTimeSlices } from "../time-slicing.js";
import { toEntry, viewEntry, type Questionnaire } from "./entry.js";

export interface PaperItem {
  question: BankQuestion;
  /** The same question with any later correction of its key. Marking uses this one. */
  keyed: BankQuestion;
  /** For each of the question's choice lists, the original positions of its choices in the order shown. */
  orders: number[][];
  dropped?: DropMode;
}

export interface IssuedPaper {
  position: bigint;
  view: Questionnaire;
  /** The questions, in the order in which the candidate sees them. */
  items: PaperItem[];
}

export async function loadPapers(db: Db, bank: Bank, rows: readonly Row[]): Promise<IssuedPaper[]> {
  const getIssuedQuestion = await loadQuestionHistory(
    db,
    bank,
    rows.flatMap(({ slots }) => slots),
  );
  const papers: IssuedPaper[] = [];
  await forEachInTimeSlices(rows, (row) => {
    const entry = toEntry(row);
    const questionAt = (slot: number) => getIssuedQuestion(slot, entry.bankVersion);
    const slots = setAtIndex(BigInt(entry.index), Math.max(bank.slotCount, ...row.slots.map((slot) => slot + 1)));
    const placements = readArrangement(slots, (slot) => questionAt(slot).lists, BigInt(entry.arrangement));
    const items = placements.map(({ slot, orders }) => ({ ...questionAt(slot), orders }));
    papers.push({
      position: row.position,
      view: viewEntry(bank, entry, (slot) => questionAt(slot).question.id),
      items,
    });
  });
  return papers;
}

/** Loads the papers with these codes, oldest first. Codes that the bank has not issued are skipped. */
export async function loadPapersByCode(db: Db, bank: Bank, codes: string[]): Promise<IssuedPaper[]> {
  return loadPapers(
    db,
    bank,
    await db.questionnaire.findMany({ where: { bankId: bank.id, code: { in: codes } }, orderBy: { position: "asc" } }),
  );
}

/** Returns the column headings Q1, Q2 and so on, up to the number of questions on the longest of these papers. */
export function questionColumns(papers: readonly IssuedPaper[]): string[] {
  return Array.from(
    { length: papers.reduce((max, { items }) => Math.max(max, items.length), 0) },
    (_, i) => `Q${i + 1}`,
  );
}
