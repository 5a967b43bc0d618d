import { z } from "zod";
import type { Bank } from "../banks/banks.js";
import { loadIdLookup } from "../banks/question-ids.js";
import type { Db } from "../db/client.js";
import type { Questionnaire as Row } from "../db/generated/client.js";
import { toArrayLiteral } from "../db/parameters.js";
import { decimalSchema } from "../validation.js";

export const questionnaireSchema = z
  .object({
    code: z.string().describe("The short code that is printed on the paper. It does not reveal the questions."),
    bank: z.string().describe("The slug of the bank."),
    index: decimalSchema.describe("The number that identifies this set of questions in the bank."),
    questionIds: z
      .array(z.string())
      .describe("The ids of the questions, in the order in which the candidate sees them."),
    exam: z.string().nullable(),
    candidate: z.string().nullable().describe("The candidate's name."),
    candidateId: z.string().nullable(),
    candidateEmail: z.string().nullable(),
    issuedAt: z.iso.datetime(),
    issuedBy: z.string(),
    registered: z.boolean().describe("True if the paper was made outside Quizmint and then registered."),
    arrangement: decimalSchema.describe("The number that encodes the order of the questions and of their choices."),
    bankVersion: z.int().describe("The version of the bank when the questionnaire was issued."),
    voided: z.boolean(),
    voidedAt: z.iso.datetime().nullable(),
    voidedBy: z.string().nullable(),
    voidReason: z.string().nullable(),
  })
  .meta({ id: "Questionnaire" });

export type Questionnaire = z.output<typeof questionnaireSchema>;

/** A row of the ledger, with its big integers and its timestamps as strings. */
export type LedgerEntry = Omit<Questionnaire, "bank" | "questionIds" | "voided"> & { slots: number[] };

export function toEntry(row: Row): LedgerEntry {
  return {
    ...row,
    // toString() would use exponent notation for numbers of 1e21 and above.
    index: row.index.toFixed(),
    arrangement: row.arrangement.toFixed(),
    issuedAt: row.issuedAt.toISOString(),
    voidedAt: row.voidedAt?.toISOString() ?? null,
  };
}

export function viewEntry(bank: Bank, entry: LedgerEntry, idOf: (slot: number) => string): Questionnaire {
  return {
    code: entry.code,
    bank: bank.slug,
    index: entry.index,
    questionIds: entry.slots.map(idOf),
    exam: entry.exam,
    candidate: entry.candidate,
    candidateId: entry.candidateId,
    candidateEmail: entry.candidateEmail,
    issuedAt: entry.issuedAt,
    issuedBy: entry.issuedBy,
    registered: entry.registered,
    arrangement: entry.arrangement,
    bankVersion: entry.bankVersion,
    voided: entry.voidedAt !== null,
    voidedAt: entry.voidedAt,
    voidedBy: entry.voidedBy,
    voidReason: entry.voidReason,
  };
}

async function viewEntries(db: Db, bank: Bank, entries: readonly LedgerEntry[]): Promise<Questionnaire[]> {
  const slots = new Set<number>();
  for (const entry of entries) for (const slot of entry.slots) slots.add(slot);
  const idOf = await loadIdLookup(db, bank, [...slots]);
  return entries.map((entry) => viewEntry(bank, entry, idOf));
}

export const viewRows = (db: Db, bank: Bank, rows: readonly Row[]) => viewEntries(db, bank, rows.map(toEntry));

const ISO_FORMAT = 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"';

/**
 * Loads the questionnaires at these ledger positions, in the given order. They are fetched as one JSON value, which is
 * several times faster to read than rows.
 */
export async function loadQuestionnairesAt(
  db: Db,
  bank: Bank,
  positions: readonly (number | bigint)[],
): Promise<Questionnaire[]> {
  const [{ json }] = await db.$queryRaw<[{ json: string | null }]>`
    SELECT json_agg(entry)::text AS json FROM (
      SELECT code, index::text, arrangement::text, slots, exam, candidate, registered, bank_version AS "bankVersion",
        candidate_id AS "candidateId", candidate_email AS "candidateEmail",
        to_char(issued_at, ${ISO_FORMAT}) AS "issuedAt", issued_by AS "issuedBy",
        to_char(voided_at, ${ISO_FORMAT}) AS "voidedAt", voided_by AS "voidedBy", void_reason AS "voidReason"
      FROM unnest(${toArrayLiteral(positions)}::bigint[]) WITH ORDINALITY AS wanted(position, place),
        LATERAL (SELECT * FROM questionnaires WHERE bank_id = ${bank.id} AND position = wanted.position LIMIT 1) probed
      ORDER BY place) entry`;
  return viewEntries(db, bank, JSON.parse(json ?? "[]") as LedgerEntry[]);
}
