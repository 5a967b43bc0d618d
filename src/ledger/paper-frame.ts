// What a paper takes from its exam, besides its questions.
import { pickAppearance, type Appearance } from "../assembly/appearance.js";
import type { Blueprint } from "../assembly/blueprint.js";
import { findSections, indexSections, showsSections, type PaperSection } from "../assembly/sections.js";
import type { Bank } from "../banks/banks.js";
import { getSpace, loadSnapshot } from "../banks/snapshot.js";
import type { Db } from "../db/client.js";
import { QuizmintError } from "../errors.js";
import { groupByPassage } from "../questions/passage.js";
import type { IssuedPaper } from "./papers.js";

export interface PaperFrame extends Appearance, Pick<Blueprint, "instructions"> {
  title: string;
  /** The list is empty unless the exam shows its sections. */
  sections: PaperSection[];
}

async function loadSections(db: Db, bank: Bank, exam: Blueprint, { view, items }: IssuedPaper) {
  if (view.registered || !showsSections(exam)) return [];
  const snapshot = await loadSnapshot(db, { ...bank, version: view.bankVersion });
  // A passage stands, with all its questions, in the section of the first of them.
  const slots = groupByPassage(items, ({ question }) => question.passage).flatMap((group) =>
    group.map(() => group[0]!.question.slot),
  );
  try {
    return findSections(exam, slots, indexSections(getSpace(snapshot, exam).pools));
  } catch (error) {
    // A paper from an imported ledger can be older than its exam, whose sections may not fit the bank of that time.
    if (error instanceof QuizmintError) return [];
    throw error;
  }
}

/** Returns a function that gives a paper's frame. It reads each exam once. */
export function createFrameLoader(db: Db, bank: Bank): (paper: IssuedPaper) => Promise<PaperFrame> {
  const exams = new Map<string, { title: string; blueprint: unknown } | null>();
  return async (paper) => {
    const slug = paper.view.exam;
    if (slug !== null && !exams.has(slug)) {
      const where = { bankId_slug: { bankId: bank.id, slug } };
      exams.set(slug, await db.exam.findUnique({ where, select: { title: true, blueprint: true } }));
    }
    const row = slug === null ? null : exams.get(slug);
    if (!row) return { title: bank.title, sections: [] };
    const exam = row.blueprint as Blueprint;
    const { instructions } = exam;
    return {
      title: row.title,
      instructions,
      ...pickAppearance(exam),
      sections: await loadSections(db, bank, exam, paper),
    };
  };
}

export const loadFrame = (db: Db, bank: Bank, paper: IssuedPaper) => createFrameLoader(db, bank)(paper);
