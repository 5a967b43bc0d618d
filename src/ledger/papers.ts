// Rebuilds questionnaires exactly as they were issued, from the set, the arrangement and the bank's version.
import { readArrangement } from "../assembly/arrangement.js";
import type { Bank } from "../banks/banks.js";
import { createPassageLoader } from "../banks/passages.js";
import { createHistoryLoader, type IssuedQuestion } from "../banks/question-history.js";
import type { Db } from "../db/client.js";
import type { Questionnaire as Row } from "../db/generated/client.js";
import { layOutPassages, presentPassages, type BankPassage } from "../questions/passage.js";
import type { BankQuestion } from "../questions/question.js";
import type { Scoring } from "../questions/scoring-rule.js";
import { forEachInTimeSlices } from "../time-slicing.js";
import { toEntry, viewEntry, type Questionnaire } from "./entry.js";

export interface PaperItem extends Omit<IssuedQuestion, "lists"> {
  /** For each of the question's choice lists, the original positions of its choices in the order shown. */
  orders: number[][];
  /** The question's passage, as it was when the paper was issued. */
  passage?: BankPassage;
}

export interface IssuedPaper {
  position: bigint;
  view: Questionnaire;
  /** The questions, in the order in which the candidate sees them. */
  items: PaperItem[];
}

/** The scoring rule of each of these papers' exams that has one, by the exam's slug. */
async function loadExamScoring(db: Db, bank: Bank, rows: readonly Row[]): Promise<Map<string | null, Scoring>> {
  const slugs = [...new Set(rows.flatMap(({ exam }) => exam ?? []))];
  if (slugs.length === 0) return new Map();
  const exams = await db.$queryRaw<{ slug: string; scoring: Scoring }[]>`
    SELECT slug, blueprint -> 'scoring' AS scoring FROM exams
    WHERE bank_id = ${bank.id} AND slug = ANY(${slugs}::text[]) AND blueprint -> 'scoring' IS NOT NULL`;
  return new Map(exams.map(({ slug, scoring }) => [slug, scoring]));
}

/** Gives a question the exam's rule for its type, unless it has its own. */
function withExamScoring(question: BankQuestion, { wrong, multiple }: Scoring = {}): BankQuestion {
  if (question.type === "multiple" && multiple) return { ...question, scoring: { multiple, ...question.scoring } };
  if ((question.type === "single" || question.type === "true-false") && wrong)
    return { ...question, scoring: { wrong, ...question.scoring } };
  return question;
}

export function loadPapers(db: Db, bank: Bank, rows: readonly Row[]): Promise<IssuedPaper[]> {
  return createPaperLoader(db, bank)(rows);
}

export type PaperLoader = (rows: readonly Row[]) => Promise<IssuedPaper[]>;

/** Returns a `loadPapers` for one pass over many pages of papers. It reads a question that they share only once. */
export function createPaperLoader(db: Db, bank: Bank): PaperLoader {
  const loadHistory = createHistoryLoader(db, bank);
  const loadPassage = createPassageLoader(db, bank);
  return async (rows) => {
    const slotsInUse = new Set<number>();
    for (const { slots } of rows) for (const slot of slots) slotsInUse.add(slot);
    const getIssuedQuestion = await loadHistory(slotsInUse);
    const scoringByExam = await loadExamScoring(db, bank, rows);
    const papers: IssuedPaper[] = [];
    await forEachInTimeSlices(rows, (row) => {
      const entry = toEntry(row);
      const questions = new Map(row.slots.map((slot) => [slot, getIssuedQuestion(slot, entry.bankVersion)]));
      const questionAt = (slot: number) => questions.get(slot)!;
      const placements = readArrangement(row.slots, (slot) => questionAt(slot).lists, BigInt(entry.arrangement));
      const scoring = scoringByExam.get(row.exam);
      const items = placements.map(({ slot, orders }): PaperItem => {
        const { question, keyed, version, dropped } = questionAt(slot);
        return {
          question: withExamScoring(question, scoring),
          keyed: withExamScoring(keyed, scoring),
          version,
          dropped,
          orders,
        };
      });
      papers.push({
        position: row.position,
        view: viewEntry(bank, entry, (slot) => questionAt(slot).question.id),
        items,
      });
    });
    for (const { items, view } of papers)
      for (const item of items)
        if (item.question.passage !== undefined)
          item.passage = await loadPassage(item.question.passage, view.bankVersion);
    return papers;
  };
}

/** The images of a paper's questions and passages. An image that several of them have is listed more than once. */
export function listPaperImages({ items }: Pick<IssuedPaper, "items">): BankQuestion["images"] {
  return items.flatMap(({ question, passage }) => [...(passage?.images ?? []), ...question.images]);
}

/** Loads the papers with these codes, oldest first. Codes that the bank has not issued are skipped. */
export async function loadPapersByCode(
  db: Db,
  bank: Bank,
  codes: string[],
  load = createPaperLoader(db, bank),
): Promise<IssuedPaper[]> {
  return load(
    await db.questionnaire.findMany({ where: { bankId: bank.id, code: { in: codes } }, orderBy: { position: "asc" } }),
  );
}

/** A paper's items in the order in which they are shown, with each passage at the first of its questions. */
export function layOutItems(
  items: readonly PaperItem[],
): (Omit<PaperItem, "passage"> & ReturnType<typeof layOutPassages>[number])[] {
  return layOutPassages(items.length, presentPassages(items)).map((place) => ({
    ...items[place.position]!,
    position: place.position,
    passage: place.passage,
  }));
}
