import { randomBelow, type Random } from "../sequences/index.js";
import { indexOfRank, indexOfSet } from "./set-index.js";
import type { Space } from "./space.js";

export interface DrawnSet {
  index: bigint;
  /** Section by section. */
  slots: number[];
}

/**
 * The numbers below `count` in uniformly random order. This is a Fisher–Yates shuffle that stores only the places it has
 * disturbed, so it costs as much as is drawn, however large the count.
 */
export function* shuffledNumbers(count: bigint, random: Random): Generator<bigint, void> {
  const moved = new Map<bigint, bigint>();
  for (let last = count - 1n; last >= 0n; last--) {
    const place = randomBelow(last + 1n, random);
    yield moved.get(place) ?? place;
    moved.set(place, moved.get(last) ?? last);
    moved.delete(last);
  }
}

/** Every set of a space once, in uniformly random order. Its end proves that no set was left out. */
export function* drawWithoutReplacement(space: Space, random: Random): Generator<DrawnSet, void> {
  for (const number of shuffledNumbers(space.count, random)) {
    const slots = space.at(number);
    yield { index: space.numbersAreRanks ? indexOfRank(number, space.size) : indexOfSet(slots), slots };
  }
}
