import { rankColex, unrankColex } from "./colex.js";
import { binomial } from "./counting.js";
import { checkArray, checkInteger, readOrder, repeatedItem } from "./guards.js";
import { readSource, type ItemOf, type Source } from "./items.js";
import { toSequence, type Ranking, type Sequence } from "./sequence.js";

export const COMBINATION_ORDERS = ["lexicographic", "colexicographic"] as const;
export type CombinationOrder = (typeof COMBINATION_ORDERS)[number];

/**
 * Every way to choose k of n, as k nested loops would give them, each loop starting above the one outside it.
 * `at` gives the items in ascending order, or in that of the caller's list; `indexOf` takes them in any.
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
    rank: (items) => rankColex(n, ascending(items, n, k)),
    advance(items) {
      let place = 0;
      for (; items[place]! + 1 === items[place + 1]; place++) items[place] = place;
      items[place]!++;
    },
  };
}

/** Lexicographic order is colexicographic order backwards, with the items counted from the other end. */
export function lexicographic(n: number, k: number): Ranking {
  const count = binomial(n, k);
  const last = count - 1n;
  function mirror(items: readonly number[]): number[] {
    const mirrored = new Array<number>(k);
    for (let place = 0; place < k; place++) mirrored[place] = n - 1 - items[k - 1 - place]!;
    return mirrored;
  }
  return {
    count,
    unrank: (index) => mirror(unrankColex(n, k, last - index)),
    rank: (items) => last - rankColex(n, mirror(ascending(items, n, k))),
    advance(items) {
      let place = k - 1;
      while (items[place] === n - k + place) place--;
      for (let item = items[place]! + 1; place < k; place++) items[place] = item++;
    },
  };
}

/** Checks for k different integers below n, and sorts a copy if they are out of order. */
export function ascending(items: readonly number[], n: number, k: number): readonly number[] {
  checkArray("items", items, k);
  let isSorted = true;
  for (let place = 0; place < k; place++) {
    checkInteger("an item", items[place], 0, n - 1);
    if (place > 0 && items[place]! <= items[place - 1]!) isSorted = false;
  }
  if (isSorted) return items;
  const sorted = Float64Array.from(items).sort();
  return items.map((_, place) => {
    if (place > 0 && sorted[place] === sorted[place - 1]) throw repeatedItem(sorted[place]);
    return sorted[place]!;
  });
}
