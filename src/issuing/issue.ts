import { hasRules } from "../assembly/exam-rules.js";
import { getBank, type Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { resolveBlueprint } from "../exams/exams.js";
import { commitWithRules, groupCommit } from "./commit.js";
import { examQueue } from "./exam-queue.js";
import type { Order } from "./order.js";
import { RulesAddedError, type IssueOptions, type IssueResult } from "./request.js";

/**
 * Issues sets that this bank has never issued: all that were asked for, or none. Every way in calls this function.
 * `db` may be the caller's transaction, and the papers are then committed with it.
 */
export async function issue(db: Db, bank: Bank, order: Order, options: IssueOptions): Promise<IssueResult> {
  const receivedAt = performance.now();
  const blueprint = await resolveBlueprint(db, bank, order, options.among);
  const request = { ...options, bank, order, blueprint, receivedAt };
  if (hasRules(blueprint)) return examQueue(db, bank, order.exam!, () => commitWithRules(db, request));

  return groupCommit(db, request).catch(async (error: unknown) => {
    if (error instanceof RulesAddedError) return issue(db, await getBank(db, bank.slug), order, options);
    throw error;
  });
}
