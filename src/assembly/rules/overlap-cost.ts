// What an exchange of units does to one paper's overlap with all the others. This is where a search spends its time.
import type { SearchState } from "./search-state.js";

export function createCrowding({ model, limit, sheets, holders }: SearchState) {
  const { units, pools, space } = model;
  /** By overlap, the cost of one more shared question. It rises past the limit, and may start just before it. */
  const rise = Float64Array.from({ length: 2 * space.size + 2 }, (_, overlap) => Math.max(0, overlap - limit + 1));
  /** By unit: the cost of taking it in; and how much of that goes away with the unit that leaves. */
  const [toTake, spared] = [new Float64Array(units.length), new Float64Array(units.length)];
  let overlaps: Int16Array = new Int16Array(0);

  function spread(costs: Float64Array, sheet: number, amount: number): void {
    const theirs = sheets[sheet]!.units;
    for (let i = 0; i < theirs.length; i++) costs[theirs[i]!]! += amount;
  }

  function riseBetween(low: number, high: number): number {
    let sum = 0;
    for (let overlap = Math.max(0, low); overlap < high; overlap++) sum += rise[overlap]!;
    return sum;
  }

  return {
    /** A cost for papers that are exactly at the limit spreads the batch out, which leaves room for more. */
    setCaution(caution: number): void {
      if (limit >= 1 && limit <= space.size) rise[limit - 1] = caution;
    },

    /** Starts on the sheet that has these overlaps. */
    load(ofSheet: Int16Array, place: number): void {
      overlaps = ofSheet;
      toTake.fill(0);
      for (let other = 0; other < sheets.length; other++) {
        const cost = rise[ofSheet[other]!]!;
        if (cost !== 0 && other !== place) spread(toTake, other, cost);
      }
    },

    /** Follows a change in the overlap with another sheet. */
    follow: (other: number, before: number, after: number): void => {
      if (rise[after] !== rise[before]) spread(toTake, other, rise[after]! - rise[before]!);
    },

    /** What is gained when a unit leaves. `costOf` then holds for exchanges of this unit. */
    reliefOf(out: number, place: number): number {
      const { weight, pool } = units[out]!;
      const [list, own] = [holders[out]!, pools[pool]!];
      // Where a pool picks one, no paper holds both units of an exchange.
      const canHoldBoth = own.pick > 1 && weight === 1;
      if (canHoldBoth) spared.fill(0, own.units[0], own.units.at(-1)! + 1);
      let relief = 0;
      for (let i = 0; i < list.length; i++) {
        const other = list[i]!;
        const overlap = overlaps[other]!;
        if (rise[overlap] === 0 || other === place) continue;
        relief += weight === 1 ? rise[overlap - 1]! : riseBetween(overlap - weight, overlap);
        if (canHoldBoth) spread(spared, other, rise[overlap]! - rise[overlap - 1]!);
      }
      return relief;
    },

    /** For a single question. */
    toTake,
    spared,

    costOfGroup(into: number): number {
      return holders[into]!.reduce(
        (sum, other) => sum + riseBetween(overlaps[other]!, overlaps[other]! + units[into]!.weight),
        0,
      );
    },
  };
}
