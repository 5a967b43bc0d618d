// The columns questionHashes and checksum of an exported ledger and of a key table. An import of the file uses them to prove that it
// rebuilds each paper exactly.
import type { Bank } from "../banks/banks.js";
import { loadRevisionHashes, revisionAt } from "../banks/revision-hashes.js";
import type { Db } from "../db/client.js";
import { hashToLetters } from "../questions/hash.js";
import type { Questionnaire } from "./entry.js";

const CHECKSUM_LETTERS = 8;

/** Changes if a spreadsheet rounds a long number, or if rows get mixed up. */
export function checksumOfRow(
  { code, index, arrangement }: Pick<Questionnaire, "code" | "index" | "arrangement">,
  hashes: readonly string[],
): string {
  return hashToLetters([code, index, arrangement, hashes], CHECKSUM_LETTERS);
}

/** Returns a function that gives the hashes of each paper's questions. Each question is read only once. */
export function createQuestionHasher(db: Db, bank: Bank): (papers: readonly Questionnaire[]) => Promise<string[][]> {
  const known = new Map<string, { version: number; hash: string }[]>();
  let knownVersion = bank.version;
  return async (papers) => {
    const newest = papers.reduce((max, { bankVersion }) => Math.max(max, bankVersion), knownVersion);
    if (newest > knownVersion) known.clear();
    knownVersion = newest;
    const missing = new Set<string>();
    for (const { questionIds } of papers) for (const id of questionIds) if (!known.has(id)) missing.add(id);
    for (const [id, revisions] of await loadRevisionHashes(db, bank, [...missing]))
      known.set(
        id,
        revisions.map(({ version, hashes }) => ({ version, hash: hashes[0]! })),
      );
    return papers.map(({ questionIds, bankVersion }) =>
      questionIds.map((id) => revisionAt(known.get(id)!, bankVersion)!.hash),
    );
  };
}
