import type { Bank } from "../banks/banks.js";
import { loadImages } from "../banks/images.js";
import type { Db } from "../db/client.js";
import { listPaperImages, type IssuedPaper } from "../ledger/papers.js";

/** Loads a paper's images, by name, as they were when the paper was issued. */
export function loadImagesOf(db: Db, bank: Bank, paper: IssuedPaper): Promise<Map<string, Uint8Array>> {
  return loadImages(db, bank, [{ images: listPaperImages(paper) }], paper.view.bankVersion);
}
