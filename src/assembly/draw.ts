import { randomBelow, type Random } from "../sequences/index.js";
import { indexOfRank, indexOfSet } from "./set-index.js";
import type { Space } from "./space.js";

export interface DrawnSet {
  index: bigint;
  /** The set's slots, section by section. */
  slots: number[];
}

/**
 * Yields the numbers below `count` in uniformly random order. This is a Fisher–Yates shuffle that stores only the
 * positions that it has changed. Its cost depends on how many numbers are drawn, and not on `count`.
 */
export function* shuffleRange(count: bigint, random: Random): Generator<bigint, void> {
  const moved = new Map<bigint, bigint>();
  for (let last = count - 1n; last >= 0n; last--) {
    const position = randomBelow(last + 1n, random);
    yield moved.get(position) ?? position;
    moved.set(position, moved.get(last) ?? last);
    moved.delete(last);
  }
}

/** Yields every set of a space once, in uniformly random order. When it ends, it is certain that no set is left. */
export function* drawWithoutReplacement(space: Space, random: Random): Generator<DrawnSet, void> {
  for (const number of shuffleRange(space.count, random)) {
    const slots = space.at(number);
    yield { index: space.numbersAreRanks ? indexOfRank(number, space.size) : indexOfSet(slots), slots };
  }
}
