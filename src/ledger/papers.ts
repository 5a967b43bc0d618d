// Questionnaires exactly as they were issued, each made from its index, its arrangement and the bank's version alone.
import { readArrangement } from "../assembly/arrangement.js";
import { setAtIndex } from "../assembly/set-index.js";
import type { Bank } from "../banks/banks.js";
import { loadQuestionHistory, type DropMode } from "../banks/question-history.js";
import type { Db } from "../db/client.js";
import type { Questionnaire as Row } from "../db/generated/client.js";
import { eachWithPauses } from "../pause.js";
import type { BankQuestion } from "../questions/question.js";
import { toEntry, viewEntry, type Questionnaire } from "./entry.js";

export interface PaperItem {
  question: BankQuestion;
  /** The same with its key as since corrected, for marking. */
  keyed: BankQuestion;
  orders: number[][];
  dropped?: DropMode;
}

export interface IssuedPaper {
  position: bigint;
  view: Questionnaire;
  /** In presented order. */
  items: PaperItem[];
}

export async function loadPapers(db: Db, bank: Bank, rows: readonly Row[]): Promise<IssuedPaper[]> {
  const asIssued = await loadQuestionHistory(
    db,
    bank,
    rows.flatMap(({ slots }) => slots),
  );
  const papers: IssuedPaper[] = [];
  await eachWithPauses(rows, (row) => {
    const entry = toEntry(row);
    const at = (slot: number) => asIssued(slot, entry.bankVersion);
    const slots = setAtIndex(BigInt(entry.index), Math.max(bank.slotCount, ...row.slots.map((slot) => slot + 1)));
    const placements = readArrangement(slots, (slot) => at(slot).lists, BigInt(entry.arrangement));
    const items = placements.map(({ slot, orders }) => ({ ...at(slot), orders }));
    papers.push({ position: row.position, view: viewEntry(bank, entry, (slot) => at(slot).question.id), items });
  });
  return papers;
}

/** Those of these codes that the bank has issued, oldest first. */
export async function papersOfCodes(db: Db, bank: Bank, codes: string[]): Promise<IssuedPaper[]> {
  return loadPapers(
    db,
    bank,
    await db.questionnaire.findMany({ where: { bankId: bank.id, code: { in: codes } }, orderBy: { position: "asc" } }),
  );
}

/** The headings Q1, Q2, and so on, for a table that has a row for each of these papers. */
export function questionColumns(papers: readonly IssuedPaper[]): string[] {
  return Array.from(
    { length: papers.reduce((most, { items }) => Math.max(most, items.length), 0) },
    (_, place) => `Q${place + 1}`,
  );
}
