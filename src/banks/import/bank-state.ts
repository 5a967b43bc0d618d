// Loads what an import needs to know about a bank, and stores the row digests that the next import will need.
import type { Db } from "../../db/client.js";
import type { BankPassage } from "../../questions/passage.js";
import { forEachInTimeSlices } from "../../time-slicing.js";
import type { Bank } from "../banks.js";
import { loadPassageFingerprints, loadPassages } from "../passages.js";
import { readAllQuestions, type QuestionChange, type StoredQuestion } from "../revisions.js";

export interface BankState {
  /** Every question of the bank, indexed by slot. */
  questions: readonly StoredQuestion[];
  /** Maps the fingerprint of every wording that the bank has ever had to its slot. */
  slotByFingerprint: ReadonlyMap<string, number>;
  passages: ReadonlyMap<string, BankPassage>;
  /** Maps the fingerprint of every wording that a passage has ever had to the passage's id. */
  passageByFingerprint: ReadonlyMap<string, string>;
  /** For each slot, the digest of the row that was last imported into it. */
  digests: readonly (string | null)[];
  /** Changes whenever a digest does, which may happen without a new version of the bank. */
  digestsHash: string;
}

export async function hashDigests(db: Db, bank: Bank): Promise<string> {
  const [{ hash }] = await db.$queryRaw<[{ hash: string }]>`
    SELECT encode(sha256(convert_to(coalesce(string_agg(slot || digest, ',' ORDER BY slot), ''), 'UTF8')), 'hex') AS hash
    FROM questions WHERE bank_id = ${bank.id}`;
  return hash;
}

/** Takes no lock. The questions are those of `bank.version`, even if the bank is edited meanwhile. */
export async function loadBankState(db: Db, bank: Bank): Promise<BankState> {
  const digestsHash = await hashDigests(db, bank);
  const [{ slots, digests }] = await db.$queryRaw<[{ slots: string | null; digests: string | null }]>`
    SELECT (SELECT json_agg(json_build_array(fingerprint, slot))::text FROM fingerprints
            WHERE bank_id = ${bank.id} AND slot < ${bank.slotCount}) AS slots,
           (SELECT json_agg(digest ORDER BY slot)::text FROM questions
            WHERE bank_id = ${bank.id} AND slot < ${bank.slotCount}) AS digests`;
  const slotByFingerprint = new Map<string, number>();
  await forEachInTimeSlices(JSON.parse(slots ?? "[]") as [string, number][], (pair) => slotByFingerprint.set(...pair));
  return {
    digestsHash,
    slotByFingerprint,
    digests: JSON.parse(digests ?? "[]") as (string | null)[],
    passages: await loadPassages(db, bank),
    passageByFingerprint: await loadPassageFingerprints(db, bank),
    questions: await readAllQuestions(db, bank),
  };
}

/** Updates the digests of questions that were already in the bank. `writeVersion` stores those of new questions. */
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
