import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import type { LedgerFilter } from "../ledger/list.js";
import { selectPapers } from "../ledger/select-papers.js";
import { readMarkedPapers } from "./gradebook.js";
import { countOutdated } from "./mark-again.js";
import type { Result } from "./result.js";
import { createReview, type ReviewCounts } from "./review.js";
import type { Statistics } from "./statistics.js";
import { createStatistics } from "./tally.js";

export interface MarksOverview {
  papers: number;
  /** One for each paper that has a response, oldest first. */
  results: Omit<Result, "questions">[];
  statistics: Statistics[];
  /** It is undefined if the papers have more different typed answers than a review can hold. */
  review: { counts: ReviewCounts; outdated: number } | undefined;
}

/** Reads the score of each paper, the statistics of each question and what needs a review, in one pass over the papers. */
export async function getMarksOverview(db: Db, bank: Bank, filter: LedgerFilter): Promise<MarksOverview> {
  const selection = await selectPapers(db, bank, filter);
  const statistics = createStatistics(db, selection);
  const results: MarksOverview["results"] = [];
  let review: ReturnType<typeof createReview> | undefined = createReview();
  let outdated = 0;
  for await (const marked of readMarkedPapers(db, selection)) {
    statistics.add(marked);
    if (!marked.response || !marked.result) continue;
    const { questions, ...total } = marked.result;
    results.push(total);
    review?.add(marked.paper, marked.response);
    if (review?.isFull()) review = undefined;
    outdated += countOutdated(marked.paper, marked.response);
  }
  return {
    papers: selection.papers.length,
    results,
    statistics: await statistics.finish(),
    review: review && { counts: review.count(), outdated },
  };
}
