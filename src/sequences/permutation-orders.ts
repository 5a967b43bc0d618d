// Each order is a way to read a permutation from the digits of its index. Nothing here is checked.
import { decodeLehmer, encodeLehmer } from "./lehmer.js";
import { fallingRadixes } from "./mixed-radix.js";

export interface PermutationCode {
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

/** Where each item stands. */
export function placesOf(items: readonly number[]): number[] {
  const places = new Array<number>(items.length);
  for (let place = 0; place < items.length; place++) places[items[place]!] = place;
  return places;
}

function exchange(items: number[], a: number, b: number): void {
  const item = items[a]!;
  items[a] = items[b]!;
  items[b] = item;
}

/**
 * The list that results from inserting 0, 1, 2, … at these places. Read backwards, each item takes the free place of
 * that number, which is a Lehmer code.
 */
function insertAt(insertions: readonly number[]): number[] {
  return placesOf(decodeLehmer(insertions.toReversed(), insertions.length).reverse());
}

/** The inverse of `insertAt`, from where each item stands. */
function insertionsOf(places: readonly number[]): number[] {
  return encodeLehmer(places.toReversed(), places.length).reverse();
}

const lexicographic: PermutationCode = {
  radixes: fallingRadixes,
  decode: (digits) => decodeLehmer(digits, digits.length),
  encode: (items) => encodeLehmer(items, items.length),
  advance(items) {
    let pivot = items.length - 2;
    while (items[pivot]! > items[pivot + 1]!) pivot--;
    let next = items.length - 1;
    while (items[next]! < items[pivot]!) next--;
    exchange(items, pivot, next);
    for (let low = pivot + 1, high = items.length - 1; low < high; low++, high--) exchange(items, low, high);
  },
};

const swap: PermutationCode = {
  radixes: fallingRadixes,
  decode(digits) {
    const items = identity(digits.length);
    for (let place = 0; place < digits.length; place++) exchange(items, place, place + digits[place]!);
    return items;
  },
  encode(target) {
    const items = identity(target.length);
    const places = identity(target.length);
    return target.map((item, place) => {
      const from = places[item]!;
      items[from] = items[place]!;
      places[items[from]] = from;
      return from - place;
    });
  },
};

/**
 * Rotating a list only moves the point at which its ring is cut. So the ring stays still, with 0 last: each item is
 * inserted at the cut, and its digit moves the cut on.
 */
const tompkinsPaige: PermutationCode = {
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
    const insertions = insertionsOf(placesOf(items).map((place) => (place + cut) % n));
    return insertions.map((at, item) => ((insertions[item + 1] ?? cut) - at + item) % (item + 1)).reverse();
  },
};

/** Each item sweeps through the smaller ones: leftwards when their own index is even, and back when it is odd. */
const johnson: PermutationCode = {
  radixes: (n) => fallingRadixes(n).reverse(),
  decode(digits) {
    let isOdd = 0;
    return insertAt(
      digits.map((digit, item) => {
        const at = isOdd ? digit : item - digit;
        isOdd = (isOdd * (item + 1) + digit) & 1;
        return at;
      }),
    );
  },
  encode(items) {
    let isOdd = 0;
    return insertionsOf(placesOf(items)).map((at, item) => {
      const digit = isOdd ? at : item - at;
      isOdd = (isOdd * (item + 1) + digit) & 1;
      return digit;
    });
  },
};

export const PERMUTATION_CODES = { lexicographic, swap, "tompkins-paige": tompkinsPaige, johnson };
