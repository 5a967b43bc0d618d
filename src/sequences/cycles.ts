// These functions treat a permutation as a mapping that takes i to permutation[i].
import { checkPermutation } from "./guards.js";
import { positionsOf } from "./permutation-orders.js";

/**
 * The cycles of a permutation in canonical form: each cycle starts with its largest item, and the cycles are sorted by
 * that item.
 * @example cycles([2, 1, 0]) // [[1], [2, 0]]
 * @throws TypeError or RangeError unless the items are a permutation of 0 to n − 1.
 */
export function cycles(permutation: readonly number[]): number[][] {
  const seen = new Uint8Array(checkPermutation(permutation));
  const result: number[][] = [];
  for (let start = permutation.length - 1; start >= 0; start--) {
    const cycle: number[] = [];
    for (let item = start; !seen[item]; item = permutation[item]!) {
      seen[item] = 1;
      cycle.push(item);
    }
    if (cycle.length > 0) result.push(cycle);
  }
  return result.reverse();
}

/**
 * Returns 0 if a permutation needs an even number of swaps, and 1 if an odd number. A cycle of m items needs m − 1.
 * @example parity([2, 1, 0]) // 1
 * @throws TypeError or RangeError unless the items are a permutation of 0 to n − 1.
 */
export function parity(permutation: readonly number[]): 0 | 1 {
  return (cycles(permutation).length + permutation.length) % 2 === 0 ? 0 : 1;
}

/**
 * The permutation that undoes this one: `permutation.map((_, i) => permutation.indexOf(i))`.
 * @example inverse([1, 2, 0]) // [2, 0, 1]
 * @throws TypeError or RangeError unless the items are a permutation of 0 to n − 1.
 */
export function inverse(permutation: readonly number[]): number[] {
  checkPermutation(permutation);
  return positionsOf(permutation);
}
