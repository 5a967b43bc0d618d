import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { queueGradesOfPapers } from "../db/outbox.js";
import { forgetCachedPlans } from "../db/transaction.js";
import type { IssuedPaper } from "../ledger/papers.js";
import { appendMarkHistory, type MarkEvent } from "./history.js";
import { buildResult } from "./result.js";
import { unlessWithdrawn, writeResponses, type StoredResponse } from "./stored-responses.js";

const RESPONSES_PER_STATEMENT = 250;

export interface MarkedResponse {
  paper: IssuedPaper;
  response: StoredResponse;
  event: MarkEvent;
}

/** The one way to change a score: stores each response, adds its score to the history, and queues it for the LMS. */
export async function storeMarks(tx: Db, bank: Bank, marked: readonly MarkedResponse[]): Promise<void> {
  if (marked.length > 100) await forgetCachedPlans(tx);
  for (let start = 0; start < marked.length; start += RESPONSES_PER_STATEMENT) {
    const chunk = marked.slice(start, start + RESPONSES_PER_STATEMENT);
    const entries = chunk.map(({ paper, response, event }) => {
      const result = unlessWithdrawn(response) && buildResult(paper, response);
      return { position: paper.position, ...event, score: result?.score ?? null, maxScore: result?.maxScore ?? null };
    });
    await writeResponses(
      tx,
      bank,
      chunk.map(({ response }) => response),
    );
    await appendMarkHistory(tx, bank, entries);
    await queueGradesOfPapers(
      tx,
      bank.id,
      entries.map(({ position }) => position),
    );
  }
}
