import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { Prisma } from "../db/generated/client.js";
import { viewEntry, type LedgerEntry, type Questionnaire } from "./entry.js";
import type { PreparedPaper } from "./prepare.js";

export const PAPERS_PER_INSERT = 500;

/** What all the papers that are appended together have in common. */
export type CommonFields = Pick<LedgerEntry, "exam" | "issuedAt" | "registered">;

export interface Recipient extends Pick<LedgerEntry, "candidate" | "issuedBy"> {
  /** The offset of the first paper of the same request. */
  batch: number;
}

export interface NewEntry {
  paper: PreparedPaper;
  recipient: Recipient;
  /** How many entries the transaction puts in the ledger before this one. */
  offset: number;
}

/**
 * Adds papers to the ledger of a locked bank. It returns the entries that the unique index refused, because their set
 * is already there. The caller must append other papers at those offsets or roll back, so that positions have no gaps.
 *
 * With `failOnConflict`, a set that is already there fails the transaction instead, and `inTransaction` runs it again.
 * That saves PostgreSQL one probe of the index for each row, so it suits a batch that will almost never conflict.
 */
export async function appendToLedger(
  tx: Db,
  bank: Bank,
  common: CommonFields,
  entries: readonly NewEntry[],
  { failOnConflict = false } = {},
): Promise<NewEntry[]> {
  // Prisma would convert a list item by item. Our own digits and letters need no escaping, and users' text goes as JSON.
  const literal = (cell: (entry: NewEntry) => string | number) => `{${entries.map(cell).join()}}`;
  const texts = (cell: (entry: NewEntry) => string | null) =>
    Prisma.sql`ARRAY(SELECT json_array_elements_text(${JSON.stringify(entries.map(cell))}::json))`;
  const first = bank.issuedCount + 1n;
  const [{ offsets }] = await tx.$queryRaw<[{ offsets: string | null }]>`
    WITH added AS (
      INSERT INTO questionnaires (bank_id, bank_version, position, batch, index, arrangement, slots, code, candidate, issued_by, exam, issued_at, registered)
      SELECT ${bank.id}, ${bank.version}, ${first}::bigint + "offset", ${first}::bigint + batch,
        index, arrangement, slots::int[], code, candidate, issued_by, ${common.exam}, ${new Date(common.issuedAt)}, ${common.registered}
      FROM unnest(
        ${literal(({ offset }) => offset)}::int[], ${literal(({ recipient }) => recipient.batch)}::int[],
        ${literal(({ paper }) => paper.index)}::numeric[], ${literal(({ paper }) => paper.arrangement)}::numeric[],
        ${literal(({ paper }) => `"${paper.slotsLiteral}"`)}::text[], ${literal(({ paper }) => paper.code)}::text[],
        ${texts(({ recipient }) => recipient.candidate)}, ${texts(({ recipient }) => recipient.issuedBy)}
      ) AS entry("offset", batch, index, arrangement, slots, code, candidate, issued_by)
      ${failOnConflict ? Prisma.empty : Prisma.sql`ON CONFLICT (bank_id, index) DO NOTHING`}
      RETURNING position
    ), counted AS (
      UPDATE banks SET issued_count = issued_count + (SELECT count(*) FROM added) WHERE id = ${bank.id}
    )
    SELECT json_agg(position - ${first}::bigint)::text AS offsets FROM added`;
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
  const { candidate, issuedBy } = recipient;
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
    issuedBy,
    bankVersion: bank.version,
    voidedAt: null,
    voidedBy: null,
    voidReason: null,
  };
  return viewEntry(bank, entry, idOf);
}
