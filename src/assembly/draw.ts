import { randomBelow, type Random } from "../sequences/index.js";
import { indexOfSet } from "./set-index.js";
import type { Space } from "./space.js";

export interface DrawnSet {
  index: bigint;
  /** Section by section. */
  slots: number[];
}

/**
 * Every set of a space once, in uniformly random order. This is a Fisher–Yates shuffle that stores only the places it
 * has disturbed, so it costs as much as is drawn, however large the space. Its end proves that no set was left out.
 */
export function* drawWithoutReplacement(space: Space, random: Random): Generator<DrawnSet, void> {
  const moved = new Map<bigint, bigint>();
  for (let left = space.count; left > 0n; left--) {
    const place = randomBelow(left, random);
    const slots = space.at(moved.get(place) ?? place);
    const last = left - 1n;
    moved.set(place, moved.get(last) ?? last);
    moved.delete(last);
    yield { index: indexOfSet(slots), slots };
  }
}
