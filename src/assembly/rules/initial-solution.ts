// A first paper for the search to mend: each pool's units of the lowest rank, and of equal ones any at random.
import { randomInt, type Random } from "../../sequences/random.js";
import { unmetRule, type RuleModel, type UnitPool } from "./model.js";

export interface Preferences {
  /** How often the candidate has seen each unit. A unit is dealt only if those seen less do not fill the pool. */
  seen?: ReadonlyMap<number, number>;
  /** How often each unit is used, if the less used should go first. */
  uses?: ArrayLike<number>;
}

export function initialSolution(model: RuleModel, { seen, uses }: Preferences, random: Random): number[] {
  const rankOf = (unit: number) => (seen?.get(unit) ?? 0) * 2 ** 32 + (uses?.[unit] ?? 0);
  return model.pools.flatMap((pool) => {
    if (pool.hasGroups)
      return dealGroups(
        model,
        pool,
        shuffled(pool.units, random).sort((a, b) => rankOf(a) - rankOf(b)),
      );
    if (!seen?.size && !uses) return sample(pool.units, pool.pick, random);
    const dealt: number[] = [];
    for (let above = -1; dealt.length < pool.pick;) {
      let lowest = Infinity;
      for (const unit of pool.units) if (rankOf(unit) > above) lowest = Math.min(lowest, rankOf(unit));
      dealt.push(
        ...sample(
          pool.units.filter((unit) => rankOf(unit) === lowest),
          pool.pick - dealt.length,
          random,
        ),
      );
      above = lowest;
    }
    return dealt;
  });
}

/** Up to `count` of the items, in random order, at a cost that does not depend on how many there are. */
export function sample<Item>(items: readonly Item[], count: number, random: Random): Item[] {
  const moved = new Map<number, Item>();
  return Array.from({ length: Math.min(count, items.length) }, (_, place) => {
    const from = place + randomInt(items.length - place, random);
    const item = moved.get(from) ?? items[from]!;
    moved.set(from, moved.get(place) ?? items[place]!);
    return item;
  });
}

export const shuffled = <Item>(items: readonly Item[], random: Random) => sample(items, items.length, random);

/** Units whose sizes add up to the pick exactly, from as short a start of the list as can give that. */
function dealGroups({ units, space }: RuleModel, { pick }: UnitPool, ordered: readonly number[]): number[] {
  /** By sum, the unit that first completed it. */
  const completedBy = new Array<number | undefined>(pick + 1);
  const sizeOf = (unit: number) => units[unit]!.slots.length;
  for (const unit of ordered) {
    const size = sizeOf(unit);
    for (let sum = pick; sum >= size; sum--)
      if (sum === size || completedBy[sum - size] !== undefined) completedBy[sum] ??= unit;
    if (completedBy[pick] === undefined) continue;
    const dealt: number[] = [];
    for (let sum = pick; sum > 0; sum -= sizeOf(completedBy[sum]!)) dealt.push(completedBy[sum]!);
    return dealt;
  }
  const { section } = space.pools[units[ordered[0]!]!.pool]!;
  throw unmetRule(
    "alwaysTogether",
    `Section ${section + 1} picks ${pick}, but no choice of its groups and single questions adds up to that.`,
  );
}
