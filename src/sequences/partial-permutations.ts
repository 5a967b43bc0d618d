import { checkAndSort, lexicographic as combinationRanking } from "./combinations.js";
import { checkDistinct, checkInteger, readOrder } from "./guards.js";
import { readSource, type ItemOf, type Source } from "./items.js";
import { decodeLehmer, encodeLehmer } from "./lehmer.js";
import { fallingRadixes, mixedRadix } from "./mixed-radix.js";
import { permutationRanking } from "./permutations.js";
import { toSequence, type Ranking, type Sequence } from "./sequence.js";

export const PARTIAL_PERMUTATION_ORDERS = ["lexicographic", "by-combination"] as const;
export type PartialPermutationOrder = (typeof PARTIAL_PERMUTATION_ORDERS)[number];

/**
 * Every ordered list of k different items out of n. The default order is that of k nested loops that skip repeats.
 * @example partialPermutations(5, 2).at(5n) // [1, 2]
 * @throws TypeError or RangeError unless n and k are integers from 0. With k > n the sequence is empty.
 */
export function partialPermutations<From extends Source = number>(
  n: From,
  k: number,
  options?: { order?: PartialPermutationOrder },
): Sequence<ItemOf<From>[]> {
  const source = readSource(n);
  const ranking = readOrder(options, PARTIAL_PERMUTATION_ORDERS) === "lexicographic" ? lexicographic : byCombination;
  const isEmpty = checkInteger("k", k, 0) > source.n;
  return toSequence((isEmpty ? combinationRanking : ranking)(source.n, k), source.labelling);
}

function lexicographic(n: number, k: number): Ranking {
  const { count, toDigits, fromDigits } = mixedRadix(fallingRadixes(n, k));
  return {
    count,
    unrank: (index) => decodeLehmer(toDigits(index), n),
    rank(items) {
      checkDistinct(items, n, k);
      return fromDigits(encodeLehmer(items, n));
    },
  };
}

function byCombination(n: number, k: number): Ranking {
  const sets = combinationRanking(n, k);
  const orders = permutationRanking(k, "tompkins-paige");
  return {
    count: sets.count * orders.count,
    unrank(index) {
      const set = sets.unrank(index / orders.count);
      return orders.unrank(index % orders.count).map((position) => set[position]!);
    },
    rank(items) {
      const set = checkAndSort(items, n, k);
      const positions = new Map(set.map((item, position) => [item, position]));
      return sets.rank(set) * orders.count + orders.rank(items.map((item) => positions.get(item)!));
    },
  };
}
