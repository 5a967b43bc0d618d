// Bands for a paper's total difficulty or points.
import { phrase } from "../../messages.js";
import type { Random } from "../../sequences/index.js";
import type { Band } from "../exam-rules.js";
import type { CatalogEntry } from "../pools.js";
import { initialSolution } from "./initial-solution.js";
import { SLACK, sumOf, unmetRule, valuesOf, type RuleModel, type TotalRule } from "./model.js";

const SAMPLES = 1000;
/** Totals spread evenly over this many standard deviations either way have under a tenth of that of plain draws. */
const HALF_WIDTH = 0.15;

const round = (value: number) => Number(value.toFixed(6));

/** The narrowest band around the mean total that many papers fall in. */
export function equalBand(model: RuleModel, catalog: readonly CatalogEntry[], rule: TotalRule, random: Random): Band {
  const { units, pools, space, rules } = model;
  const values = valuesOf(units, catalog, rule);
  const mean = pools.reduce(
    (sum, pool, place) => sum + (pool.pick * sumOf({ values }, pool.units)) / space.pools[place]!.slots.length,
    0,
  );
  const totals = Array.from({ length: SAMPLES }, () => round(sumOf({ values }, initialSolution(model, {}, random))));
  const reach = HALF_WIDTH * Math.sqrt(totals.reduce((sum, total) => sum + (total - mean) ** 2, 0) / SAMPLES);
  const byDistance = [...new Set(totals)].sort((a, b) => Math.abs(a - mean) - Math.abs(b - mean));
  const near = byDistance.filter((total, place) => place === 0 || Math.abs(total - mean) <= reach);
  // Whole numbers need no more than one total. Even use, though, needs totals on both sides of the mean.
  const kept = totals.every(Number.isInteger) ? near.slice(0, 1) : near;
  const sides = [byDistance.find((total) => total <= mean + SLACK), byDistance.find((total) => total >= mean - SLACK)];
  const all = rules.balance ? [...kept, ...sides.filter((total) => total !== undefined)] : kept;
  return { min: Math.min(...all), max: Math.max(...all) };
}

export function requireReachableBands({ totals, pools, units }: RuleModel): void {
  for (const { rule, min, max, values } of totals) {
    let [least, most] = [0, 0];
    for (const pool of pools) {
      const each = pool.units
        .flatMap((unit) => units[unit]!.slots.map(() => values[unit]! / units[unit]!.slots.length))
        .sort((a, b) => a - b);
      for (let place = 0; place < pool.pick; place++)
        [least, most] = [least + each[place]!, most + each.at(-1 - place)!];
    }
    if (max < least - SLACK || min > most + SLACK) {
      throw unmetRule(
        rule,
        phrase`You set ${{ field: rule }} from ${min} to ${max}, but this exam's papers have from ${round(least)} to ${round(most)}.`,
      );
    }
  }
}
