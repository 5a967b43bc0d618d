// A band is the range, from `min` to `max`, in which a paper's total difficulty or total points must lie.
import { phrase } from "../../messages.js";
import type { Random } from "../../sequences/index.js";
import type { Band } from "../exam-rules.js";
import type { CatalogEntry } from "../pools.js";
import { initialSolution } from "./initial-solution.js";
import { EPSILON, sumUnitValues, unitValues, unmetRuleError, type RuleModel, type TotalRule } from "./model.js";

const SAMPLE_SIZE = 1000;
/**
 * How far a band reaches on each side of the mean, in standard deviations of the totals of random papers. Totals that
 * are spread evenly over such a band have less than a tenth of that standard deviation.
 */
const HALF_WIDTH_IN_DEVIATIONS = 0.15;

const round = (value: number) => Number(value.toFixed(6));

/** A band that makes all papers about equal: the narrowest one around the mean total that many papers fall in. */
export function equalBand(model: RuleModel, catalog: readonly CatalogEntry[], rule: TotalRule, random: Random): Band {
  const { units, pools, space, rules } = model;
  const values = unitValues(units, catalog, rule);
  const mean = pools.reduce(
    (sum, pool, i) => sum + (pool.pick * sumUnitValues({ values }, pool.units)) / space.pools[i]!.slots.length,
    0,
  );
  const totals = Array.from({ length: SAMPLE_SIZE }, () =>
    round(sumUnitValues({ values }, initialSolution(model, {}, random))),
  );
  const halfWidth =
    HALF_WIDTH_IN_DEVIATIONS * Math.sqrt(totals.reduce((sum, total) => sum + (total - mean) ** 2, 0) / SAMPLE_SIZE);
  const byDistance = [...new Set(totals)].sort((a, b) => Math.abs(a - mean) - Math.abs(b - mean));
  const nearMean = byDistance.filter((total, i) => i === 0 || Math.abs(total - mean) <= halfWidth);
  // If all totals are whole numbers, the one nearest to the mean is enough. But with `balance`, the papers' totals must
  // average out at the mean, so the band needs a total on each side of it.
  const chosen = totals.every(Number.isInteger) ? nearMean.slice(0, 1) : nearMean;
  const nearestOnEachSide = [
    byDistance.find((total) => total <= mean + EPSILON),
    byDistance.find((total) => total >= mean - EPSILON),
  ];
  const included = rules.balance ? [...chosen, ...nearestOnEachSide.filter((total) => total !== undefined)] : chosen;
  return { min: Math.min(...included), max: Math.max(...included) };
}

/** Throws if a band lies wholly below the lowest total that a paper can have, or wholly above the highest. */
export function requireReachableBands({ totals, pools, units }: RuleModel): void {
  for (const { rule, min, max, values } of totals) {
    let [lowest, highest] = [0, 0];
    for (const pool of pools) {
      const questionValues = pool.units
        .flatMap((unit) => units[unit]!.slots.map(() => values[unit]! / units[unit]!.slots.length))
        .sort((a, b) => a - b);
      for (let i = 0; i < pool.pick; i++)
        [lowest, highest] = [lowest + questionValues[i]!, highest + questionValues.at(-1 - i)!];
    }
    if (max < lowest - EPSILON || min > highest + EPSILON) {
      throw unmetRuleError(
        rule,
        phrase`You set ${{ field: rule }} from ${min} to ${max}, but this exam's papers have from ${round(lowest)} to ${round(highest)}. Choose a range that includes some of these totals.`,
      );
    }
  }
}
