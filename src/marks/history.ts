// The history of each paper's score. Whatever changes a score adds an entry in the same transaction.
import { z } from "zod";
import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { toArrayLiteral } from "../db/parameters.js";
import { getLedgerRow } from "../ledger/questionnaire.js";
import { requiredText } from "../validation.js";

export const markHistoryEntrySchema = z
  .object({
    at: z.iso.datetime(),
    by: z.string(),
    reason: z.string(),
    score: z
      .number()
      .nullable()
      .describe("The paper's score after this event. It is null if the response was withdrawn."),
    maxScore: z.number().nullable(),
  })
  .meta({ id: "MarkHistoryEntry" });

export type MarkHistoryEntry = z.output<typeof markHistoryEntrySchema>;

export const reasonSchema = requiredText(1000)
  .optional()
  .describe("Why you make this change. It is added to the history of each score that changes.");

/** Who makes a change, and the reason that they gave, if any. */
export interface Author {
  actor: string;
  reason?: string;
}

/** A change as the history shows it. */
export interface MarkEvent {
  by: string;
  reason: string;
}

/** `description` says what happened, and the author's own reason follows it. */
export function toMarkEvent(description: string, { actor, reason }: Author): MarkEvent {
  return { by: actor, reason: reason === undefined ? description : `${description} ${reason}` };
}

type Total = Pick<MarkHistoryEntry, "score" | "maxScore">;

/** The caller holds the papers' locks, or that of the bank's marks. */
export async function appendMarkHistory(
  tx: Db,
  bank: Bank,
  entries: readonly (MarkEvent & Total & { position: bigint })[],
): Promise<void> {
  if (entries.length === 0) return;
  const rows = entries.map(({ position, by, reason, score, maxScore }) => ({
    position: String(position),
    by,
    reason,
    score,
    maxScore,
  }));
  await tx.$executeRaw`
    INSERT INTO mark_history (bank_id, position, number, created_at, created_by, reason, score, max_score)
    SELECT ${bank.id}, given.position,
      (SELECT coalesce(max(number), 0) + 1 FROM mark_history h WHERE h.bank_id = ${bank.id} AND h.position = given.position),
      ${new Date()}, "by", reason, score, "maxScore"
    FROM json_to_recordset(${JSON.stringify(rows)}::json) AS given(position bigint, "by" text, reason text, score float8, "maxScore" float8)`;
}

/** The latest score in the history of each of these papers, by position. */
export async function loadRecordedTotals(
  db: Db,
  bank: Bank,
  positions: readonly bigint[],
): Promise<Map<bigint, Total>> {
  const rows = await db.$queryRaw<(Total & { position: bigint })[]>`
    SELECT DISTINCT ON (position) position, score, max_score AS "maxScore" FROM mark_history
    WHERE bank_id = ${bank.id} AND position = ANY(${toArrayLiteral(positions)}::bigint[]) ORDER BY position, number DESC`;
  return new Map(rows.map((row) => [row.position, row]));
}

/** Oldest first. */
export async function getMarkHistory(db: Db, bank: Bank, code: string): Promise<MarkHistoryEntry[]> {
  const { position } = await getLedgerRow(db, bank, code);
  const rows = await db.markHistory.findMany({ where: { bankId: bank.id, position }, orderBy: { number: "asc" } });
  return rows.map(({ createdAt, createdBy, reason, score, maxScore }) => ({
    at: createdAt.toISOString(),
    by: createdBy,
    reason,
    score,
    maxScore,
  }));
}
