// Where a retake is the same paper, a class's papers come from several batches, and a list holds them together.
import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { expiringStore, MINUTE_MS } from "../db/expiring-store.js";
import { QuizmintError } from "../errors.js";
import { papersOfCodes, type IssuedPaper } from "../ledger/papers.js";

const lists = expiringStore<{ codes: string[] }>("papers", 7 * 24 * 60 * MINUTE_MS);

export const keepList = (db: Db, codes: string[]) => lists.add(db, { codes });

/** Without those that have been voided since. */
export async function papersOfList(db: Db, bank: Bank, token: string): Promise<IssuedPaper[]> {
  const papers = await papersOfCodes(db, bank, (await lists.get(db, token))?.codes ?? []);
  const valid = papers.filter(({ view }) => !view.voided);
  if (valid.length > 0) return valid;
  throw new QuizmintError("not-found", "This list of papers was kept for a week. Paste the class list again.");
}
