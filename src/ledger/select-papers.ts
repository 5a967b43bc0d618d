// Selects the papers for a file or a report. Only a short entry for each is kept, and the papers themselves are read a
// page at a time, because 10,000 papers of 500 questions do not fit in memory.
import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { toArrayLiteral } from "../db/parameters.js";
import { QuizmintError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { formatNumber, quote } from "../wording.js";
import { findPositions, toLedgerWhere, type LedgerFilter } from "./list.js";
import { createPaperLoader, type IssuedPaper } from "./papers.js";

const PAGE_LIMITS = { papers: 250, questions: 10_000 };

export interface SelectedPaper {
  position: bigint;
  code: string;
  exam: string | null;
  /** The number of its questions. */
  size: number;
}

export interface PaperSelection {
  bank: Bank;
  papers: readonly SelectedPaper[];
  /** Yields the papers, or some of them, a page at a time. No connection or lock is held between two pages. */
  readPages: (some?: readonly SelectedPaper[]) => AsyncGenerator<IssuedPaper[]>;
}

/** Voided papers are left out of a selection, unless it asks for voided papers or gives a code. */
export function toSelectionWhere(db: Db, bank: Bank, selection: LedgerFilter): ReturnType<typeof toLedgerWhere> {
  return toLedgerWhere(db, bank, { ...selection, voided: selection.voided ?? (selection.code ? undefined : false) });
}

/** Selects the papers that match a filter, oldest first. */
export async function selectPapers(db: Db, bank: Bank, filter: LedgerFilter): Promise<PaperSelection> {
  const limit = LIMITS.questionnairesPerRequest;
  const positions = await findPositions(db, bank, await toSelectionWhere(db, bank, filter), limit + 1);
  if (positions.length === 0)
    throw new QuizmintError("not-found", `No questionnaire of the bank ${quote(bank.slug)} matches this selection.`);
  if (positions.length > limit) {
    throw new QuizmintError(
      "limit-exceeded",
      `More than ${formatNumber(limit)} questionnaires match this selection. Choose an exam, a batch or a date ` +
        "to select fewer.",
    );
  }
  return selectPapersAt(db, bank, positions);
}

/** Selects the papers with these codes, oldest first. Voided papers and unknown codes are skipped. */
export async function selectPapersByCode(db: Db, bank: Bank, codes: readonly string[]): Promise<PaperSelection> {
  const rows = await db.$queryRaw<{ position: bigint }[]>`
    SELECT position FROM questionnaires
    WHERE bank_id = ${bank.id} AND code = ANY(${codes}::text[]) AND voided_at IS NULL ORDER BY position`;
  return selectPapersAt(
    db,
    bank,
    rows.map(({ position }) => position),
  );
}

/** Selects the papers at these positions of the ledger, in the given order. */
export async function selectPapersAt(db: Db, bank: Bank, positions: readonly bigint[]): Promise<PaperSelection> {
  const papers = await describePapers(db, bank, positions);
  async function* readPages(some: readonly SelectedPaper[] = papers) {
    const pages = splitIntoPages(some);
    const keysAtStart = pages.length > 1 && (await digestKeys(db, bank));
    const loadPage = createPageLoader(db, bank);
    for (const page of pages) {
      yield await loadPage(page);
      // A file in which only some papers have a regrade would look complete, and would be unfair.
      if (keysAtStart && keysAtStart !== (await digestKeys(db, bank)))
        throw new QuizmintError(
          "unavailable",
          "Someone changed an answer key or a scoring rule of this bank while the papers were being read. Try again.",
        );
    }
  }
  return { bank, papers, readPages };
}

export async function describePapers(db: Db, bank: Bank, positions: readonly bigint[]): Promise<SelectedPaper[]> {
  return db.$queryRaw`
    SELECT wanted.position, code, exam, size
    FROM unnest(${toArrayLiteral(positions)}::bigint[]) WITH ORDINALITY AS wanted(position, place), LATERAL (
      SELECT code, exam, cardinality(slots) AS size FROM questionnaires
      WHERE bank_id = ${bank.id} AND position = wanted.position LIMIT 1) found
    ORDER BY place`;
}

/** A text that changes with each regrade, drop or change of an exam's scoring rule. */
async function digestKeys(db: Db, bank: Bank): Promise<string> {
  const [{ digest }] = await db.$queryRaw<[{ digest: string }]>`
    SELECT json_build_array(
      (SELECT count(*) FROM regrades WHERE bank_id = ${bank.id}),
      (SELECT json_agg(d ORDER BY slot, until_version) FROM drops d WHERE bank_id = ${bank.id}),
      (SELECT json_object_agg(slug, blueprint -> 'scoring' ORDER BY slug) FROM exams
       WHERE bank_id = ${bank.id} AND blueprint -> 'scoring' IS NOT NULL))::text AS digest`;
  return digest;
}

export function splitIntoPages(papers: readonly SelectedPaper[], limits = PAGE_LIMITS): SelectedPaper[][] {
  const pages: SelectedPaper[][] = [];
  let questions = Infinity;
  for (const paper of papers) {
    if (questions + paper.size > limits.questions || pages.at(-1)!.length === limits.papers) {
      pages.push([]);
      questions = 0;
    }
    pages.at(-1)!.push(paper);
    questions += paper.size;
  }
  return pages;
}

export function createPageLoader(db: Db, bank: Bank): (page: readonly SelectedPaper[]) => Promise<IssuedPaper[]> {
  const load = createPaperLoader(db, bank);
  return async (page) => {
    const where = { bankId: bank.id, position: { in: page.map(({ position }) => position) } };
    const rows = new Map((await db.questionnaire.findMany({ where })).map((row) => [row.position, row]));
    return load(page.map(({ position }) => rows.get(position)!));
  };
}

export async function* readPapers({ readPages }: PaperSelection): AsyncGenerator<IssuedPaper> {
  for await (const page of readPages()) yield* page;
}

export const countQuestions = ({ papers }: PaperSelection) => papers.reduce((sum, { size }) => sum + size, 0);

/** Refuses a selection with more questions in all than a file, such as "A PDF", can hold. */
export function requireAtMostQuestions(selection: PaperSelection, limit: number, file: string): void {
  if (countQuestions(selection) <= limit) return;
  throw new QuizmintError(
    "limit-exceeded",
    `${file} holds at most ${formatNumber(limit)} questions, but the selected papers have ` +
      `${formatNumber(countQuestions(selection))} in all. Select fewer papers, or use another format.`,
  );
}

/** Returns the column headings Q1, Q2 and so on, up to the number of questions on the longest paper. */
export function questionColumns({ papers }: PaperSelection): string[] {
  return Array.from({ length: papers.reduce((max, { size }) => Math.max(max, size), 0) }, (_, i) => `Q${i + 1}`);
}

/**
 * Builds a file name, without an extension, such as "midterm-keys". It starts with the code if there is one paper, with
 * the exam if all the papers have the same exam, and otherwise with the bank.
 */
export function buildFileName({ bank, papers }: PaperSelection, suffix: string): string {
  const { code, exam } = papers[0]!;
  const commonExam = papers.every((paper) => paper.exam === exam) ? exam : null;
  return `${papers.length === 1 ? code : (commonExam ?? bank.slug)}-${suffix}`;
}
