// What an import needs to know of a bank, and what it leaves for the next one.
import type { Db } from "../../db/client.js";
import type { Bank } from "../banks.js";
import { readAllQuestions, type QuestionChange, type StoredQuestion } from "../revisions.js";

export interface BankState {
  /** By slot. */
  questions: readonly StoredQuestion[];
  /** The slot of every wording that the bank ever had. */
  slotByFingerprint: ReadonlyMap<string, number>;
  /** By slot, of the row that was last imported. */
  digests: readonly (string | null)[];
  hasResponses: boolean;
}

export async function loadState(tx: Db, bank: Bank): Promise<BankState> {
  const [{ slots, digests }] = await tx.$queryRaw<[{ slots: string | null; digests: string | null }]>`
    SELECT (SELECT json_agg(json_build_array(fingerprint, slot))::text FROM fingerprints WHERE bank_id = ${bank.id}) AS slots,
           (SELECT json_agg(digest ORDER BY slot)::text FROM questions WHERE bank_id = ${bank.id}) AS digests`;
  return {
    questions: await readAllQuestions(tx, bank),
    slotByFingerprint: new Map(JSON.parse(slots ?? "[]") as [string, number][]),
    digests: JSON.parse(digests ?? "[]") as (string | null)[],
    hasResponses: (await tx.response.findFirst({ where: { bankId: bank.id }, select: { number: true } })) !== null,
  };
}

/** Of the questions that the bank had. A new one is stored with its own. */
export async function storeDigests(
  tx: Db,
  bank: Bank,
  { digests }: BankState,
  imported: readonly QuestionChange[],
): Promise<void> {
  const rows = imported.flatMap(({ slot, digest }) =>
    digest && slot < digests.length && digest !== digests[slot] ? { slot, digest } : [],
  );
  if (rows.length === 0) return;
  await tx.$executeRaw`
    UPDATE questions q SET digest = given.digest FROM json_to_recordset(${JSON.stringify(rows)}::json) AS given(slot int, digest text)
    WHERE q.bank_id = ${bank.id} AND q.slot = given.slot`;
}
