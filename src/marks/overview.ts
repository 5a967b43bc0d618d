import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import type { LedgerFilter } from "../ledger/list.js";
import { selectPapers } from "../ledger/select-papers.js";
import { readMarkedPapers } from "./gradebook.js";
import type { Result } from "./result.js";
import type { Statistics } from "./statistics.js";
import { createStatistics } from "./tally.js";

export interface MarksOverview {
  papers: number;
  /** One for each paper that has a response, oldest first. */
  results: Omit<Result, "questions">[];
  statistics: Statistics[];
}

/** Reads the score of each paper and the statistics of each question, in one pass over the papers. */
export async function getMarksOverview(db: Db, bank: Bank, filter: LedgerFilter): Promise<MarksOverview> {
  const selection = await selectPapers(db, bank, filter);
  const statistics = createStatistics(db, selection);
  const results: MarksOverview["results"] = [];
  for await (const marked of readMarkedPapers(db, selection)) {
    statistics.add(marked);
    if (!marked.result) continue;
    const { questions, ...total } = marked.result;
    results.push(total);
  }
  return { papers: selection.papers.length, results, statistics: await statistics.finish() };
}
