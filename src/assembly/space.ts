import { combinations, ranges } from "../sequences/index.js";
import type { Blueprint } from "./blueprint.js";
import { passageSets } from "./passage-sets.js";
import { fillPools, type CatalogEntry, type Pool } from "./pools.js";

/** Every set that a blueprint can give, numbered from 0 to `count` − 1. */
export interface Space {
  pools: readonly Pool[];
  /** The number of questions in each set. */
  size: number;
  count: bigint;
  /**
   * Whether a set's number in the space equals its rank in the bank, as it does when one pool has every slot from 0.
   */
  numbersAreRanks: boolean;
  /** The slots of the set with this number, section by section. */
  at: (number: bigint) => number[];
}

/**
 * Numbers the sets with a mixed-radix number that has one digit for each pool: the rank of the combination picked from
 * it. No two pools share a question, so different numbers give different sets.
 */
export function buildSpace(blueprint: Blueprint, catalog: readonly CatalogEntry[]): Space {
  const pools = fillPools(blueprint.sections, catalog);
  const poolCombinations = pools.map(({ slots, pick, passages }) =>
    passages ? passageSets(passages) : combinations(slots.length, pick, { order: "colexicographic" }),
  );
  const range = ranges(poolCombinations.map(({ count }) => count));
  const size = pools.reduce((sum, pool) => sum + pool.pick, 0);
  return {
    pools,
    size,
    count: range.count,
    numbersAreRanks:
      pools.length === 1 && !pools[0]!.passages && pools[0]!.slots.every((slot, position) => slot === position),
    at(number) {
      const slots = new Array<number>(size);
      let filled = 0;
      range.at(number).forEach((digit, poolPosition) => {
        const pool = pools[poolPosition]!;
        // A combination has positions in the pool, but a pick of passages has the slots themselves.
        for (const picked of poolCombinations[poolPosition]!.at(digit))
          slots[filled++] = pool.passages ? picked : pool.slots[picked]!;
      });
      return slots;
    },
  };
}
