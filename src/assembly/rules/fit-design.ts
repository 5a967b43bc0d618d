// Fits a design to the bank and the limit as they are now.
//
// A question that the design's groups lack, because it is new or was left over, becomes a substitute for one question
// of a group. Each paper with that place then takes one of the two. This can only lower the overlap of two papers, so
// the design keeps its limit and all of its papers, and every question can be drawn.
import type { Random } from "../../sequences/index.js";
import type { Pool } from "../pools.js";
import type { Space } from "../space.js";
import { poolsWithChoice } from "./bounds.js";
import { highestDegree, type Design } from "./design.js";
import { shuffled } from "./initial-solution.js";

export interface FittedDesign {
  /** The design as it is stored with the exam. */
  design: Design;
  /** For each slot of the design's groups, the questions that can take its place. There may be none. */
  choices: ReadonlyMap<number, readonly number[]>;
}

/** The pool that holds most of these slots. */
function findMainPool(slots: readonly number[], poolOfSlot: ReadonlyMap<number, Pool>): Pool | undefined {
  const counts = new Map<Pool, number>();
  for (const pool of slots.flatMap((slot) => poolOfSlot.get(slot) ?? [])) counts.set(pool, (counts.get(pool) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

/**
 * Returns undefined if the design cannot keep the limit, or if its groups no longer match the pools. `uses` tells how
 * many of the exam's papers have each slot.
 */
export function fitDesign(
  design: Design,
  space: Space,
  maxOverlap: number,
  uses: ReadonlyMap<number, number>,
  random: Random,
): FittedDesign | undefined {
  const { q, groups } = design;
  const degree = highestDegree(q, groups.length, groups.filter(({ length }) => length === q).length, maxOverlap);
  const pools = poolsWithChoice(space);
  const poolOfSlot = new Map(pools.flatMap((pool) => pool.slots.map((slot) => [slot, pool] as const)));
  const groupsOfPool = new Map(pools.map((pool) => [pool, [] as number[][]]));
  for (const group of groups) {
    const pool = findMainPool(group, poolOfSlot);
    if (!pool) return undefined;
    groupsOfPool.get(pool)!.push(group);
  }
  if (degree === undefined || pools.some((pool) => groupsOfPool.get(pool)!.length !== pool.pick)) return undefined;

  const storedOriginals = new Map(design.substitutes);
  const choices = new Map<number, number[]>();
  const substitutes: [number, number][] = [];
  for (const pool of pools) {
    const places = new Map(groupsOfPool.get(pool)!.flatMap((group) => group.map((slot) => [slot, [] as number[]])));
    const assign = (slot: number, place: number) => {
      places.get(place)!.push(slot);
      if (slot !== place) substitutes.push([slot, place]);
    };
    const unplaced: number[] = [];
    for (const slot of pool.slots) {
      const place = places.has(slot) ? slot : storedOriginals.get(slot);
      if (place !== undefined && places.has(place)) assign(slot, place);
      else unplaced.push(slot);
    }
    // The places with the fewest questions come first, and among them those with the most papers still to come.
    const usesOf = (place: number) =>
      [...new Set([place, ...places.get(place)!])].reduce((sum, slot) => sum + (uses.get(slot) ?? 0), 0);
    while (unplaced.length > 0) {
      const fewest = [...places.values()].reduce((lowest, { length }) => Math.min(lowest, length), Infinity);
      const emptiest = [...places.keys()].filter((place) => places.get(place)!.length === fewest);
      const ordered = shuffled(emptiest, random).sort((a, b) => usesOf(a) - usesOf(b));
      unplaced.splice(0, ordered.length).forEach((slot, position) => assign(slot, ordered[position]!));
    }
    for (const [place, slots] of places) choices.set(place, slots);
  }
  substitutes.sort(([a], [b]) => a - b);
  return { design: { q, degree, groups, seed: design.seed, ...(substitutes.length > 0 && { substitutes }) }, choices };
}
