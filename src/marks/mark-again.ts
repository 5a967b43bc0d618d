// A new version of Quizmint may read an answer better than the version that marked it. The stored mark stays until an
// author has seen the change and accepted it.
import { z } from "zod";
import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import type { LedgerFilter } from "../ledger/list.js";
import type { IssuedPaper } from "../ledger/papers.js";
import { toSelectionWhere } from "../ledger/select-papers.js";
import { markAnswer } from "../scoring/mark.js";
import type { ScoreChanges } from "../scoring/score-changes.js";
import { quoteList } from "../wording.js";
import { reasonSchema, toMarkEvent } from "./history.js";
import { inRegradeTransaction } from "./lock.js";
import { dryRunSchema, rescore } from "./rescore.js";
import type { StoredResponse } from "./stored-responses.js";

export function countOutdated({ items }: IssuedPaper, { answers, shares, marks }: StoredResponse): number {
  return items.filter(
    ({ keyed, orders, dropped }, position) =>
      !dropped && !marks[position] && markAnswer(keyed, orders, answers[position]!) !== shares[position],
  ).length;
}

export const markAgainSchema = z.strictObject({ reason: reasonSchema, dryRun: dryRunSchema });

/** Marks every answer on the selected papers again. Each paper keeps its keys. */
export async function markAgain(
  db: Db,
  bank: Bank,
  selection: LedgerFilter,
  { reason, dryRun }: z.output<typeof markAgainSchema>,
  actor: string,
): Promise<ScoreChanges> {
  return inRegradeTransaction(db, bank, { dryRun }, async (tx, locked) =>
    rescore(tx, locked, {
      where: await toSelectionWhere(tx, locked, selection),
      marksAgain: () => true,
      toEvent: (items) =>
        toMarkEvent(
          `A newer version of Quizmint marked the answer to ${quoteList(items.map(({ question }) => question.id))} again.`,
          { actor, reason },
        ),
    }),
  );
}
