import { checkInteger } from "./guards.js";

/** low × (low + 1) × … × high, for low ≥ 1. The empty product is 1. */
export function product(low: number, high: number): bigint {
  if (high - low > 64) {
    // Halves of equal size let the engine use its fast multiplication.
    const middle = low + Math.floor((high - low) / 2);
    return product(low, middle) * product(middle + 1, high);
  }
  let result = 1n;
  let partialProduct = 1;
  for (let factor = low; factor <= high; factor++) {
    if (partialProduct * factor > Number.MAX_SAFE_INTEGER) {
      result *= BigInt(partialProduct);
      partialProduct = 1;
    }
    partialProduct *= factor;
  }
  return result * BigInt(partialProduct);
}

/** How many factorials are cached. A full cache takes less than 1 MB. */
const MAX_CACHED_FACTORIALS = 1024;
const factorials = [1n];

/**
 * n! = 1 × 2 × … × n.
 * @example factorial(5) // 120n
 * @throws TypeError or RangeError unless n is an integer from 0.
 */
export function factorial(n: number): bigint {
  if (checkInteger("n", n, 0) >= MAX_CACHED_FACTORIALS) return product(1, n);
  for (let i = factorials.length; i <= n; i++) factorials.push(factorials[i - 1]! * BigInt(i));
  return factorials[n]!;
}

/**
 * The number of ways to choose k of n: n! / (k! (n − k)!), and 0 when k > n.
 * @example binomial(14, 5) // 2002n
 * @throws TypeError or RangeError unless n and k are integers from 0.
 */
export function binomial(n: number, k: number): bigint {
  if (checkInteger("n", n, 0) < checkInteger("k", k, 0)) return 0n;
  const smallerK = Math.min(k, n - k);
  return product(n - smallerK + 1, n) / factorial(smallerK);
}
