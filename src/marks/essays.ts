import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import type { LedgerFilter } from "../ledger/list.js";
import type { PaperItem } from "../ledger/papers.js";
import { selectPapers } from "../ledger/select-papers.js";
import { readMarkedPapers } from "./gradebook.js";
import type { Result } from "./result.js";

type UnmarkedEssay = PaperItem & { code: string; marked: Result["questions"][number] };

/** Counts the essays that have no mark yet, and gives the first `limit` of them, by question and then by paper. */
export async function findUnmarkedEssays(
  db: Db,
  bank: Bank,
  filter: LedgerFilter,
  limit: number,
): Promise<{ count: number; first: UnmarkedEssay[] }> {
  let count = 0;
  let first: UnmarkedEssay[] = [];
  for await (const { paper, result } of readMarkedPapers(db, await selectPapers(db, bank, filter))) {
    const unmarked = (result?.questions ?? []).flatMap((marked, position) =>
      marked.score === null ? { marked, code: paper.view.code, ...paper.items[position]! } : [],
    );
    count += unmarked.length;
    first = [...first, ...unmarked].sort((a, b) => a.keyed.slot - b.keyed.slot).slice(0, limit);
  }
  return { count, first };
}
