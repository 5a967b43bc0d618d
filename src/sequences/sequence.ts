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

/** The two directions of one order, over the integers from 0. */
export interface Ranking<Digit = number> {
  readonly count: bigint;
  /** Only called with an index in range. */
  readonly unrank: (index: bigint) => Digit[];
  /** Checks its own input. */
  readonly rank: (items: readonly Digit[]) => bigint;
  /** Turns an element that is not the last into the next, in place. Set where that is quicker than unranking. */
  readonly advance?: (items: Digit[]) => void;
}

/** Translates between a ranking's integers and the caller's own items. Both directions make a new array. */
export interface Labelling<Digit = number> {
  readonly toItems: (digits: readonly Digit[]) => unknown[];
  readonly toDigits: (items: readonly unknown[]) => Digit[];
}

/** `Item` is the type of the labelling's items or, with no labelling, of the digits. */
export function toSequence<Item, Digit>(ranking: Ranking<Digit>, labelling?: Labelling<Digit>): Sequence<Item[]> {
  const { count, rank, advance } = ranking;
  const unrank = labelling ? (index: bigint) => labelling.toItems(ranking.unrank(index)) : ranking.unrank;
  const copy = labelling?.toItems ?? ((digits: Digit[]) => digits.slice());

  function* walk(start: bigint, end: bigint) {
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
      return walk(checkBelow("start", start, last + 1n), last);
    },
    random: (random) => unrank(randomBelow(count, random)),
    [Symbol.iterator]: () => walk(0n, count),
  };
  return sequence as Sequence<Item[]>;
}
