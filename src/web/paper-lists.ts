// When a retake reuses the candidate's earlier paper, the papers of a class come from several batches. A stored list of
// their codes lets the author download them together.
import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { expiringStore, MINUTE_MS } from "../db/expiring-store.js";
import { QuizmintError } from "../errors.js";
import { selectPapersByCode, type PaperSelection } from "../ledger/select-papers.js";

const lists = expiringStore<{ codes: string[] }>("papers", 7 * 24 * 60 * MINUTE_MS);

export const savePaperList = (db: Db, codes: string[]) => lists.add(db, { codes });

/** Selects the papers of a list, except those that were voided after the list was stored. */
export async function loadPaperList(db: Db, bank: Bank, token: string): Promise<PaperSelection> {
  const selection = await selectPapersByCode(db, bank, (await lists.get(db, token))?.codes ?? []);
  if (selection.papers.length > 0) return selection;
  throw new QuizmintError(
    "not-found",
    "This list of papers is no longer available; a list is kept for one week. Paste the class list on the exam's page again.",
  );
}
