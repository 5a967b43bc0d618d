import { rankColex, unrankColex } from "./colex.js";
import { binomial } from "./counting.js";
import { checkArray, checkInteger, checkOrder, repeatedItem } from "./guards.js";
import { toSequence, type Ranking, type Sequence } from "./sequence.js";

export const COMBINATION_ORDERS = ["lexicographic", "colexicographic"] as const;
export type CombinationOrder = (typeof COMBINATION_ORDERS)[number];

export function combinations(n: number, k: number, options: { order?: CombinationOrder } = {}): Sequence {
  return toSequence(combinationRanking(n, k, checkOrder(options.order ?? "lexicographic", COMBINATION_ORDERS)));
}

export function combinationRanking(n: number, k: number, order: CombinationOrder): Ranking {
  const count = binomial(n, k);
  if (order === "colexicographic") {
    return { count, unrank: (index) => unrankColex(n, k, index), rank: (items) => rankColex(ascending(items, n, k)) };
  }
  // Lexicographic order is colexicographic order backwards, with the items counted from the other end.
  const last = count - 1n;
  const mirror = (items: readonly number[]) => items.map((_, place) => n - 1 - items[k - 1 - place]!);
  return {
    count,
    unrank: (index) => mirror(unrankColex(n, k, last - index)),
    rank: (items) => last - rankColex(mirror(ascending(items, n, k))),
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
