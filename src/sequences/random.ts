import { toBigInt } from "./guards.js";

/** A source of randomness: each call gives a uniform integer from 0 to 2³² − 1. */
export type Random = () => number;

const buffer = new Uint32Array(1024);
let wordsLeft = 0;

/** The system's cryptographically secure random generator. */
export const secureRandom: Random = () => {
  if (wordsLeft === 0) wordsLeft = crypto.getRandomValues(buffer).length;
  return buffer[--wordsLeft]!;
};

/** A uniform integer from 0 to `bound` − 1, for a bound from 1 to 2³². */
export function randomInt(bound: number, random: Random): number {
  // Lemire's method rarely needs a division. It is used when the bound is small enough for the product to be exact.
  while (bound <= 2 ** 21) {
    const product = random() * bound;
    const value = Math.floor(product / 2 ** 32);
    const rest = product - value * 2 ** 32;
    if (rest >= bound || rest >= 2 ** 32 % bound) return value;
  }
  const limit = 2 ** 32 - (2 ** 32 % bound);
  for (;;) {
    const word = random();
    if (word < limit) return word % bound;
  }
}

/**
 * A uniform bigint from 0 to `bound` − 1. Draws that would favour some values are rejected, so there is no bias.
 * @example randomBelow(6n) // 0n to 5n
 * @throws RangeError if the bound is below 1.
 */
export function randomBelow(bound: bigint, random: Random = secureRandom): bigint {
  const exact = toBigInt("the bound", bound);
  if (exact < 1n) throw new RangeError(`Expected at least 1 element to pick from, got ${exact}.`);
  if (exact <= 0x1_0000_0000n) return BigInt(randomInt(Number(exact), random));
  const hex = exact.toString(16);
  const lowWords = Math.ceil(hex.length / 8) - 1;
  const topBound = parseInt(hex.slice(0, hex.length - 8 * lowWords), 16) + 1;
  for (;;) {
    const value = (BigInt(randomInt(topBound, random)) << BigInt(32 * lowWords)) | randomWords(lowWords, random);
    if (value < exact) return value;
  }
}

/** Joins `count` random 32-bit words. Joining two halves avoids copying a long number once for each of its words. */
function randomWords(count: number, random: Random): bigint {
  if (count === 1) return BigInt(random());
  const low = count >> 1;
  return (randomWords(count - low, random) << BigInt(32 * low)) | randomWords(low, random);
}
