import { ascending } from "./combinations.js";
import { checkArray, toBigInt } from "./guards.js";

/** The longest bigint that V8 holds. */
const MAX_BITS = 2 ** 30;

/**
 * The membership mask of a combination: the sum of 2ⁱ over its items. Masks rise in colexicographic order.
 * @example toBitMask([1, 3, 4]) // 0b11010n
 * @throws TypeError or RangeError unless the items are different integers from 0.
 */
export function toBitMask(items: readonly number[]): bigint {
  checkArray("items", items);
  const sorted = ascending(items, MAX_BITS, items.length);
  // Joining halves copies each bit log k times, where setting bits one by one would copy it k times.
  function join(start: number, end: number): bigint {
    if (end - start === 1) return 1n;
    const middle = (start + end) >> 1;
    return join(start, middle) | (join(middle, end) << BigInt(sorted[middle]! - sorted[start]!));
  }
  return sorted.length === 0 ? 0n : join(0, sorted.length) << BigInt(sorted[0]!);
}

/**
 * The inverse of `toBitMask`: the places of a mask's set bits, ascending.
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
