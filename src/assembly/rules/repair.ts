// One step of the local search. It picks a paper that breaks a rule, and goes through the paper's units. Each unit is
// swapped for the cheapest other unit of its pool, if simulated annealing accepts the cost.
import type { Random } from "../../sequences/index.js";
import { initialSolution, shuffled } from "./initial-solution.js";
import { EPSILON } from "./model.js";
import { createOverlapCost } from "./overlap-cost.js";
import { createPerPaperCost } from "./per-paper-cost.js";
import type { Violation, SearchState } from "./search-state.js";

/** The most units that are tried for one swap. In a larger pool, a random run of this many units is tried. */
const MAX_UNITS_TRIED = 600;
/**
 * About one step in this many replaces the whole paper with a new random one. Swaps alone can get stuck: they never
 * change the sizes of the paper's units, and there may be no single swap that brings a total closer to its band.
 */
const RESTART_ONE_IN = 50;
/** While `atLimitCost` is above 0, this share of the steps works on a random paper, even if it breaks no rule. */
const RANDOM_PAPER_SHARE = 0.1;

export interface Move {
  paperId: number;
  removed: number[];
  added: number[];
}

export interface AnnealingSchedule {
  /** A swap that costs c is accepted with the probability e^(−c / temperature). One broken rule costs 1. */
  temperature: number;
  /** The cost of two papers that share exactly `maxOverlap` questions. */
  atLimitCost: number;
}

/** The schedule for quick repairs, outside the rounds of annealing. */
export const DEFAULT_SCHEDULE: AnnealingSchedule = { temperature: 0.18, atLimitCost: 0 };

export type Repairer = ReturnType<typeof createRepairer>;

export function createRepairer(state: SearchState, random: Random) {
  const { model, maxOverlap, papers, firstNewId, useCounts, hashKeys, hashCounts } = state;
  const { units, pools } = model;
  const overlapCost = createOverlapCost(state);
  const { addCosts, swapDiscounts } = overlapCost;
  const perPaperCostFor = state.hasPerPaperRules ? createPerPaperCost(model) : undefined;
  const sizes = Int16Array.from(units, ({ slots }) => slots.length);
  const isOnPaper = new Uint8Array(units.length);
  const hasGroups = pools.some((pool) => pool.hasGroups);
  /** The cost of each extra use that a unit already has. It is so small that it mostly just breaks ties. */
  const costPerUse = model.rules.balance ? 0.02 : 0;
  const randomFraction = () => (random() + 1) / 2 ** 32;

  /** The cheapest unit to replace `removed` with, if the swap costs at most `maxCost`. Ties are broken at random. */
  function findBestReplacement(
    paperId: number,
    removed: number,
    maxCost: number,
    isAllowed?: (added: number) => boolean,
  ): number | undefined {
    const { units: paperUnits, timesSeen, hash } = papers[paperId]!;
    const perPaperCost = perPaperCostFor?.(paperUnits);
    const size = sizes[removed]!;
    const pool = pools[units[removed]!.pool]!;
    const hasDiscount = size === 1 && pool.pick > 1;
    let lowestCost =
      maxCost +
      (maxOverlap < Infinity ? overlapCost.gainOfRemoving(removed, paperId) : 0) +
      Number(hashCounts.get(hash)! > 1);
    let [best, ties] = [-1, 0];
    const start =
      pool.units[0]! + (pool.units.length > MAX_UNITS_TRIED ? random() % (pool.units.length - MAX_UNITS_TRIED + 1) : 0);
    for (let added = start, end = start + Math.min(pool.units.length, MAX_UNITS_TRIED); added < end; added++) {
      let cost = size > 1 ? 0 : hasDiscount ? addCosts[added]! - swapDiscounts[added]! : addCosts[added]!;
      if (costPerUse > 0) cost += costPerUse * Math.max(-3, Math.min(3, useCounts[added]! - useCounts[removed]! + 1));
      if ((cost > lowestCost + EPSILON && !perPaperCost) || isOnPaper[added] || sizes[added] !== size) continue;
      cost += (size > 1 ? overlapCost.costOfAddingGroup(added) : 0) + (perPaperCost?.(removed, added) ?? 0);
      // On a retake, a question may be swapped only for one that the candidate has seen equally often.
      if (
        cost > lowestCost + EPSILON ||
        timesSeen?.get(added) !== timesSeen?.get(removed) ||
        isAllowed?.(added) === false
      )
        continue;
      if (hashCounts.has(hash - hashKeys[removed]! + hashKeys[added]!) && ++cost > lowestCost + EPSILON) continue;
      if (cost < lowestCost - EPSILON) [lowestCost, ties] = [cost, 0];
      if (++ties === 1 || random() % ties === 0) best = added;
    }
    return best === -1 ? undefined : best;
  }

  /** Tries to swap each of `unitsToSwap`, until `isDone`. `nextMaxCost` gives the highest cost to accept for a swap. */
  function trySwaps(
    paperId: number,
    unitsToSwap: readonly number[],
    nextMaxCost: () => number,
    isDone: () => boolean,
    isAllowed?: (added: number) => boolean,
  ): Move[] {
    const overlaps = state.countOverlaps(paperId);
    if (maxOverlap < Infinity) overlapCost.selectPaper(overlaps, paperId);
    for (const unit of papers[paperId]!.units) isOnPaper[unit] = 1;
    const moves: Move[] = [];
    for (const removed of unitsToSwap) {
      const added =
        units[removed]!.overlapWeight === 0
          ? undefined
          : findBestReplacement(paperId, removed, nextMaxCost(), isAllowed);
      if (added === undefined) continue;
      [isOnPaper[removed], isOnPaper[added]] = [0, 1];
      moves.push({ paperId, removed: [removed], added: [added] });
      state.replaceUnits(paperId, [removed], [added], overlaps, overlapCost.onOverlapChange);
      if (isDone()) break;
    }
    for (const unit of papers[paperId]!.units) isOnPaper[unit] = 0;
    return moves;
  }

  /** Takes one step towards a batch that breaks no rule. Returns undefined if the batch already breaks none. */
  function step({ temperature, atLimitCost }: AnnealingSchedule = DEFAULT_SCHEDULE):
    { paperId: number; violation: Violation; moves: Move[] } | undefined {
    const picked = state.pickViolation();
    if (!picked) return undefined;
    const randomId = firstNewId + (random() % (papers.length - firstNewId));
    const paperId =
      atLimitCost > 0 && randomFraction() < RANDOM_PAPER_SHARE && !papers[randomId]!.isFixed
        ? randomId
        : picked.paperId;
    const { units: paperUnits, timesSeen } = papers[paperId]!;
    if (
      paperId === picked.paperId &&
      (picked.violation !== "maxOverlap" || hasGroups) &&
      random() % RESTART_ONE_IN === 0
    ) {
      const move = { paperId, removed: [...paperUnits], added: initialSolution(model, { timesSeen }, random) };
      state.replaceUnits(paperId, move.removed, move.added);
      return { ...picked, moves: [move] };
    }
    overlapCost.setAtLimitCost(atLimitCost);
    const isDone = () => atLimitCost === 0 && state.findViolation(paperId) === undefined;
    return {
      ...picked,
      moves: trySwaps(paperId, shuffled(paperUnits, random), () => -temperature * Math.log(randomFraction()), isDone),
    };
  }

  /** Swaps one unit for the cheapest allowed one, even if the swap breaks a rule. */
  function forceSwap(paperId: number, removed: number, isAllowed: (added: number) => boolean): Move[] {
    overlapCost.setAtLimitCost(0);
    return trySwaps(
      paperId,
      [removed],
      () => Infinity,
      () => true,
      isAllowed,
    );
  }

  return { step, forceSwap };
}
