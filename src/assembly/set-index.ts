// A set's index is the one integer that identifies it. Ledgers store it, so the formula must never change.
import { QuizmintError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { binomial, combinations, type Sequence } from "../sequences/index.js";
import { plural } from "../wording.js";

/** The last three decimal digits of an index hold the size of the set. */
const SIZE_RADIX = 1000n;
const combinationsCache = new Map<number, Sequence>();

/**
 * The combinations of `size` slots. A colexicographic rank does not depend on n, so any n above the largest slot works.
 */
function getCombinations(size: number, largestSlot: number): Sequence {
  const n = Math.max(size, 2 ** Math.ceil(Math.log2(largestSlot + 1)));
  const key = n * 1000 + size;
  let sets = combinationsCache.get(key);
  if (!sets) combinationsCache.set(key, (sets = combinations(n, size, { order: "colexicographic" })));
  return sets;
}

/**
 * Computes (C(c₁, 1) + … + C(cₖ, k)) × 1000 + k for the slots c₁ < … < cₖ. They may be given in any order.
 * @example indexOfSet([1, 3, 4]) // 8003n
 */
export function indexOfSet(slots: readonly number[]): bigint {
  return indexOfRank(getCombinations(slots.length, Math.max(...slots)).indexOf(slots), slots.length);
}

export const indexOfRank = (rank: bigint, size: number) => rank * SIZE_RADIX + BigInt(size);

/** Decodes an index into its slots, in ascending order. Throws if a bank with `slotCount` slots has no such set. */
export function setAtIndex(index: bigint, slotCount: number): number[] {
  const size = Number(index % SIZE_RADIX);
  const maxSize = LIMITS.questionsPerQuestionnaire;
  if (size < 1 || size > maxSize) {
    throw new QuizmintError(
      "invalid-index",
      `The last three digits of an index are its number of questions, from 001 to ${maxSize}, but this one ends in ${String(size).padStart(3, "0")}. Check that you copied the whole index.`,
    );
  }
  if (index / SIZE_RADIX >= binomial(slotCount, size)) {
    throw new QuizmintError(
      "invalid-index",
      `This index names questions beyond the ${plural(slotCount, "question")} of this bank. Check that you copied it correctly, and that it belongs to this bank.`,
    );
  }
  return getCombinations(size, slotCount - 1).at(index / SIZE_RADIX);
}
