import { combinations, ranges } from "../sequences/index.js";
import type { Blueprint } from "./blueprint.js";
import { fillPools, type CatalogEntry, type Pool } from "./pools.js";

/** Every set that a blueprint can give, numbered from 0 to `count` − 1. */
export interface Space {
  pools: readonly Pool[];
  /** The number of questions in each set. */
  size: number;
  count: bigint;
  /** The slots of one set, section by section. */
  at: (number: bigint) => number[];
}

/** A range over one combination for each pool. The pools are disjoint, so different numbers give different sets. */
export function buildSpace(blueprint: Blueprint, catalog: readonly CatalogEntry[]): Space {
  const pools = fillPools(blueprint.sections, catalog);
  const picks = pools.map(({ slots, pick }) => combinations(slots.length, pick, { order: "colexicographic" }));
  const range = ranges(picks.map(({ count }) => count));
  return {
    pools,
    size: pools.reduce((sum, pool) => sum + pool.pick, 0),
    count: range.count,
    at(number) {
      const slots: number[] = [];
      range.at(number).forEach((digit, p) => {
        for (const place of picks[p]!.at(digit)) slots.push(pools[p]!.slots[place]!);
      });
      return slots;
    },
  };
}
