import { getBank, type Bank } from "../banks/banks.js";
import { loadSnapshot, spaceOf } from "../banks/snapshot.js";
import type { Db } from "../db/client.js";
import { QuizmintError } from "../errors.js";
import { resolveBlueprint } from "../exams/exams.js";
import { countIssued } from "../ledger/count-issued.js";
import type { Questionnaire } from "../ledger/entry.js";
import { completePostings } from "../ledger/postings.js";
import { partsOf, phrase } from "../messages.js";
import { formatNumber } from "../wording.js";
import { issueQuestionnaires } from "./issue.js";
import { countOf, exhaustedError, type IssueOptions, type Order } from "./order.js";

/** Orders for one size or exam, each given as soon as it is committed. It starts only if enough sets are unused. */
export async function* issueInBatches(
  db: Db,
  bank: Bank,
  orders: readonly Order[],
  { onProgress, ...options }: IssueOptions,
): AsyncGenerator<Questionnaire[]> {
  const total = orders.reduce((sum, order) => sum + countOf(order), 0);
  const space = spaceOf(await loadSnapshot(db, bank), await resolveBlueprint(db, bank, orders[0]!, options.among));
  const most = space.count - (space.count < bank.issuedCount + BigInt(total) ? await countIssued(db, bank, space) : 0n);
  if (most < total) throw exhaustedError(space, orders[0]!, total, { most, isExact: true });

  let done = 0;
  for (const order of orders) {
    yield await issueQuestionnaires(db, await getBank(db, bank.slug), order, options).catch((error: unknown) => {
      if (done === 0 || !(error instanceof QuizmintError)) throw error;
      throw new QuizmintError(
        error.code,
        phrase`The first ${formatNumber(done)} are issued, but the next batch was refused. ${partsOf(error)}`,
        { ...error.details, issued: done },
      );
    });
    done += countOf(order);
    onProgress?.(done, total);
    await completePostings(db, await getBank(db, bank.slug));
  }
}
