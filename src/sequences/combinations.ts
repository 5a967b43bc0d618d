import { rankColex, unrankColex } from "./colex.js";
import { binomial } from "./counting.js";
import { checkArray, checkInteger, readOrder, repeatedItemError } from "./guards.js";
import { readSource, type ItemOf, type Source } from "./items.js";
import { toSequence, type Ranking, type Sequence } from "./sequence.js";

export const COMBINATION_ORDERS = ["lexicographic", "colexicographic"] as const;
export type CombinationOrder = (typeof COMBINATION_ORDERS)[number];

/**
 * Every way to choose k of n items. The default order is that of k nested loops, in which each loop starts above the
 * loop outside it. `at` returns the items in ascending order, or in the order of your list. `indexOf` accepts any
 * order.
 * @example combinations(5, 3).at(8n) // [1, 3, 4]
 * @example combinations([7, 4, 8, 1, 5], 3).indexOf([4, 1, 5]) // 8n
 * @throws TypeError or RangeError unless n and k are integers from 0. With k > n the sequence is empty.
 */
export function combinations<From extends Source = number>(
  n: From,
  k: number,
  options?: { order?: CombinationOrder },
): Sequence<ItemOf<From>[]> {
  const source = readSource(n);
  const ranking = readOrder(options, COMBINATION_ORDERS) === "lexicographic" ? lexicographic : colexicographic;
  return toSequence(ranking(source.n, k), source.labelling);
}

function colexicographic(n: number, k: number): Ranking {
  return {
    count: binomial(n, k),
    unrank: (index) => unrankColex(n, k, index),
    rank: (items) => rankColex(n, checkAndSort(items, n, k)),
    advance(items) {
      let position = 0;
      for (; items[position]! + 1 === items[position + 1]; position++) items[position] = position;
      items[position]!++;
    },
  };
}

/** Lexicographic order is colexicographic order backwards, with the items counted from the other end. */
export function lexicographic(n: number, k: number): Ranking {
  const count = binomial(n, k);
  const last = count - 1n;
  function mirror(items: readonly number[]): number[] {
    const mirrored = new Array<number>(k);
    for (let position = 0; position < k; position++) mirrored[position] = n - 1 - items[k - 1 - position]!;
    return mirrored;
  }
  return {
    count,
    unrank: (index) => mirror(unrankColex(n, k, last - index)),
    rank: (items) => last - rankColex(n, mirror(checkAndSort(items, n, k))),
    advance(items) {
      let position = k - 1;
      while (items[position] === n - k + position) position--;
      for (let item = items[position]! + 1; position < k; position++) items[position] = item++;
    },
  };
}

/**
 * Checks that the items are k different integers below n. Returns them in ascending order, without changing the input.
 */
export function checkAndSort(items: readonly number[], n: number, k: number): readonly number[] {
  checkArray("items", items, k);
  let isSorted = true;
  for (let position = 0; position < k; position++) {
    checkInteger("an item", items[position], 0, n - 1);
    if (position > 0 && items[position]! <= items[position - 1]!) isSorted = false;
  }
  if (isSorted) return items;
  const sorted = Float64Array.from(items).sort();
  return items.map((_, position) => {
    if (position > 0 && sorted[position] === sorted[position - 1]) throw repeatedItemError(sorted[position]);
    return sorted[position]!;
  });
}
