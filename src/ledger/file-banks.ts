// The command line names a bank after its file, so "unit.csv" and "unit (1).csv" are two banks with the same questions.
// Before a file issues, its bank takes over the sets of the others.
import { getBank, type Bank } from "../banks/banks.js";
import type { OtherBank } from "../banks/other-banks.js";
import type { Db } from "../db/client.js";
import { withAdvisoryLocks } from "../db/transaction.js";
import { takeOverLedger } from "./take-over.js";

/** Tells these locks apart from every other advisory lock. */
const LOCK_CLASS = 0x716d6662;

export async function addFileBank(db: Db, bank: Bank): Promise<void> {
  await db.fileBank.createMany({ data: { bankId: bank.id }, skipDuplicates: true });
}

/** Leaves out the banks whose sets a file avoids anyway. */
export async function withoutFileBanks(db: Db, banks: readonly OtherBank[]): Promise<OtherBank[]> {
  const rows = await db.$queryRaw<{ slug: string }[]>`
    SELECT slug FROM banks JOIN file_banks ON bank_id = id WHERE slug = ANY(${banks.map(({ bank }) => bank)}::text[])`;
  return banks.filter(({ bank }) => !rows.some(({ slug }) => slug === bank));
}

/** The other banks that are named after files and have at least one question of this bank. */
async function findRelatedBanks(db: Db, bank: Bank): Promise<Bank[]> {
  const rows = await db.$queryRaw<{ id: number }[]>`
    SELECT bank_id AS id FROM file_banks WHERE bank_id <> ${bank.id} AND bank_id IN (
      SELECT DISTINCT found.bank_id FROM fingerprints own,
        LATERAL (SELECT bank_id FROM fingerprints WHERE fingerprint = own.fingerprint OFFSET 0) found
      WHERE own.bank_id = ${bank.id})`;
  return db.bank.findMany({ where: { id: { in: rows.map(({ id }) => id) } }, orderBy: { id: "asc" } });
}

interface FileIssueContext {
  actor: string;
  onProgress?: (done: number, total: number) => void;
  onTakeover: (source: Bank, count: number) => void;
}

/**
 * Runs `issue` when the bank's ledger has every set that other files issued from its questions. Commands for files that
 * share questions take turns, because no unique index spans two banks.
 */
export async function withSetsOfOtherFiles(
  db: Db,
  bank: Bank,
  context: FileIssueContext,
  issue: (bank: Bank) => Promise<void>,
): Promise<void> {
  for (let isDone = false; !isDone;) {
    const locked = [bank, ...(await findRelatedBanks(db, bank))].map(({ id }) => id);
    isDone = await withAdvisoryLocks(db, LOCK_CLASS, locked, async () => {
      // Another file may have been imported while this command waited.
      const related = await findRelatedBanks(db, bank);
      if (related.some(({ id }) => !locked.includes(id))) return false;
      for (const source of related.filter(({ issuedCount }) => issuedCount > 0n)) {
        const { takenOver } = await takeOverLedger(db, bank, source, context);
        if (takenOver > 0) context.onTakeover(source, takenOver);
      }
      await issue(await getBank(db, bank.slug));
      return true;
    });
  }
}
