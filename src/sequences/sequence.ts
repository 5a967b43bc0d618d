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

/** Converts between indexes and elements in one order. The items of an element are integers from 0. */
export interface Ranking<Digit = number> {
  readonly count: bigint;
  /** The element at an index. The caller must check that the index is in range. */
  readonly unrank: (index: bigint) => Digit[];
  /** The index of an element. This function validates its own input. */
  readonly rank: (items: readonly Digit[]) => bigint;
  /**
   * Changes an element into the next one, in place. It is never called on the last element. A ranking has this only if
   * it is faster than `unrank`.
   */
  readonly advance?: (items: Digit[]) => void;
}

/** Translates between a ranking's integers and the caller's own items. Both directions make a new array. */
export interface Labelling<Digit = number> {
  readonly toItems: (digits: readonly Digit[]) => unknown[];
  readonly toDigits: (items: readonly unknown[]) => Digit[];
}

/** Builds the public sequence from a ranking. `Item` is the type of the labelling's items, or else of the digits. */
export function toSequence<Item, Digit>(ranking: Ranking<Digit>, labelling?: Labelling<Digit>): Sequence<Item[]> {
  const { count, rank, advance } = ranking;
  const unrank = labelling ? (index: bigint) => labelling.toItems(ranking.unrank(index)) : ranking.unrank;
  const copy = labelling?.toItems ?? ((digits: Digit[]) => digits.slice());

  function* iterate(start: bigint, end: bigint) {
    if (start === end) return;
    let digits = ranking.unrank(start);
    yield copy(digits);
    for (let index = start + 1n; index < end; index++) {
      if (advance) advance(digits);
      else digits = ranking.unrank(index);
      yield copy(digits);
    }
  }

  const sequence: Sequence<unknown[]> = {
    count,
    at: (index) => unrank(checkBelow("index", index, count)),
    indexOf: labelling ? (items) => rank(labelling.toDigits(items)) : (rank as (items: readonly unknown[]) => bigint),
    slice(start = 0n, end = count) {
      const last = checkBelow("end", end, count + 1n);
      return iterate(checkBelow("start", start, last + 1n), last);
    },
    random: (random) => unrank(randomBelow(count, random)),
    [Symbol.iterator]: () => iterate(0n, count),
  };
  return sequence as Sequence<Item[]>;
}
