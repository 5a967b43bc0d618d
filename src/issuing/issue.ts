import { hasRules } from "../assembly/exam-rules.js";
import { getBank, type Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { resolveBlueprint } from "../exams/exams.js";
import { commitWithRules, groupCommit } from "./commit.js";
import { runInExamQueue } from "./exam-queue.js";
import type { Order } from "./order.js";
import { RulesAddedError, type IssueOptions, type IssueResult } from "./request.js";

/**
 * Issues sets that this bank has never issued: all that were asked for, or none. The API, the pages, the command line
 * and LTI all call this function. If `db` is the caller's transaction, the papers are committed with that transaction.
 */
export async function issue(db: Db, bank: Bank, order: Order, options: IssueOptions): Promise<IssueResult> {
  const receivedAt = performance.now();
  const blueprint = await resolveBlueprint(db, bank, order, options.among);
  const request = { ...options, bank, order, blueprint, receivedAt };
  if (hasRules(blueprint)) return runInExamQueue(db, bank, order.exam!, () => commitWithRules(db, request));

  return groupCommit(db, request).catch(async (error: unknown) => {
    if (error instanceof RulesAddedError) return issue(db, await getBank(db, bank.slug), order, options);
    throw error;
  });
}
