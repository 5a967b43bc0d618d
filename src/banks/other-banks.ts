// Finds the other banks that have the same questions. Each bank has its own ledger, so they can repeat each other's sets.
import { z } from "zod";
import type { Db } from "../db/client.js";
import { formatNumber, plural, quote } from "../wording.js";
import type { Bank } from "./banks.js";

const SAMPLE_SIZE = 200;
const MAX_BANKS = 5;

export const otherBankSchema = z.object({
  bank: z.string().describe("The slug of the other bank."),
  title: z.string(),
  sharedCount: z.int().describe("How many of the file's questions that bank has."),
  issuedCount: z.int().describe("The number of questionnaires in that bank's ledger."),
  archived: z.boolean(),
  message: z.string(),
});

export type OtherBank = z.output<typeof otherBankSchema>;

/** Counts, for each bank that `only` allows, how many of these fingerprints it has. */
function countShared(db: Db, bank: Bank, fingerprints: readonly string[], only: readonly string[] | null) {
  // OFFSET keeps the subquery from becoming a join, so that each fingerprint is one index lookup.
  return db.$queryRaw<(Pick<Bank, "slug" | "title" | "issuedCount" | "archivedAt"> & { shared: number })[]>`
    SELECT slug, title, issued_count AS "issuedCount", archived_at AS "archivedAt", shared FROM (
      SELECT bank_id, count(*)::int AS shared
      FROM json_array_elements_text(${JSON.stringify(fingerprints)}::json) AS wanted,
        LATERAL (SELECT bank_id FROM fingerprints WHERE fingerprint = wanted OFFSET 0) found
      WHERE bank_id <> ${bank.id} GROUP BY bank_id) counted
    JOIN banks ON id = bank_id WHERE ${only === null} OR slug = ANY(${only ?? []}::text[])
    ORDER BY issued_count > 0 DESC, shared DESC, issued_count DESC, id`;
}

/**
 * Lists the banks that have more than half of these fingerprints, those with a ledger first. `visibleBanks` has the
 * slugs of the banks that may be named, or is null for all banks.
 */
export async function findOtherBanks(
  db: Db,
  bank: Bank,
  fingerprints: readonly string[],
  visibleBanks: readonly string[] | null,
): Promise<OtherBank[]> {
  const all = [...new Set(fingerprints)];
  // Fingerprints are hashes, so the lowest ones are a random sample. It spares most imports a lookup of every question.
  const sample = all.toSorted().slice(0, SAMPLE_SIZE);
  const likely = (await countShared(db, bank, sample, visibleBanks)).filter(({ shared }) => 4 * shared > sample.length);
  const slugs = likely.map(({ slug }) => slug);
  const counted =
    sample.length === all.length || likely.length === 0 ? likely : await countShared(db, bank, all, slugs);
  return counted
    .filter(({ shared }) => 2 * shared > all.length)
    .slice(0, MAX_BANKS)
    .map(({ slug, title, issuedCount, archivedAt, shared }) => ({
      bank: slug,
      title,
      sharedCount: shared,
      issuedCount: Number(issuedCount),
      archived: archivedAt !== null,
      message:
        `The bank ${quote(slug)} already has ${shared === all.length ? "all" : formatNumber(shared)} of this file's ` +
        `questions, and has issued ${plural(issuedCount, "paper")}. Each bank has its own ledger, so the two banks ` +
        "can issue the same set. Use that bank, or let this one take over its ledger.",
    }));
}
