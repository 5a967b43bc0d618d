import { getBank, type Bank } from "../banks/banks.js";
import { getSpace } from "../banks/snapshot.js";
import type { Db } from "../db/client.js";
import { QuizmintError } from "../errors.js";
import { resolveBlueprint } from "../exams/exams.js";
import { writeMissingPostings } from "../ledger/postings.js";
import { partsOf, phrase } from "../messages.js";
import { formatNumber } from "../wording.js";
import { loadExamSnapshot } from "../exams/avoid-exams.js";
import { requireUnusedSets } from "./exhausted.js";
import { issue } from "./issue.js";
import { countPapers, type Order } from "./order.js";
import type { IssueOptions, IssueResult } from "./request.js";

/**
 * Issues several orders for the same size or exam, and yields each result once it is committed. It issues nothing
 * unless there are enough unused sets for all the orders.
 */
export async function* issueInBatches(
  db: Db,
  bank: Bank,
  orders: readonly Order[],
  { onProgress, ...options }: IssueOptions,
): AsyncGenerator<IssueResult> {
  const total = orders.reduce((sum, order) => sum + countPapers(order), 0);
  const blueprint = await resolveBlueprint(db, bank, orders[0]!, options.among);
  // A candidate who gets their earlier paper again needs no unused set.
  if (blueprint.retakes !== "same" || !orders[0]!.candidates)
    await requireUnusedSets(
      db,
      bank,
      getSpace(await loadExamSnapshot(db, bank, blueprint), blueprint),
      orders[0]!,
      total,
    );

  let done = 0;
  for (const order of orders) {
    const result = await issue(db, await getBank(db, bank.slug), order, options).catch((error: unknown) => {
      if (done === 0 || !(error instanceof QuizmintError)) throw error;
      throw new QuizmintError(
        error.code,
        phrase`The first ${formatNumber(done)} are issued, but the next batch of papers could not be issued. ${partsOf(error)}`,
        { ...error.details, issued: done },
      );
    });
    yield result;
    done += countPapers(order);
    onProgress?.(done, total);
    await writeMissingPostings(db, await getBank(db, bank.slug));
  }
}
