import { z } from "zod";
import { sizeSchema, type Blueprint } from "../assembly/blueprint.js";
import type { Space } from "../assembly/space.js";
import { getBank, lockBank, refuseIfArchived, type Bank } from "../banks/banks.js";
import { resolveBlueprint } from "../banks/exams.js";
import { loadSnapshot, spaceOf } from "../banks/snapshot.js";
import type { Db } from "../db/client.js";
import { inTransaction } from "../db/transaction.js";
import { QuizmintError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { secureRandom, type Random } from "../sequences/index.js";
import { labelSchema, slugSchema } from "../validation.js";
import { formatNumber, plural } from "../wording.js";
import { appendToLedger, entryOf, preparePapers, type Claim, type Paper } from "./append.js";
import { countIssued } from "./capacity.js";
import { viewEntry, type Questionnaire } from "./entry.js";
import { searchUnusedSets } from "./unused-sets.js";

export const orderSchema = z
  .strictObject({
    size: sizeSchema.optional().describe("Questions from the whole bank. Give this or exam."),
    exam: slugSchema.optional(),
    count: z
      .int()
      .min(1)
      .max(LIMITS.questionnairesPerRequest)
      .optional()
      .describe("1, or the number of candidates, if unset."),
    candidates: z
      .array(labelSchema)
      .min(1)
      .max(LIMITS.questionnairesPerRequest)
      .optional()
      .describe("One questionnaire for each, in this order."),
  })
  .refine(({ count, candidates }) => !count || !candidates || count === candidates.length, {
    path: ["count"],
    error: "must equal the number of candidates, or be left out",
  });

export type Order = z.output<typeof orderSchema>;

export interface IssueOptions {
  /** Who the ledger will say did it. */
  actor: string;
  /** Limits an order by size to the questions with these ids. */
  among?: string[];
  random?: Random;
  onProgress?: (done: number, total: number) => void;
}

const PAPERS_PER_STEP = 1000;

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
    // The slow part, finding and arranging sets, comes before the lock. It is redone only if an edit got in between.
    let stock = await prepareStock(tx, bank, blueprint, order, options);
    const locked = await lockBank(tx, bank);
    if (locked.version !== bank.version) stock = await prepareStock(tx, locked, blueprint, order, options);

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
  const exhausted = async (moment: Bank) => exhaustedError(space, order, wanted, await remainingAt(moment));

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

function exhaustedError({ count, size }: Space, order: Order, wanted: number, remaining: bigint): QuizmintError {
  const sets = order.exam ? `this exam's ${plural(count, "set")}` : `this bank's ${plural(count, "set")} of ${size}`;
  const left = formatNumber(remaining);
  const message =
    remaining === 0n
      ? `Nothing is left of ${sets}. Add questions to open more.`
      : `Only ${left} of ${sets} ${remaining === 1n ? "is" : "are"} unused, and you asked for ` +
        `${formatNumber(wanted)}. Add questions, or ask for ${left}${remaining === 1n ? "" : " or fewer"}.`;
  return new QuizmintError("exhausted", message, { remaining: String(remaining), total: String(count) });
}
