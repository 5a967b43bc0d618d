import { combinations, ranges } from "../sequences/index.js";
import type { Blueprint } from "./blueprint.js";
import { fillPools, type CatalogEntry, type Pool } from "./pools.js";

/** Every set that a blueprint can give, numbered from 0 to `count` − 1. */
export interface Space {
  pools: readonly Pool[];
  /** The number of questions in each set. */
  size: number;
  count: bigint;
  /** Whether a set's number is also its rank in the bank, as when one pool has every slot from 0. */
  numbersAreRanks: boolean;
  /** The slots of one set, section by section. */
  at: (number: bigint) => number[];
}

/** A range over one combination for each pool. The pools are disjoint, so different numbers give different sets. */
export function buildSpace(blueprint: Blueprint, catalog: readonly CatalogEntry[]): Space {
  const pools = fillPools(blueprint.sections, catalog);
  const picks = pools.map(({ slots, pick }) => combinations(slots.length, pick, { order: "colexicographic" }));
  const range = ranges(picks.map(({ count }) => count));
  const size = pools.reduce((sum, pool) => sum + pool.pick, 0);
  return {
    pools,
    size,
    count: range.count,
    numbersAreRanks: pools.length === 1 && pools[0]!.slots.every((slot, place) => slot === place),
    at(number) {
      const slots = new Array<number>(size);
      let filled = 0;
      range.at(number).forEach((digit, p) => {
        const pool = pools[p]!.slots;
        for (const place of picks[p]!.at(digit)) slots[filled++] = pool[place]!;
      });
      return slots;
    },
  };
}
