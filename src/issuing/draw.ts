import { getBank, type Bank } from "../banks/banks.js";
import { getSpace, loadSnapshot } from "../banks/snapshot.js";
import type { Db } from "../db/client.js";
import { PAPERS_PER_INSERT } from "../ledger/append.js";
import { countIssued } from "../ledger/count-issued.js";
import { arrangementOptionsOf, preparePapers, type PreparedPaper } from "../ledger/prepare.js";
import { secureRandom } from "../sequences/index.js";
import { exhaustedError, requireUnusedSets } from "./exhausted.js";
import type { IssueRequest } from "./request.js";
import { searchUnusedSets } from "./unused-sets.js";

/** A conflict is unlikely if the chance that a whole batch contains an issued set is below one in this number. */
const UNLIKELY_ODDS = 10n ** 9n;

/** A source of random papers. Their sets are probably unused, but only the insert into the ledger can confirm that. */
export interface PaperDraw {
  firstPapers: PreparedPaper[];
  /**
   * Returns the next papers. If too few sets are left, it throws an `exhausted` error with the number that `bank` has.
   */
  take: (count: number, bank: Bank) => Promise<PreparedPaper[]>;
  isConflictUnlikely: boolean;
  idOf: (slot: number) => string;
}

export async function startDraw(tx: Db, request: IssueRequest, wanted: number): Promise<PaperDraw> {
  const { bank, blueprint, order, random = secureRandom } = request;
  const snapshot = await loadSnapshot(tx, bank);
  const space = getSpace(snapshot, blueprint);
  await requireUnusedSets(tx, bank, space, order, wanted);

  const takeSets = searchUnusedSets(tx, bank, space, random);
  async function take(count: number, locked?: Bank): Promise<PreparedPaper[]> {
    const sets = await takeSets(count);
    if (sets.length === count)
      return preparePapers(tx, snapshot, sets, arrangementOptionsOf(snapshot, blueprint), random);
    const most = space.count - (await countIssued(tx, locked ?? (await getBank(tx, bank.slug)), space));
    throw exhaustedError(space, order, wanted, { most, isExact: true });
  }
  return {
    firstPapers: await take(Math.min(PAPERS_PER_INSERT, wanted)),
    take,
    isConflictUnlikely:
      wanted >= PAPERS_PER_INSERT && space.count > (bank.issuedCount + BigInt(wanted)) * BigInt(wanted) * UNLIKELY_ODDS,
    idOf: (slot) => snapshot.catalog[slot]!.id,
  };
}
