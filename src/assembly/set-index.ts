// A set's identity. Ledgers store it, so the formula never changes.
import { QuizmintError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { binomial, combinations, type Sequence } from "../sequences/index.js";
import { plural } from "../wording.js";

const SIZES = 1000n;
const bySize = new Map<number, Sequence>();

/** A colexicographic rank does not depend on n, so any n above the largest slot serves. */
function setsOf(size: number, largestSlot: number): Sequence {
  const n = Math.max(size, 2 ** Math.ceil(Math.log2(largestSlot + 1)));
  const key = n * 1000 + size;
  let sets = bySize.get(key);
  if (!sets) bySize.set(key, (sets = combinations(n, size, { order: "colexicographic" })));
  return sets;
}

/**
 * (C(c₁, 1) + … + C(cₖ, k)) × 1000 + k, for slots c₁ < … < cₖ given in any order.
 * @example indexOfSet([1, 3, 4]) // 8003n
 */
export function indexOfSet(slots: readonly number[]): bigint {
  return indexOfRank(setsOf(slots.length, Math.max(...slots)).indexOf(slots), slots.length);
}

export const indexOfRank = (rank: bigint, size: number) => rank * SIZES + BigInt(size);

/** The ascending slots that an index names, in a bank that has `slotCount` slots. */
export function setAtIndex(index: bigint, slotCount: number): number[] {
  const size = Number(index % SIZES);
  const most = LIMITS.questionsPerQuestionnaire;
  if (size < 1 || size > most) {
    throw new QuizmintError(
      "invalid-index",
      `An index ends in the size of its set, from 001 to ${most}, but this one ends in ${String(size).padStart(3, "0")}.`,
    );
  }
  if (index / SIZES >= binomial(slotCount, size)) {
    throw new QuizmintError(
      "invalid-index",
      `This index names questions beyond the ${plural(slotCount, "question")} of this bank. Check the digits and the bank.`,
    );
  }
  return setsOf(size, slotCount - 1).at(index / SIZES);
}
