// Builds a first paper for the search to repair. From each pool it takes the units that the candidate has seen least,
// and among those the least used. Ties are broken at random.
import { randomInt, type Random } from "../../sequences/random.js";
import { plural } from "../../wording.js";
import { unmetRuleError, type RuleModel, type UnitPool } from "./model.js";

export interface UnitPreferences {
  /** How often the candidate has seen each unit. A unit is taken only if there are too few that they have seen less. */
  timesSeen?: ReadonlyMap<number, number>;
  /** How often each unit has been used. Give this to prefer the less used units. */
  useCounts?: ArrayLike<number>;
}

export function initialSolution(model: RuleModel, { timesSeen, useCounts }: UnitPreferences, random: Random): number[] {
  const costOf = (unit: number) => (timesSeen?.get(unit) ?? 0) * 2 ** 32 + (useCounts?.[unit] ?? 0);
  return model.pools.flatMap((pool) => {
    if (pool.hasGroups)
      return pickWithGroups(
        model,
        pool,
        shuffled(pool.units, random).sort((a, b) => costOf(a) - costOf(b)),
      );
    if (!timesSeen?.size && !useCounts) return sample(pool.units, pool.pick, random);
    const picked: number[] = [];
    for (let previousCost = -1; picked.length < pool.pick;) {
      let lowestCost = Infinity;
      for (const unit of pool.units) if (costOf(unit) > previousCost) lowestCost = Math.min(lowestCost, costOf(unit));
      picked.push(
        ...sample(
          pool.units.filter((unit) => costOf(unit) === lowestCost),
          pool.pick - picked.length,
          random,
        ),
      );
      previousCost = lowestCost;
    }
    return picked;
  });
}

/** Picks up to `count` items in random order. The time depends on `count`, and not on the length of the list. */
export function sample<Item>(items: readonly Item[], count: number, random: Random): Item[] {
  const moved = new Map<number, Item>();
  return Array.from({ length: Math.min(count, items.length) }, (_, position) => {
    const from = position + randomInt(items.length - position, random);
    const item = moved.get(from) ?? items[from]!;
    moved.set(from, moved.get(position) ?? items[position]!);
    return item;
  });
}

export const shuffled = <Item>(items: readonly Item[], random: Random) => sample(items, items.length, random);

/** Picks units whose sizes add up to exactly `pick` (subset sum), going no further down the list than it must. */
function pickWithGroups({ units, space }: RuleModel, { pick }: UnitPool, ordered: readonly number[]): number[] {
  /** For each number of questions, the unit that first made it possible to reach that number. */
  const lastUnitOfSum = new Array<number | undefined>(pick + 1);
  const sizeOf = (unit: number) => units[unit]!.slots.length;
  for (const unit of ordered) {
    const size = sizeOf(unit);
    for (let sum = pick; sum >= size; sum--)
      if (sum === size || lastUnitOfSum[sum - size] !== undefined) lastUnitOfSum[sum] ??= unit;
    if (lastUnitOfSum[pick] === undefined) continue;
    const picked: number[] = [];
    for (let sum = pick; sum > 0; sum -= sizeOf(lastUnitOfSum[sum]!)) picked.push(lastUnitOfSum[sum]!);
    return picked;
  }
  const { section } = space.pools[units[ordered[0]!]!.pool]!;
  throw unmetRuleError(
    "alwaysTogether",
    `Section ${section + 1} picks ${plural(pick, "question")}, but no choice of its groups and single questions adds up to that number. A group is a list of questions that are always together. Pick another number of questions, or change the groups.`,
  );
}
