import { checkDistinct, readOrder } from "./guards.js";
import { readSource, type ItemOf, type Source } from "./items.js";
import { mixedRadix } from "./mixed-radix.js";
import { PERMUTATION_CODECS } from "./permutation-orders.js";
import { randomBelow } from "./random.js";
import { toSequence, type Ranking, type Sequence } from "./sequence.js";

export const PERMUTATION_ORDERS = ["lexicographic", "swap", "tompkins-paige", "johnson"] as const;
export type PermutationOrder = (typeof PERMUTATION_ORDERS)[number];

export interface PermutationOptions {
  order?: PermutationOrder;
  /**
   * The permutation of 0 to n − 1 that has index 0, instead of the identity. If it is "random", `at(0)` tells you which
   * permutation was drawn.
   */
  base?: readonly number[] | "random";
}

/**
 * Every order of n items. By default the permutations come in lexicographic order, as if they had been sorted.
 * @example permutations(4).at(9n) // [1, 2, 3, 0]
 * @example permutations(["a", "b", "c"], { order: "johnson" }).at(2n) // ["c", "a", "b"]
 * @throws TypeError or RangeError unless n is an integer from 0, and the base a permutation of n.
 */
export function permutations<From extends Source = number>(
  n: From,
  options?: PermutationOptions,
): Sequence<ItemOf<From>[]> {
  const source = readSource(n);
  const ranking = permutationRanking(source.n, readOrder(options, PERMUTATION_ORDERS));
  if (options?.base === undefined) return toSequence(ranking, source.labelling);
  const base = options.base === "random" ? ranking.unrank(randomBelow(ranking.count)) : options.base;
  checkDistinct(base, source.n, source.n);
  return toSequence(ranking, readSource(source.labelling?.toItems(base) ?? base).labelling);
}

export function permutationRanking(n: number, order: PermutationOrder): Ranking {
  const { radixes, decode, encode, advance } = PERMUTATION_CODECS[order];
  const { count, toDigits, fromDigits } = mixedRadix(radixes(n));
  return {
    count,
    unrank: (index) => decode(toDigits(index)),
    rank(items) {
      checkDistinct(items, n, n);
      return fromDigits(encode(items));
    },
    advance,
  };
}
