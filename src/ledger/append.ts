import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { Prisma } from "../db/generated/client.js";
import type { CandidateFields } from "../requests/candidate.js";
import { viewEntry, type LedgerEntry, type Questionnaire } from "./entry.js";
import type { PreparedPaper } from "./prepare.js";

export const PAPERS_PER_INSERT = 500;

/** The fields that are the same for all the papers of one append. */
export type CommonFields = Pick<LedgerEntry, "exam" | "issuedAt" | "registered">;

export interface Recipient extends CandidateFields, Pick<LedgerEntry, "issuedBy"> {
  /**
   * The offset of the first paper of the same request. The ledger stores it to record which papers were issued
   * together.
   */
  batch: number;
}

export interface NewEntry {
  paper: PreparedPaper;
  recipient: Recipient;
  /** The number of entries that the transaction appends before this one. */
  offset: number;
}

/**
 * Appends papers to the ledger. The caller must hold the bank's lock. Returns the entries that the unique index refused
 * because their set is already in the ledger. The caller must then append other papers at those offsets, or roll back,
 * so that positions have no gaps.
 *
 * With `failOnConflict`, a set that is already in the ledger fails the transaction instead, and `inTransaction` runs it
 * again. This saves PostgreSQL one index lookup for each row, so it suits a batch that will almost never conflict.
 */
export async function appendToLedger(
  tx: Db,
  bank: Bank,
  common: CommonFields,
  entries: readonly NewEntry[],
  { failOnConflict = false } = {},
): Promise<NewEntry[]> {
  // Prisma converts an array parameter item by item, which is slow, so the arrays are built here as text. Our own
  // numbers and codes need no escaping. Text from users is sent as JSON.
  const arrayLiteral = (getValue: (entry: NewEntry) => string | number) => `{${entries.map(getValue).join()}}`;
  const textArraySql = (getValue: (entry: NewEntry) => string | null) =>
    // unnest() fills a short array with nulls, so a column without any value need not be sent.
    entries.every((entry) => getValue(entry) === null)
      ? Prisma.sql`NULL::text[]`
      : Prisma.sql`ARRAY(SELECT json_array_elements_text(${JSON.stringify(entries.map(getValue))}::json))`;
  const firstPosition = bank.issuedCount + 1n;
  const [{ offsets }] = await tx.$queryRaw<[{ offsets: string | null }]>`
    WITH added AS (
      INSERT INTO questionnaires (bank_id, bank_version, position, batch, index, arrangement, slots, code, candidate, candidate_id, candidate_email, issued_by, exam, issued_at, registered)
      SELECT ${bank.id}, ${bank.version}, ${firstPosition}::bigint + "offset", ${firstPosition}::bigint + batch,
        index, arrangement, slots::int[], code, candidate, candidate_id, candidate_email, issued_by, ${common.exam}, ${new Date(common.issuedAt)}, ${common.registered}
      FROM unnest(
        ${arrayLiteral(({ offset }) => offset)}::int[], ${arrayLiteral(({ recipient }) => recipient.batch)}::int[],
        ${arrayLiteral(({ paper }) => paper.index)}::numeric[], ${arrayLiteral(({ paper }) => paper.arrangement)}::numeric[],
        ${arrayLiteral(({ paper }) => `"${paper.slotsLiteral}"`)}::text[], ${arrayLiteral(({ paper }) => paper.code)}::text[],
        ${textArraySql(({ recipient }) => recipient.candidate)}, ${textArraySql(({ recipient }) => recipient.candidateId)},
        ${textArraySql(({ recipient }) => recipient.candidateEmail)}, ${textArraySql(({ recipient }) => recipient.issuedBy)}
      ) AS entry("offset", batch, index, arrangement, slots, code, candidate, candidate_id, candidate_email, issued_by)
      ${failOnConflict ? Prisma.empty : Prisma.sql`ON CONFLICT (bank_id, index) DO NOTHING`}
      RETURNING position
    ), counted AS (
      UPDATE banks SET issued_count = issued_count + (SELECT count(*) FROM added) WHERE id = ${bank.id}
    )
    SELECT json_agg(position - ${firstPosition}::bigint)::text AS offsets FROM added`;
  const accepted = new Set(JSON.parse(offsets ?? "[]") as number[]);
  return entries.filter(({ offset }) => !accepted.has(offset));
}

export function viewNewEntry(
  bank: Bank,
  { exam, issuedAt, registered }: CommonFields,
  { paper, recipient }: NewEntry,
  idOf: (slot: number) => string,
): Questionnaire {
  const { code, index, arrangement, slots } = paper;
  const { candidate, candidateId, candidateEmail, issuedBy } = recipient;
  // The fields are listed one by one, because spreading these objects takes as long as drawing the paper.
  const entry = {
    code,
    index,
    arrangement,
    slots,
    exam,
    issuedAt,
    registered,
    candidate,
    candidateId,
    candidateEmail,
    issuedBy,
    bankVersion: bank.version,
    voidedAt: null,
    voidedBy: null,
    voidReason: null,
  };
  return viewEntry(bank, entry, idOf);
}
