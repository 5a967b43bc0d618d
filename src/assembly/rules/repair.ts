// One step of the local search: go through a paper's units, and exchange each for the best other if that is worth it.
import type { Random } from "../../sequences/index.js";
import { initialSolution, shuffled } from "./initial-solution.js";
import { createCrowding } from "./overlap-cost.js";
import { createOwnCosts } from "./own-costs.js";
import type { Fault, SearchState } from "./search-state.js";

/** Of a larger pool, only a stretch this long is tried for one exchange. */
const MOST_TRIED = 600;
/** Exchanges keep the sizes of a paper's units and can be caught between its totals, so now and then it is dealt anew. */
const REDEAL_ONE_IN = 50;
/** While the batch is being spread out, this share of the steps goes to papers that break no rule. */
const UNFOCUSED = 0.1;

export interface Move {
  place: number;
  out: number[];
  into: number[];
}

export interface AnnealingSchedule {
  /** An exchange that costs c is made with the chance e^(−c / heat). One broken rule costs 1. */
  heat: number;
  /** The cost of two papers being exactly at the limit of overlap. */
  caution: number;
}

export const CALM: AnnealingSchedule = { heat: 0.18, caution: 0 };

export type Mender = ReturnType<typeof createMender>;

export function createMender(batch: SearchState, random: Random) {
  const { model, limit, sheets, first, uses, keys, hashes } = batch;
  const { units, pools } = model;
  const crowding = createCrowding(batch);
  const { toTake, spared } = crowding;
  const ownCosts = batch.hasOwnRules ? createOwnCosts(model) : undefined;
  const sizes = Int16Array.from(units, ({ slots }) => slots.length);
  const isHeld = new Uint8Array(units.length);
  const hasGroups = pools.some((pool) => pool.hasGroups);
  /** Small enough to do little but break ties. */
  const useCost = model.rules.balance ? 0.02 : 0;
  const uniform = () => (random() + 1) / 2 ** 32;

  /** The cheapest unit to take for `out`, if it costs less than `most`. Ties are broken at random. */
  function bestFor(
    place: number,
    out: number,
    most: number,
    isAllowed?: (into: number) => boolean,
  ): number | undefined {
    const { units: paper, seen, hash } = sheets[place]!;
    const ownCost = ownCosts?.(paper);
    const size = sizes[out]!;
    const pool = pools[units[out]!.pool]!;
    const isPlain = size === 1 && pool.pick > 1;
    let least = most + (limit < Infinity ? crowding.reliefOf(out, place) : 0) + Number(hashes.get(hash)! > 1);
    let [best, ties] = [-1, 0];
    const start =
      pool.units[0]! + (pool.units.length > MOST_TRIED ? random() % (pool.units.length - MOST_TRIED + 1) : 0);
    for (let into = start, end = start + Math.min(pool.units.length, MOST_TRIED); into < end; into++) {
      let cost = size > 1 ? 0 : isPlain ? toTake[into]! - spared[into]! : toTake[into]!;
      if (useCost > 0) cost += useCost * Math.max(-3, Math.min(3, uses[into]! - uses[out]! + 1));
      if ((cost > least + 1e-9 && !ownCost) || isHeld[into] || sizes[into] !== size) continue;
      cost += (size > 1 ? crowding.costOfGroup(into) : 0) + (ownCost?.(out, into) ?? 0);
      // A candidate's questions may change only for others that they have seen as often.
      if (cost > least + 1e-9 || seen?.get(into) !== seen?.get(out) || isAllowed?.(into) === false) continue;
      if (hashes.has(hash - keys[out]! + keys[into]!) && ++cost > least + 1e-9) continue;
      if (cost < least - 1e-9) [least, ties] = [cost, 0];
      if (++ties === 1 || random() % ties === 0) best = into;
    }
    return best === -1 ? undefined : best;
  }

  /** Tries to exchange each of `outs`, until `isDone`. `mostOf` gives the highest cost to accept each time. */
  function visit(
    place: number,
    outs: readonly number[],
    mostOf: () => number,
    isDone: () => boolean,
    isAllowed?: (into: number) => boolean,
  ): Move[] {
    const overlaps = batch.overlapsOf(place);
    if (limit < Infinity) crowding.load(overlaps, place);
    for (const unit of sheets[place]!.units) isHeld[unit] = 1;
    const moves: Move[] = [];
    for (const out of outs) {
      const into = units[out]!.weight === 0 ? undefined : bestFor(place, out, mostOf(), isAllowed);
      if (into === undefined) continue;
      [isHeld[out], isHeld[into]] = [0, 1];
      moves.push({ place, out: [out], into: [into] });
      batch.exchange(place, [out], [into], overlaps, crowding.follow);
      if (isDone()) break;
    }
    for (const unit of sheets[place]!.units) isHeld[unit] = 0;
    return moves;
  }

  /** One step towards a batch that breaks no rule. Undefined when it is one. */
  function step({ heat, caution }: AnnealingSchedule = CALM):
    { place: number; fault: Fault; moves: Move[] } | undefined {
    const found = batch.anyFault();
    if (!found) return undefined;
    const other = first + (random() % (sheets.length - first));
    const place = caution > 0 && uniform() < UNFOCUSED && !sheets[other]!.isFixed ? other : found.place;
    const { units: paper, seen } = sheets[place]!;
    if (place === found.place && (found.fault !== "maxOverlap" || hasGroups) && random() % REDEAL_ONE_IN === 0) {
      const move = { place, out: [...paper], into: initialSolution(model, { seen }, random) };
      batch.exchange(place, move.out, move.into);
      return { ...found, moves: [move] };
    }
    crowding.setCaution(caution);
    const isDone = () => caution === 0 && batch.faultOf(place) === undefined;
    return { ...found, moves: visit(place, shuffled(paper, random), () => -heat * Math.log(uniform()), isDone) };
  }

  /** Exchanges one unit for the best allowed other, whatever that breaks. */
  function force(place: number, out: number, isAllowed: (into: number) => boolean): Move[] {
    crowding.setCaution(0);
    return visit(
      place,
      [out],
      () => Infinity,
      () => true,
      isAllowed,
    );
  }

  return { step, force };
}
