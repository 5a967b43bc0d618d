// A response must not be marked with a key that a regrade is replacing at that moment. So responses share a lock on
// their bank's marks, and a regrade takes it alone. Whoever also needs the bank's own lock takes that one first.
import { lockBank, refuseIfArchived, type Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { inTransaction, withSavepoint } from "../db/transaction.js";
import { loadPapersByCode, type IssuedPaper, type PaperLoader } from "../ledger/papers.js";
import { getLedgerRow } from "../ledger/questionnaire.js";
import { loadLatestResponses, type StoredResponse } from "./stored-responses.js";

/** The second number of the advisory lock. LTI activities use the numbers from 1. */
const MARKS_LOCK = 0;

/** Runs a change to keys, drops or scoring rules. A dry run gives the same result, and then takes everything back. */
export function inRegradeTransaction<T>(
  db: Db,
  bank: Bank,
  { dryRun }: { dryRun?: boolean },
  work: (tx: Db, locked: Bank) => Promise<T>,
): Promise<T> {
  return inTransaction(db, async (tx) => {
    const locked = await lockBank(tx, bank);
    await tx.$executeRaw`SELECT pg_advisory_xact_lock(${bank.id}::int, ${MARKS_LOCK}::int)`;
    return dryRun
      ? withSavepoint(
          tx,
          () => work(tx, locked),
          () => false,
        )
      : work(tx, locked);
  });
}

export interface LockedPaper {
  paper: IssuedPaper;
  /** The paper's latest row in the table of responses, which may be a withdrawal. */
  latest: StoredResponse | undefined;
}

/**
 * Loads the papers with these codes, and keeps them and their keys unchanged until the transaction ends. Two responses
 * for one paper then cannot both be the first.
 */
export async function lockPapers(tx: Db, bank: Bank, codes: string[], load?: PaperLoader): Promise<LockedPaper[]> {
  refuseIfArchived(bank);
  await tx.$executeRaw`SELECT pg_advisory_xact_lock_shared(${bank.id}::int, ${MARKS_LOCK}::int)`;
  await tx.$executeRaw`
    SELECT FROM questionnaires WHERE bank_id = ${bank.id} AND code = ANY(${codes}::text[]) ORDER BY position FOR NO KEY UPDATE`;
  const papers = await loadPapersByCode(tx, bank, codes, load);
  const latest = await loadLatestResponses(tx, bank, papers);
  return papers.map((paper) => ({ paper, latest: latest.get(paper.position) }));
}

export async function lockPaper(tx: Db, bank: Bank, typedCode: string): Promise<LockedPaper> {
  const { code } = await getLedgerRow(tx, bank, typedCode);
  return (await lockPapers(tx, bank, [code]))[0]!;
}
