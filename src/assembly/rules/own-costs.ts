// What an exchange of units does to the rules that one paper keeps or breaks by itself.
import { SLACK, sumOf, type RuleModel, type Total } from "./model.js";

/** Scales a total so that one typical question moves it by about 1, as one shared question moves an overlap. */
function scaleOf({ values }: Total): number {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  return 1 / (Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length) || 1);
}

/** For a paper, the change in broken rules when `out` gives way to `into`. Below 0 is better. */
export function createOwnCosts({ units, totals }: RuleModel) {
  const scales = totals.map(scaleOf);
  function penalty(t: number, sum: number): number {
    const distance = Math.max(totals[t]!.min - SLACK - sum, sum - totals[t]!.max - SLACK);
    return distance > 0 ? 0.75 + scales[t]! * distance : 0;
  }
  return (paper: readonly number[]) => {
    const sums = totals.map((total) => sumOf(total, paper));
    const inClash = new Map<number, number>();
    for (const unit of paper)
      for (const clash of units[unit]!.clashes) inClash.set(clash, (inClash.get(clash) ?? 0) + 1);
    return (out: number, into: number): number => {
      let cost = 0;
      for (let t = 0; t < totals.length; t++) {
        const { values } = totals[t]!;
        cost += penalty(t, sums[t]! - values[out]! + values[into]!) - penalty(t, sums[t]!);
      }
      const leaving = units[out]!.clashes;
      for (const clash of leaving) if (inClash.get(clash)! > 1) cost--;
      for (const clash of units[into]!.clashes) if ((inClash.get(clash) ?? 0) > Number(leaving.includes(clash))) cost++;
      return cost;
    };
  };
}
