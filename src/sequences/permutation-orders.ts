// Each order of permutations is a way to turn the digits of an index into a permutation, and back. The functions in
// this file do not validate their input.
import { decodeLehmer, encodeLehmer } from "./lehmer.js";
import { fallingRadixes } from "./mixed-radix.js";

export interface PermutationCodec {
  radixes: (n: number) => number[];
  decode: (digits: readonly number[]) => number[];
  encode: (items: readonly number[]) => number[];
  advance?: (items: number[]) => void;
}

function identity(n: number): number[] {
  const items = new Array<number>(n);
  for (let item = 0; item < n; item++) items[item] = item;
  return items;
}

/** The position of each item, which is the inverse permutation. */
export function positionsOf(items: readonly number[]): number[] {
  const positions = new Array<number>(items.length);
  for (let position = 0; position < items.length; position++) positions[items[position]!] = position;
  return positions;
}

function swapItems(items: number[], a: number, b: number): void {
  const item = items[a]!;
  items[a] = items[b]!;
  items[b] = item;
}

/**
 * The list that results from inserting 0, 1, 2, … at these positions. Seen from the last item to the first, each
 * insertion position counts the positions that are still free, so the reversed list is a Lehmer code.
 */
function insertAt(insertions: readonly number[]): number[] {
  return positionsOf(decodeLehmer(insertions.toReversed(), insertions.length).reverse());
}

/** The inverse of `insertAt`. It takes the final position of each item. */
function insertionsOf(positions: readonly number[]): number[] {
  return encodeLehmer(positions.toReversed(), positions.length).reverse();
}

const lexicographic: PermutationCodec = {
  radixes: fallingRadixes,
  decode: (digits) => decodeLehmer(digits, digits.length),
  encode: (items) => encodeLehmer(items, items.length),
  advance(items) {
    let pivot = items.length - 2;
    while (items[pivot]! > items[pivot + 1]!) pivot--;
    let next = items.length - 1;
    while (items[next]! < items[pivot]!) next--;
    swapItems(items, pivot, next);
    for (let low = pivot + 1, high = items.length - 1; low < high; low++, high--) swapItems(items, low, high);
  },
};

const swap: PermutationCodec = {
  radixes: fallingRadixes,
  decode(digits) {
    const items = identity(digits.length);
    for (let position = 0; position < digits.length; position++)
      swapItems(items, position, position + digits[position]!);
    return items;
  },
  encode(target) {
    const items = identity(target.length);
    const positions = identity(target.length);
    return target.map((item, position) => {
      const from = positions[item]!;
      items[from] = items[position]!;
      positions[items[from]] = from;
      return from - position;
    });
  },
};

/**
 * The Tompkins–Paige order is made of rotations. Think of the list as a ring that is cut at one point: a rotation only
 * moves the cut. So the ring is never rotated here, and 0 stays last. Each item is inserted at the cut, and its digit
 * then moves the cut forward.
 */
const tompkinsPaige: PermutationCodec = {
  radixes: fallingRadixes,
  decode(digits) {
    const n = digits.length;
    const insertions = new Array<number>(n);
    let cut = 0;
    for (let item = 0; item < n; item++) {
      insertions[item] = cut;
      cut = (cut + 1 + digits[n - 1 - item]!) % (item + 1);
    }
    const ring = insertAt(insertions);
    return ring.slice(cut).concat(ring.slice(0, cut));
  },
  encode(items) {
    const n = items.length;
    const cut = n - 1 - items.indexOf(0);
    const insertions = insertionsOf(positionsOf(items).map((position) => (position + cut) % n));
    return insertions
      .map((insertion, item) => ((insertions[item + 1] ?? cut) - insertion + item) % (item + 1))
      .reverse();
  },
};

/**
 * The Steinhaus–Johnson–Trotter order. Each item moves step by step through the smaller items: to the left when the
 * index of their permutation is even, and to the right when it is odd.
 */
const johnson: PermutationCodec = {
  radixes: (n) => fallingRadixes(n).reverse(),
  decode(digits) {
    let isOdd = 0;
    return insertAt(
      digits.map((digit, item) => {
        const insertion = isOdd ? digit : item - digit;
        isOdd = (isOdd * (item + 1) + digit) & 1;
        return insertion;
      }),
    );
  },
  encode(items) {
    let isOdd = 0;
    return insertionsOf(positionsOf(items)).map((insertion, item) => {
      const digit = isOdd ? insertion : item - insertion;
      isOdd = (isOdd * (item + 1) + digit) & 1;
      return digit;
    });
  },
};

export const PERMUTATION_CODECS = { lexicographic, swap, "tompkins-paige": tompkinsPaige, johnson };
