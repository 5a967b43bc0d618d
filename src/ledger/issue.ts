import type { Blueprint } from "../assembly/blueprint.js";
import { hasRules } from "../assembly/rules/rules.js";
import { getBank, lockBank, refuseIfArchived, type Bank } from "../banks/banks.js";
import { resolveBlueprint } from "../banks/exams.js";
import { loadSnapshot, spaceOf } from "../banks/snapshot.js";
import type { Db } from "../db/client.js";
import { inTransaction } from "../db/transaction.js";
import { secureRandom } from "../sequences/index.js";
import { appendToLedger, entryOf, PAPERS_PER_STEP, preparePapers, type Claim, type Paper } from "./append.js";
import { countIssued } from "./capacity.js";
import { viewEntry, type Questionnaire } from "./entry.js";
import { issueByRules } from "./issue-by-rules.js";
import { exhaustedError, type IssueOptions, type Order } from "./order.js";
import { searchUnusedSets } from "./unused-sets.js";

/** Issues sets that this bank has never issued: all that were asked for, or none. */
export async function issueQuestionnaires(
  db: Db,
  bank: Bank,
  order: Order,
  options: IssueOptions,
): Promise<Questionnaire[]> {
  refuseIfArchived(bank);
  const blueprint = await resolveBlueprint(db, bank, order, options.among);
  return inTransaction(db, async (tx) => {
    if (hasRules(blueprint)) return issueByRules(tx, bank, { ...order, exam: order.exam! }, options);

    // The slow part, finding and arranging sets, comes before the lock. It is redone only if an edit got in between.
    const stock = await prepareStock(tx, bank, blueprint, order, options);
    const locked = await lockBank(tx, bank);
    if (locked.version !== bank.version) return issueQuestionnaires(tx, locked, order, options);

    const stamp = { exam: order.exam ?? null, issuedAt: new Date(), issuedBy: options.actor, registered: false };
    const claims = stock.papers.map((paper, place): Claim => ({
      paper,
      place,
      candidate: order.candidates?.[place] ?? null,
    }));
    for (let start = 0; start < claims.length; start += PAPERS_PER_STEP) {
      let open = claims.slice(start, start + PAPERS_PER_STEP);
      while ((open = await appendToLedger(tx, locked, stamp, open)).length > 0) {
        const others = await stock.takeMore(open.length, locked);
        open.forEach((claim, i) => (claim.paper = others[i]!));
      }
    }
    return claims.map((claim) => viewEntry(locked, entryOf(locked, stamp, claim), stock.idOf));
  });
}

/** Papers for an order, whose sets were unused a moment ago, and a way to replace any that others took meanwhile. */
async function prepareStock(tx: Db, bank: Bank, blueprint: Blueprint, order: Order, options: IssueOptions) {
  const { random = secureRandom, onProgress } = options;
  const wanted = order.candidates?.length ?? order.count ?? 1;
  const snapshot = await loadSnapshot(tx, bank);
  const space = spaceOf(snapshot, blueprint);
  const remainingAt = async (moment: Bank) => space.count - (await countIssued(tx, moment, space));
  const exhausted = async (moment: Bank) =>
    exhaustedError(space, order, wanted, { most: await remainingAt(moment), isExact: true });

  // Counting proves a shortage sooner than a draw through the whole space would.
  if (space.count < bank.issuedCount + BigInt(wanted) && (await remainingAt(bank)) < wanted)
    throw await exhausted(bank);

  const takeSets = searchUnusedSets(tx, bank, space, random);
  async function takeMore(count: number, locked?: Bank): Promise<Paper[]> {
    const sets = await takeSets(count);
    if (sets.length < count) throw await exhausted(locked ?? (await getBank(tx, bank.slug)));
    return preparePapers(tx, snapshot, sets, blueprint, random);
  }

  const papers: Paper[] = [];
  while (papers.length < wanted) {
    papers.push(...(await takeMore(Math.min(PAPERS_PER_STEP, wanted - papers.length))));
    onProgress?.(papers.length, wanted);
  }
  return { papers, takeMore, idOf: (slot: number) => snapshot.catalog[slot]!.id };
}
