import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { QuizmintError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { formatNumber, quote } from "../wording.js";
import { toLedgerWhere, type LedgerFilter } from "./list.js";
import { loadPapers, type IssuedPaper } from "./papers.js";

/** Voided papers are left out of a selection, unless it asks for voided papers or gives a code. */
export function toSelectionWhere(db: Db, bank: Bank, selection: LedgerFilter): ReturnType<typeof toLedgerWhere> {
  return toLedgerWhere(db, bank, { ...selection, voided: selection.voided ?? (selection.code ? undefined : false) });
}

/** Loads the papers of a selection, oldest first. */
export async function selectPapers(db: Db, bank: Bank, selection: LedgerFilter): Promise<IssuedPaper[]> {
  const limit = LIMITS.questionnairesPerRequest;
  const where = await toSelectionWhere(db, bank, selection);
  const rows = await db.questionnaire.findMany({ where, orderBy: { position: "asc" }, take: limit + 1 });
  if (rows.length === 0)
    throw new QuizmintError("not-found", `No questionnaire of the bank ${quote(bank.slug)} matches this selection.`);
  if (rows.length > limit) {
    throw new QuizmintError(
      "limit-exceeded",
      `More than ${formatNumber(limit)} questionnaires match this selection. Choose an exam, a batch or a date ` +
        "to select fewer.",
    );
  }
  return loadPapers(db, bank, rows);
}

/**
 * Builds a file name, without an extension, such as "midterm-keys". It starts with the code if there is one paper, with
 * the exam if all the papers have the same exam, and otherwise with the bank.
 */
export function buildFileName(papers: readonly IssuedPaper[], suffix: string): string {
  const [{ view }] = papers as [IssuedPaper];
  const commonExam = papers.every((paper) => paper.view.exam === view.exam) ? view.exam : null;
  return `${papers.length === 1 ? view.code : (commonExam ?? view.bank)}-${suffix}`;
}
