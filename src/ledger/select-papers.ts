import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { QuizmintError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { formatNumber, quote } from "../wording.js";
import { toLedgerWhere, type LedgerFilter } from "./list.js";
import { loadPapers, type IssuedPaper } from "./papers.js";

/** The papers that a filter of the ledger picks, oldest first. Void ones are left out unless it asks for them. */
export async function selectPapers(db: Db, bank: Bank, selection: LedgerFilter): Promise<IssuedPaper[]> {
  const most = LIMITS.questionnairesPerRequest;
  const where = await toLedgerWhere(db, bank, {
    ...selection,
    voided: selection.voided ?? (selection.code ? undefined : false),
  });
  const rows = await db.questionnaire.findMany({ where, orderBy: { position: "asc" }, take: most + 1 });
  if (rows.length === 0) throw new QuizmintError("not-found", `No questionnaire of the bank ${quote(bank.slug)} fits.`);
  if (rows.length > most) {
    throw new QuizmintError(
      "limit-exceeded",
      `More than ${formatNumber(most)} questionnaires fit. Pick an exam, a batch or a date.`,
    );
  }
  return loadPapers(db, bank, rows);
}

/** Names a file of papers: by its one code, or else by its exam or its bank. */
export function fileNameOf(papers: readonly IssuedPaper[], what: string): string {
  const [{ view }] = papers as [IssuedPaper];
  const shared = papers.every((paper) => paper.view.exam === view.exam) ? view.exam : null;
  return `${papers.length === 1 ? view.code : (shared ?? view.bank)}-${what}`;
}
