// Evens out the use of a batch's questions without breaking any other rule.
import type { Random } from "../../sequences/index.js";
import type { UnitPool } from "./model.js";
import type { Mender, Move } from "./repair.js";
import type { SearchState } from "./search-state.js";

const STEPS_TO_MEND = 6;
/** How many tries in a row may fail: a few for each paper, so that one paper that cannot be even is soon issued. */
const patienceFor = (papers: number) => Math.min(400 + 100 * papers, 20_000);

/** The most by which the uses of two questions of one pool differ. */
export function spreadOf({ model, uses }: SearchState): number {
  const spreadIn = ({ units }: UnitPool) => {
    let [least, most] = [Infinity, 0];
    for (const unit of units) [least, most] = [Math.min(least, uses[unit]!), Math.max(most, uses[unit]!)];
    return most - least;
  };
  return Math.max(...model.pools.map(spreadIn));
}

/** Yields after each try. The batch breaks no rule whenever it does. */
export function* evenOut(batch: SearchState, mender: Mender, deadline: number, random: Random): Generator<void> {
  const { model, sheets, holders, uses, first } = batch;
  const any = <Item>(items: readonly Item[]) => items[random() % items.length]!;
  const movableHolders = (unit: number) => holders[unit]!.filter((place) => !sheets[place]!.isFixed);

  /** The units that are used at least twice more than some other that a paper of the batch could take instead. */
  function overused({ units }: UnitPool): number[] {
    const count = sheets.length - first;
    const takenBy = (unit: number) => ((holders[unit]!.at(-count) ?? -1) >= first ? count : 0);
    const least = units.reduce((low, unit) => (takenBy(unit) < count ? Math.min(low, uses[unit]!) : low), Infinity);
    return units.filter((unit) => uses[unit]! >= least + 2 && holders[unit]!.some((place) => place >= first));
  }

  /** By how much these moves have changed the sum of the squares of all uses. */
  function changeBy(moves: readonly Move[]): number {
    const changes = new Map<number, number>();
    for (const { out, into } of moves) {
      for (const unit of out) changes.set(unit, (changes.get(unit) ?? 0) - 1);
      for (const unit of into) changes.set(unit, (changes.get(unit) ?? 0) + 1);
    }
    return Array.from(changes, ([unit, change]) => uses[unit]! ** 2 - (uses[unit]! - change) ** 2).reduce(
      (sum, part) => sum + part,
      0,
    );
  }

  let heavy = model.pools.flatMap(overused);
  for (let failures = 0; heavy.length > 0 && failures < patienceFor(sheets.length - first); yield) {
    if (performance.now() > deadline) return;
    failures++;
    const out = any(heavy);
    const place = any(movableHolders(out)) as number | undefined;
    if (place === undefined) continue;
    // An exchange that changes nothing in the sum moves the surplus to another question, from which it may be easier.
    const step = 1 + (random() & 1);
    const moves = mender.force(place, out, (into) => uses[into]! <= uses[out]! - step);
    if (moves.length === 0) continue;
    for (let steps = 0; steps < STEPS_TO_MEND; steps++) moves.push(...(mender.step()?.moves ?? []));
    const change = batch.anyFault() ? Infinity : changeBy(moves);
    if (change > 0) for (const move of moves.reverse()) batch.exchange(move.place, move.into, move.out);
    else heavy = model.pools.flatMap(overused);
    if (change < 0) failures = 0;
  }
}
