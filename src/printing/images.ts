import type { Bank } from "../banks/banks.js";
import { loadImages } from "../banks/images.js";
import type { Db } from "../db/client.js";
import type { IssuedPaper } from "../ledger/papers.js";

/** Returns a function that gives a paper's images, keyed by name, as they were when the paper was issued. */
export async function loadImagesOf(
  db: Db,
  bank: Bank,
  papers: readonly IssuedPaper[],
): Promise<(paper: IssuedPaper) => ReadonlyMap<string, Uint8Array>> {
  const byVersion = new Map<number, Map<string, Uint8Array>>();
  for (const version of new Set(papers.map(({ view }) => view.bankVersion))) {
    const items = papers.filter(({ view }) => view.bankVersion === version).flatMap((paper) => paper.items);
    byVersion.set(version, await loadImages(db, bank, [...new Set(items.map(({ question }) => question))], version));
  }
  return ({ view }) => byVersion.get(view.bankVersion)!;
}
