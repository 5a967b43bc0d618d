// Weighs how well the order of a text's questions and choices fits one issued paper.
import type { Place } from "./places.js";

/** A question of an issued paper. `orders` gives, for each list, the author's positions in the order shown. */
export interface ShownQuestion {
  slot: number;
  orders: number[][];
}

export interface OrderEvidence {
  /** The slots of the paper's questions that are in the text. */
  shared: number[];
  /** The largest number of those that are in the same order in both. */
  inOrder: number;
  /** Of the lists of choices that could be compared, how many are in the same order. */
  choiceLists: { compared: number; inOrder: number };
  /** The logarithm of how much likelier this order is if the text comes from this paper than by chance. */
  logOdds: number;
}

/** The chance that someone who copies a paper moves one question, or changes the order of one list of choices. */
const SLIP_CHANCE = 0.05;
/** The chance that they keep the order at all. */
const KEEP_CHANCE = 0.7;

function logFactorial(n: number): number {
  let sum = 0;
  for (let factor = 2; factor <= n; factor++) sum += Math.log(factor);
  return sum;
}

export function logSum(logs: readonly number[]): number {
  const max = Math.max(...logs);
  return max + Math.log(logs.reduce((sum, log) => sum + Math.exp(log - max), 0));
}

const ifOrderIsKept = (logOdds: number) => logSum([Math.log(KEEP_CHANCE) + logOdds, Math.log(1 - KEEP_CHANCE)]);
const isAscending = (values: readonly number[]) => values.every((value, i) => i === 0 || values[i - 1]! < value);

function longestAscending(values: readonly number[]): number {
  const smallestEnds: number[] = [];
  for (const value of values) smallestEnds[smallestEnds.findLastIndex((end) => end < value) + 1] = value;
  return smallestEnds.length;
}

/** The author's own order is what any unshuffled paper has, so agreeing with it says little. */
const logOrders = (observed: readonly number[]) =>
  logFactorial(isAscending(observed) ? Math.min(2, observed.length) : observed.length);

export function weighOrder(places: readonly Place[], paper: readonly ShownQuestion[]): OrderEvidence {
  const positionBySlot = new Map(paper.map(({ slot }, position) => [slot, position]));
  const [shared, positions] = [[] as number[], [] as number[]];
  const choiceLists = { compared: 0, inOrder: 0 };
  let choiceOdds = 0;
  for (const { matches } of places) {
    // Of several questions that read the same, the one that comes next on the paper is taken.
    const distanceOf = (slot: number) =>
      (positionBySlot.get(slot)! - (positions.at(-1) ?? -1) + paper.length) % paper.length;
    const [match] = matches
      .filter(({ wording }) => positionBySlot.has(wording.slot))
      .sort((a, b) => distanceOf(a.wording.slot) - distanceOf(b.wording.slot));
    if (!match) continue;
    const { slot } = match.wording;
    const position = positionBySlot.get(slot)!;
    positionBySlot.delete(slot);
    shared.push(slot);
    positions.push(position);
    for (const [list, order] of paper[position]!.orders.entries()) {
      const observed = match.parts.flatMap((part) => (part.list === list ? part.position : []));
      if (observed.length < 2) continue;
      const agrees = isAscending(observed.map((source) => order.indexOf(source)));
      choiceLists.compared++;
      if (agrees) choiceLists.inOrder++;
      choiceOdds += agrees ? logOrders(observed) : Math.log(SLIP_CHANCE);
    }
  }
  const inOrder = longestAscending(positions);
  const moved = shared.length - inOrder;
  // Each question that was moved could have gone to any place.
  const questionOdds = logOrders(shared) + moved * Math.log(SLIP_CHANCE / Math.max(1, shared.length));
  return { shared, inOrder, choiceLists, logOdds: ifOrderIsKept(questionOdds) + ifOrderIsKept(choiceOdds) };
}
