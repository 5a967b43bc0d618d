import type { Bank } from "../banks/banks.js";
import { loadImages } from "../banks/images.js";
import type { Db } from "../db/client.js";
import type { IssuedPaper } from "../ledger/papers.js";

/** Loads a paper's images, by name, as they were when the paper was issued. */
export function loadImagesOf(db: Db, bank: Bank, { items, view }: IssuedPaper): Promise<Map<string, Uint8Array>> {
  const questions = items.map(({ question }) => question);
  return loadImages(db, bank, questions, view.bankVersion);
}
