import { checkBelow } from "./guards.js";
import { randomBelow, type Random } from "./random.js";

/** A numbered list that is never held in memory. Each element is an array, such as a combination. */
export interface Sequence<Element extends readonly unknown[] = number[]> extends Iterable<Element> {
  /** The number of elements. */
  readonly count: bigint;
  /** The element at an index from 0 to `count` − 1: `[...sequence][index]`, without listing any other. */
  readonly at: (index: bigint | number) => Element;
  /** The inverse of `at`. Throws for anything that is not an element. */
  readonly indexOf: (items: Readonly<Element>) => bigint;
  /** The elements from `start` up to but not including `end`, computed as they are asked for. */
  readonly slice: (start?: bigint | number, end?: bigint | number) => IterableIterator<Element>;
  /** A uniform random element, by default from the system's secure generator. */
  readonly random: (random?: Random) => Element;
}

/** The two directions of one order. `unrank` is only called with an index in range; `rank` checks its own input. */
export interface Ranking<Element extends readonly unknown[] = number[]> {
  readonly count: bigint;
  readonly unrank: (index: bigint) => Element;
  readonly rank: (items: Readonly<Element>) => bigint;
}

export function toSequence<Element extends readonly unknown[]>(ranking: Ranking<Element>): Sequence<Element> {
  const { count, unrank, rank } = ranking;
  function* walk(start: bigint, end: bigint) {
    for (let index = start; index < end; index++) yield unrank(index);
  }
  return {
    count,
    at: (index) => unrank(checkBelow("index", index, count)),
    indexOf: rank,
    slice(start = 0n, end = count) {
      const last = checkBelow("end", end, count + 1n);
      return walk(checkBelow("start", start, last + 1n), last);
    },
    random: (random) => unrank(randomBelow(count, random)),
    [Symbol.iterator]: () => walk(0n, count),
  };
}
