import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { patternsOfWords } from "../db/parameters.js";

/** Some of the ledger's candidates whose names hold every one of these words, case and accents aside. */
export async function findCandidates(db: Db, bank: Bank, typed: string, limit: number): Promise<string[]> {
  const patterns = patternsOfWords(typed.normalize("NFD").replace(/[\u0300-\u036f]/g, ""));
  const rows = await db.$queryRaw<{ candidate: string }[]>`
    SELECT DISTINCT candidate FROM questionnaires
    WHERE bank_id = ${bank.id} AND candidate IS NOT NULL
      AND regexp_replace(normalize(candidate, NFD), ${"[\u0300-\u036f]"}, '', 'g') COLLATE "default" ILIKE ALL (${patterns}::text[])
    ORDER BY candidate LIMIT ${limit}`;
  return rows.map(({ candidate }) => candidate);
}
