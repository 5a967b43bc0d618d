import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { toLikePatterns } from "../db/parameters.js";

/** Finds up to `limit` candidates in the ledger whose names contain all the typed words, ignoring case and accents. */
export async function findCandidates(db: Db, bank: Bank, search: string, limit: number): Promise<string[]> {
  const patterns = toLikePatterns(search.normalize("NFD").replace(/[\u0300-\u036f]/g, ""));
  const rows = await db.$queryRaw<{ candidate: string }[]>`
    SELECT DISTINCT candidate FROM questionnaires
    WHERE bank_id = ${bank.id} AND candidate IS NOT NULL
      AND regexp_replace(normalize(candidate, NFD), ${"[\u0300-\u036f]"}, '', 'g') COLLATE "default" ILIKE ALL (${patterns}::text[])
    ORDER BY candidate LIMIT ${limit}`;
  return rows.map(({ candidate }) => candidate);
}
