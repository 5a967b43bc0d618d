// The factorial number system. Of n digits, the one at place j is below n − j and counts (n − 1 − j)!, so the last is 0.
import { checkArray, checkBelow, checkInteger, checkPermutation } from "./guards.js";
import { decodeLehmer, encodeLehmer } from "./lehmer.js";
import { fallingRadixes, mixedRadix } from "./mixed-radix.js";
import { checkDigits } from "./ranges.js";

function radixesOf(digits: readonly number[]): number[] {
  checkArray("digits", digits);
  const radixes = fallingRadixes(digits.length);
  checkDigits(digits, radixes);
  return radixes;
}

/**
 * The n factorial digits of an index: `ranges([n, n − 1, …, 1]).at(index)`.
 * @example digitsOfIndex(9n, 4) // [1, 1, 1, 0]
 * @throws TypeError or RangeError unless the index is from 0 to n! − 1.
 */
export function digitsOfIndex(index: bigint | number, n: number): number[] {
  const { count, toDigits } = mixedRadix(fallingRadixes(checkInteger("n", n, 0)));
  return toDigits(checkBelow("index", index, count));
}

/**
 * The inverse of `digitsOfIndex`.
 * @example indexOfDigits([1, 1, 1, 0]) // 9n
 * @throws TypeError or RangeError unless each digit is in the range of its place.
 */
export function indexOfDigits(digits: readonly number[]): bigint {
  return mixedRadix(radixesOf(digits)).fromDigits(digits);
}

/**
 * The Lehmer code: for each item, how many smaller ones follow it. These are the digits of its lexicographic index.
 * @example digitsOfPermutation([1, 2, 3, 0]) // [1, 1, 1, 0]
 * @throws TypeError or RangeError unless the items are a permutation of 0 to n − 1.
 */
export function digitsOfPermutation(permutation: readonly number[]): number[] {
  return encodeLehmer(permutation, checkPermutation(permutation));
}

/**
 * The inverse of `digitsOfPermutation`.
 * @example permutationOfDigits([1, 1, 1, 0]) // [1, 2, 3, 0]
 * @throws TypeError or RangeError unless each digit is in the range of its place.
 */
export function permutationOfDigits(digits: readonly number[]): number[] {
  return decodeLehmer(digits, radixesOf(digits).length);
}

/**
 * 0 if the permutation with this Lehmer code is even, and 1 if it is odd: the digits add up to its inversions.
 * @example parityOfDigits([1, 1, 1, 0]) // 1
 * @throws TypeError or RangeError unless each digit is in the range of its place.
 */
export function parityOfDigits(digits: readonly number[]): 0 | 1 {
  radixesOf(digits);
  return digits.reduce((sum, digit) => sum ^ digit, 0) & 1 ? 1 : 0;
}
