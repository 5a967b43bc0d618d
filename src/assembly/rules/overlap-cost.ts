// Computes how a swap of units changes the cost of one paper's overlap with all the other papers. A search spends most
// of its time here, so the costs are kept in typed arrays and updated step by step.
import type { SearchState } from "./search-state.js";

export function createOverlapCost({ model, maxOverlap, papers, papersByUnit }: SearchState) {
  const { units, pools, space } = model;
  /**
   * For each overlap, the cost of sharing one more question. With a `maxOverlap` of 3, going from 3 to 4 shared
   * questions costs 1, and going from 4 to 5 costs 2. Going from 2 to 3 costs nothing, unless `setAtLimitCost` sets a
   * cost.
   */
  const marginalCosts = Float64Array.from({ length: 2 * space.size + 2 }, (_, overlap) =>
    Math.max(0, overlap - maxOverlap + 1),
  );
  /** For each unit, the cost of adding it to the current paper. */
  const addCosts = new Float64Array(units.length);
  /** For each unit, the part of that cost that is saved because another unit leaves the paper in the same swap. */
  const swapDiscounts = new Float64Array(units.length);
  let overlaps: Int16Array = new Int16Array(0);

  function addToUnitsOfPaper(costs: Float64Array, paperId: number, amount: number): void {
    const paperUnits = papers[paperId]!.units;
    for (let i = 0; i < paperUnits.length; i++) costs[paperUnits[i]!]! += amount;
  }

  function costBetween(low: number, high: number): number {
    let sum = 0;
    for (let overlap = Math.max(0, low); overlap < high; overlap++) sum += marginalCosts[overlap]!;
    return sum;
  }

  return {
    /**
     * Sets a cost for two papers that are exactly at the limit. It spreads the papers out, which makes room for more.
     */
    setAtLimitCost(atLimitCost: number): void {
      if (maxOverlap >= 1 && maxOverlap <= space.size) marginalCosts[maxOverlap - 1] = atLimitCost;
    },

    /** Makes a paper the current one. `paperOverlaps` is its overlap with each paper. */
    selectPaper(paperOverlaps: Int16Array, paperId: number): void {
      overlaps = paperOverlaps;
      addCosts.fill(0);
      for (let otherId = 0; otherId < papers.length; otherId++) {
        const cost = marginalCosts[paperOverlaps[otherId]!]!;
        if (cost !== 0 && otherId !== paperId) addToUnitsOfPaper(addCosts, otherId, cost);
      }
    },

    /** Updates the costs after the current paper's overlap with another paper has changed. */
    onOverlapChange: (otherId: number, before: number, after: number): void => {
      if (marginalCosts[after] !== marginalCosts[before])
        addToUnitsOfPaper(addCosts, otherId, marginalCosts[after]! - marginalCosts[before]!);
    },

    /** How much the cost falls when a unit leaves the paper. It also fills `swapDiscounts` for swaps of this unit. */
    gainOfRemoving(removed: number, paperId: number): number {
      const { overlapWeight, pool } = units[removed]!;
      const [papersWithUnit, unitPool] = [papersByUnit[removed]!, pools[pool]!];
      // If the pool picks only one question, no other paper can have both units of a swap.
      const canHaveBoth = unitPool.pick > 1 && overlapWeight === 1;
      if (canHaveBoth) swapDiscounts.fill(0, unitPool.units[0], unitPool.units.at(-1)! + 1);
      let gain = 0;
      for (let i = 0; i < papersWithUnit.length; i++) {
        const otherId = papersWithUnit[i]!;
        const overlap = overlaps[otherId]!;
        if (marginalCosts[overlap] === 0 || otherId === paperId) continue;
        gain += overlapWeight === 1 ? marginalCosts[overlap - 1]! : costBetween(overlap - overlapWeight, overlap);
        if (canHaveBoth)
          addToUnitsOfPaper(swapDiscounts, otherId, marginalCosts[overlap]! - marginalCosts[overlap - 1]!);
      }
      return gain;
    },

    /** These two arrays apply to units of one question. For a larger unit, use `costOfAddingGroup`. */
    addCosts,
    swapDiscounts,

    costOfAddingGroup(added: number): number {
      return papersByUnit[added]!.reduce(
        (sum, otherId) => sum + costBetween(overlaps[otherId]!, overlaps[otherId]! + units[added]!.overlapWeight),
        0,
      );
    },
  };
}
