// Appends papers that were issued earlier, and so bring their own date, exam and state.
import { lockBank, type Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { toArrayLiteral } from "../db/parameters.js";
import { LIMITS } from "../limits.js";
import { PAPERS_PER_INSERT } from "./append.js";
import type { LedgerEntry } from "./entry.js";

/** Locks the bank. Its exams are locked first, as issuing does, so that no search under rules misses the new papers. */
export async function lockBankAndExams(tx: Db, bank: Bank): Promise<Bank> {
  await tx.$executeRaw`SELECT FROM exams WHERE bank_id = ${bank.id} ORDER BY slug FOR UPDATE`;
  return lockBank(tx, bank);
}

/** Maps each of these indexes that is in the ledger to its questionnaire's code. */
export async function findCodesOfSets(db: Db, bank: Bank, indexes: readonly string[]): Promise<Map<string, string>> {
  const codes = new Map<string, string>();
  for (let start = 0; start < indexes.length; start += PAPERS_PER_INSERT) {
    const rows = await db.$queryRaw<{ index: string; code: string }[]>`
      SELECT wanted::text AS index, code
      FROM unnest(${toArrayLiteral(indexes.slice(start, start + PAPERS_PER_INSERT).map(BigInt))}::numeric[]) AS wanted,
        LATERAL (SELECT code FROM questionnaires WHERE bank_id = ${bank.id} AND index = wanted LIMIT 1) found`;
    for (const { index, code } of rows) codes.set(index, code);
  }
  return codes;
}

/**
 * The caller must hold the bank's lock, and leave out the sets that are in the ledger: the unique index would fail the
 * transaction. Neighbours with the same time, issuer and exam become one batch.
 */
export async function appendExisting(tx: Db, bank: Bank, entries: readonly LedgerEntry[]): Promise<void> {
  let batch = 0;
  const rows = entries.map((entry, offset) => {
    const first = entries[batch]!;
    const isSameRequest = (["issuedAt", "issuedBy", "exam"] as const).every((field) => entry[field] === first[field]);
    if (!isSameRequest || offset - batch >= LIMITS.questionnairesPerRequest) batch = offset;
    return { ...entry, offset, batch };
  });
  const firstPosition = bank.issuedCount + 1n;
  for (let start = 0; start < rows.length; start += PAPERS_PER_INSERT) {
    await tx.$executeRaw`
      INSERT INTO questionnaires (bank_id, position, batch, bank_version, index, arrangement, slots, code, exam, candidate,
        candidate_id, candidate_email, registered, issued_at, issued_by, voided_at, voided_by, void_reason)
      SELECT ${bank.id}, ${firstPosition}::bigint + "offset", ${firstPosition}::bigint + batch, "bankVersion", index,
        arrangement, slots, code, exam, candidate, "candidateId", "candidateEmail", registered, "issuedAt",
        "issuedBy", "voidedAt", "voidedBy", "voidReason"
      FROM json_to_recordset(${JSON.stringify(rows.slice(start, start + PAPERS_PER_INSERT))}::json) AS entry(
        "offset" int, batch int, "bankVersion" int, index numeric, arrangement numeric, slots int[], code text, exam text,
        candidate text, "candidateId" text, "candidateEmail" text, registered boolean, "issuedAt" timestamp,
        "issuedBy" text, "voidedAt" timestamp, "voidedBy" text, "voidReason" text)`;
  }
  await tx.bank.update({ where: { id: bank.id }, data: { issuedCount: { increment: rows.length } } });
}
