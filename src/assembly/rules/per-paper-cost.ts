// Computes how a swap of units changes the cost of the rules that apply to each paper by itself: the bands for its
// totals, and `neverTogether`.
import { EPSILON, sumUnitValues, type RuleModel, type TotalConstraint } from "./model.js";

/** The factor that makes a typical question change a total by about 1, as one shared question changes an overlap. */
function scaleOf({ values }: TotalConstraint): number {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  return 1 / (Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length) || 1);
}

/**
 * Returns a function that takes a paper's units and returns that paper's cost function. The cost function tells how the
 * cost changes when one unit replaces another. A negative result is an improvement.
 */
export function createPerPaperCost({ units, totals }: RuleModel) {
  const scales = totals.map(scaleOf);
  function bandPenalty(totalId: number, sum: number): number {
    const distance = Math.max(totals[totalId]!.min - EPSILON - sum, sum - totals[totalId]!.max - EPSILON);
    return distance > 0 ? 0.75 + scales[totalId]! * distance : 0;
  }
  return (paperUnits: readonly number[]) => {
    const sums = totals.map((total) => sumUnitValues(total, paperUnits));
    const countByList = new Map<number, number>();
    for (const unit of paperUnits)
      for (const list of units[unit]!.exclusionLists) countByList.set(list, (countByList.get(list) ?? 0) + 1);
    return (removed: number, added: number): number => {
      let cost = 0;
      for (let totalId = 0; totalId < totals.length; totalId++) {
        const { values } = totals[totalId]!;
        cost +=
          bandPenalty(totalId, sums[totalId]! - values[removed]! + values[added]!) -
          bandPenalty(totalId, sums[totalId]!);
      }
      const listsOfRemoved = units[removed]!.exclusionLists;
      for (const list of listsOfRemoved) if (countByList.get(list)! > 1) cost--;
      for (const list of units[added]!.exclusionLists)
        if ((countByList.get(list) ?? 0) > Number(listsOfRemoved.includes(list))) cost++;
      return cost;
    };
  };
}
