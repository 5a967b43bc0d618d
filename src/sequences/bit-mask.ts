import { checkAndSort } from "./combinations.js";
import { checkArray, toBigInt } from "./guards.js";

/** The largest number of bits that a bigint can have in V8. */
const MAX_BITS = 2 ** 30;

/**
 * The bit mask of a combination: the sum of 2ⁱ over its items i. Sorting by mask gives colexicographic order.
 * @example toBitMask([1, 3, 4]) // 0b11010n
 * @throws TypeError or RangeError unless the items are different integers from 0.
 */
export function toBitMask(items: readonly number[]): bigint {
  checkArray("items", items);
  const sorted = checkAndSort(items, MAX_BITS, items.length);
  // Joining two halves copies each bit log k times. Setting the bits one by one would copy each bit k times.
  function join(start: number, end: number): bigint {
    if (end - start === 1) return 1n;
    const middle = (start + end) >> 1;
    return join(start, middle) | (join(middle, end) << BigInt(sorted[middle]! - sorted[start]!));
  }
  return sorted.length === 0 ? 0n : join(0, sorted.length) << BigInt(sorted[0]!);
}

/**
 * The inverse of `toBitMask`: the positions of the bits that are 1, in ascending order.
 * @example fromBitMask(0b11010n) // [1, 3, 4]
 * @throws TypeError or RangeError unless the mask is an integer from 0.
 */
export function fromBitMask(mask: bigint | number): number[] {
  const exact = toBigInt("the mask", mask);
  if (exact < 0n) throw new RangeError(`Expected a mask from 0, got ${exact}.`);
  const bits = exact.toString(2);
  const items: number[] = [];
  for (let item = 0; item < bits.length; item++) if (bits[bits.length - 1 - item] === "1") items.push(item);
  return items;
}
