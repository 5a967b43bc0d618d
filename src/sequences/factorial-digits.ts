// The factorial number system. In a number of n digits, the digit at position j is below n − j and has the weight (n −
// 1 − j)!. So the last digit is always 0.
import { checkArray, checkBelow, checkInteger, checkPermutation } from "./guards.js";
import { decodeLehmer, encodeLehmer } from "./lehmer.js";
import { fallingRadixes, mixedRadix } from "./mixed-radix.js";
import { checkDigits } from "./ranges.js";

function checkFactorialDigits(digits: readonly number[]): number[] {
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
 * @throws TypeError or RangeError unless each digit is in the range for its position.
 */
export function indexOfDigits(digits: readonly number[]): bigint {
  return mixedRadix(checkFactorialDigits(digits)).fromDigits(digits);
}

/**
 * The Lehmer code of a permutation: for each item, how many smaller items follow it. These are the factorial digits of
 * the permutation's lexicographic index.
 * @example digitsOfPermutation([1, 2, 3, 0]) // [1, 1, 1, 0]
 * @throws TypeError or RangeError unless the items are a permutation of 0 to n − 1.
 */
export function digitsOfPermutation(permutation: readonly number[]): number[] {
  return encodeLehmer(permutation, checkPermutation(permutation));
}

/**
 * The inverse of `digitsOfPermutation`.
 * @example permutationOfDigits([1, 1, 1, 0]) // [1, 2, 3, 0]
 * @throws TypeError or RangeError unless each digit is in the range for its position.
 */
export function permutationOfDigits(digits: readonly number[]): number[] {
  return decodeLehmer(digits, checkFactorialDigits(digits).length);
}

/**
 * Returns 0 if the permutation with this Lehmer code is even, and 1 if it is odd. The sum of the digits is the
 * permutation's number of inversions.
 * @example parityOfDigits([1, 1, 1, 0]) // 1
 * @throws TypeError or RangeError unless each digit is in the range for its position.
 */
export function parityOfDigits(digits: readonly number[]): 0 | 1 {
  checkFactorialDigits(digits);
  return digits.reduce((sum, digit) => sum ^ digit, 0) & 1 ? 1 : 0;
}
