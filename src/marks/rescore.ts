// Brings stored scores up to date after a key, a drop or a scoring rule has changed.
import { z } from "zod";
import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import type { Prisma } from "../db/generated/client.js";
import type { IssuedPaper, PaperItem } from "../ledger/papers.js";
import { createPageLoader, describePapers, splitIntoPages } from "../ledger/select-papers.js";
import { markAnswer } from "../scoring/mark.js";
import { MAX_LISTED_CHANGES, type ScoreChanges } from "../scoring/score-changes.js";
import { forEachInTimeSlices } from "../time-slicing.js";
import { loadRecordedTotals, type MarkEvent } from "./history.js";
import { buildResult } from "./result.js";
import { storeMarks, type MarkedResponse } from "./store-marks.js";
import { loadResponses, type StoredResponse } from "./stored-responses.js";

const PAPERS_PER_SEARCH = 2000;

/** Yields the papers that match `where` and have a response, a page at a time, each with the response that counts. */
export async function* readAnsweredPapers(
  db: Db,
  bank: Bank,
  where: Prisma.QuestionnaireWhereInput,
): AsyncGenerator<{ paper: IssuedPaper; response: StoredResponse }[]> {
  for (let after = 0n; ;) {
    // The pages follow the responses, since a ledger may have millions of papers that nobody answered.
    const page = await db.$queryRaw<{ position: bigint }[]>`
      SELECT DISTINCT position FROM responses WHERE bank_id = ${bank.id} AND position > ${after} ORDER BY position LIMIT ${PAPERS_PER_SEARCH}`;
    if (page.length === 0) return;
    after = page.at(-1)!.position;
    const rows = await db.questionnaire.findMany({
      where: { bankId: bank.id, position: { in: page.map(({ position }) => position) }, AND: where },
      orderBy: { position: "asc" },
      select: { position: true },
    });
    // A new loader for each search, because these papers may have questions that are newer than the last search.
    const loadPage = createPageLoader(db, bank);
    for (const some of splitIntoPages(
      await describePapers(
        db,
        bank,
        rows.map(({ position }) => position),
      ),
    )) {
      const responses = await loadResponses(db, bank, some);
      const papers = await loadPage(some.filter(({ position }) => responses.has(position)));
      yield papers.map((paper) => ({ paper, response: responses.get(paper.position)! }));
    }
  }
}

export interface Rescoring {
  where: Prisma.QuestionnaireWhereInput;
  /** Whether the answer to this item is marked again. Every other answer keeps its stored share. */
  marksAgain: (item: PaperItem) => boolean;
  /** The event for the paper's history. `changedItems` are those whose answers now earn a different share. */
  toEvent: (changedItems: PaperItem[]) => MarkEvent;
}

/** Call this within `inRegradeTransaction`, after storing the change. */
export async function rescore(tx: Db, bank: Bank, { where, marksAgain, toEvent }: Rescoring): Promise<ScoreChanges> {
  const outcome: ScoreChanges = { changed: 0, changes: [] };
  for await (const answered of readAnsweredPapers(tx, bank, where)) {
    const positions = answered.map(({ paper }) => paper.position);
    const totals = await loadRecordedTotals(tx, bank, positions);
    const marked: MarkedResponse[] = [];
    await forEachInTimeSlices(answered, ({ paper, response: earlier }) => {
      const shares = paper.items.map((item, position) =>
        marksAgain(item) ? markAnswer(item.keyed, item.orders, earlier.answers[position]!) : earlier.shares[position]!,
      );
      const response = { ...earlier, shares };
      const changedItems = paper.items.filter((_, position) => shares[position] !== earlier.shares[position]);
      const { code, candidate, candidateId, candidateEmail, score, maxScore } = buildResult(paper, response);
      const before = totals.get(paper.position)!;
      const hasNewTotal = score !== before.score || maxScore !== before.maxScore;
      if (hasNewTotal || changedItems.length > 0) marked.push({ paper, response, event: toEvent(changedItems) });
      if (hasNewTotal && !paper.view.voided && ++outcome.changed <= MAX_LISTED_CHANGES)
        outcome.changes.push({
          code,
          candidate,
          candidateId,
          candidateEmail,
          scoreBefore: before.score!,
          maxScoreBefore: before.maxScore!,
          score,
          maxScore,
        });
    });
    await storeMarks(tx, bank, marked);
  }
  return outcome;
}

export const dryRunSchema = z
  .boolean()
  .optional()
  .describe("If true, nothing is stored. The reply says which scores would change.");
