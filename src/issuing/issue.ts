import { setImmediate } from "node:timers/promises";
import type { Blueprint } from "../assembly/blueprint.js";
import { hasRules } from "../assembly/exam-rules.js";
import { getBank, lockBank, refuseIfArchived, type Bank } from "../banks/banks.js";
import { loadSnapshot, spaceOf } from "../banks/snapshot.js";
import type { Db } from "../db/client.js";
import { inTransaction } from "../db/transaction.js";
import { resolveBlueprint } from "../exams/exams.js";
import {
  appendToLedger,
  PAPERS_PER_STEP,
  preparePapers,
  viewClaim,
  type Claim,
  type PreparedPaper,
  type Recipient,
} from "../ledger/append.js";
import { countIssued } from "../ledger/count-issued.js";
import type { Questionnaire } from "../ledger/entry.js";
import { secureRandom } from "../sequences/index.js";
import { exhaustedError, recipientsOf, type IssueOptions, type Order } from "./order.js";
import { searchUnusedSets } from "./unused-sets.js";
import { issueByRules } from "./with-rules.js";

const CLASH_ODDS = 10n ** 9n;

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
    const issued = await issueFreely(tx, bank, blueprint, order, recipientsOf(order, options.actor), options);
    return issued ?? issueQuestionnaires(tx, await getBank(tx, bank.slug), order, options);
  });
}

/** For a blueprint without rules. Undefined, with nothing issued, if the bank has been edited since it was read. */
export async function issueFreely(
  tx: Db,
  bank: Bank,
  blueprint: Blueprint,
  order: Order,
  recipients: readonly Recipient[],
  options: Omit<IssueOptions, "actor">,
): Promise<Questionnaire[] | undefined> {
  const stock = await openStock(tx, bank, blueprint, order, recipients.length, options);
  const takeStep = (start: number, locked?: Bank) =>
    stock.take(Math.min(PAPERS_PER_STEP, recipients.length - start), locked);
  // In a space that is nearly full, finding the first sets is the slow part, so it comes before the lock.
  let papers = await takeStep(0);
  const locked = await lockBank(tx, bank);
  if (locked.version !== bank.version) return undefined;

  const stamp = { exam: order.exam ?? null, issuedAt: new Date(), registered: false };
  const issued: Questionnaire[] = [];
  while (papers.length > 0) {
    const claims = papers.map((paper, place): Claim => ({
      paper,
      recipient: recipients[issued.length + place]!,
      place: issued.length + place,
    }));
    const done = issued.length + claims.length;
    const view = (claim: Claim) => (issued[claim.place] = viewClaim(locked, stamp, claim, stock.idOf));
    // While the database stores these, they are written up, and the next are drawn.
    const meanwhile = setImmediate().then(() => {
      claims.forEach(view);
      return takeStep(done, locked);
    });
    const [refused, next] = await Promise.all([appendToLedger(tx, locked, stamp, claims, stock), meanwhile]);
    for (let open = refused; open.length > 0; open = await appendToLedger(tx, locked, stamp, open)) {
      const others = await stock.take(open.length, locked);
      open.forEach((claim, place) => view(Object.assign(claim, { paper: others[place]! })));
    }
    options.onProgress?.(done, recipients.length);
    papers = next;
  }
  return issued;
}

/** A source of papers whose sets were unused a moment ago. */
async function openStock(
  tx: Db,
  bank: Bank,
  blueprint: Blueprint,
  order: Order,
  wanted: number,
  { random = secureRandom }: Pick<IssueOptions, "random">,
) {
  const snapshot = await loadSnapshot(tx, bank);
  const space = spaceOf(snapshot, blueprint);
  const remainingAt = async (moment: Bank) => space.count - (await countIssued(tx, moment, space));
  const exhausted = async (moment: Bank) =>
    exhaustedError(space, order, wanted, { most: await remainingAt(moment), isExact: true });
  // Counting proves a shortage sooner than a draw through the whole space would.
  if (space.count < bank.issuedCount + BigInt(wanted) && (await remainingAt(bank)) < wanted)
    throw await exhausted(bank);

  const takeSets = searchUnusedSets(tx, bank, space, random);
  async function take(count: number, locked?: Bank): Promise<PreparedPaper[]> {
    const sets = await takeSets(count);
    if (sets.length < count) throw await exhausted(locked ?? (await getBank(tx, bank.slug)));
    return preparePapers(tx, snapshot, sets, blueprint, random);
  }
  const expectsNoClash =
    wanted >= PAPERS_PER_STEP && space.count > (bank.issuedCount + BigInt(wanted)) * BigInt(wanted) * CLASH_ODDS;
  return { take, expectsNoClash, idOf: (slot: number) => snapshot.catalog[slot]!.id };
}
