// The Lehmer code: each item's digit counts the smaller items that do not stand before it. Nothing here is checked.

/** Below this n, shifting an array beats a tree. */
const SHORT = 1024;
/** Below this n, shifting by hand beats `splice`. */
const TINY = 128;

/** The items below n that have these digits. Fewer than n digits give a partial permutation. */
export function decodeLehmer(digits: readonly number[], n: number): number[] {
  if (digits.length <= SHORT && n > SHORT) return decodeFew(digits);
  if (n <= SHORT) return decodeByShifting(digits, n);
  const free = freeTree(n);
  const highestBit = 2 ** Math.floor(Math.log2(n));
  return digits.map((digit) => {
    let item = 0;
    for (let bit = highestBit; bit > 0; bit >>= 1) {
      const node = item + bit;
      if (node > n) continue;
      if (free[node]! <= digit) {
        digit -= free[node]!;
        item = node;
      } else {
        free[node]!--;
      }
    }
    return item;
  });
}

/** The inverse of `decodeLehmer`. */
export function encodeLehmer(items: readonly number[], n: number): number[] {
  if (items.length ** 2 < n) {
    return items.map((item, place) => {
      let digit = item;
      for (let before = 0; before < place; before++) if (items[before]! < item) digit--;
      return digit;
    });
  }
  const free = freeTree(n);
  return items.map((item) => {
    let digit = 0;
    for (let node = item; node > 0; node -= node & -node) digit += free[node]!;
    for (let node = item + 1; node <= n; node += node & -node) free[node]!--;
    return digit;
  });
}

/** A Fenwick tree that counts the unused items, with all n unused. */
function freeTree(n: number): number[] {
  const tree = new Array<number>(n + 1);
  for (let node = 0; node <= n; node++) tree[node] = node & -node;
  return tree;
}

function decodeByShifting(digits: readonly number[], n: number): number[] {
  const free = new Array<number>(n);
  for (let item = 0; item < n; item++) free[item] = item;
  if (n > TINY) return digits.map((digit) => free.splice(digit, 1)[0]!);
  for (let place = 0; place < digits.length; place++) {
    const item = free[place + digits[place]!]!;
    for (let from = place + digits[place]!; from > place; from--) free[from] = free[from - 1]!;
    free[place] = item;
  }
  return digits.length < n ? free.slice(0, digits.length) : free;
}

/** Needs no memory for the items that are not picked, so n may be huge. */
function decodeFew(digits: readonly number[]): number[] {
  const taken: number[] = [];
  return digits.map((digit) => {
    let below = 0;
    while (below < taken.length && taken[below]! <= digit + below) below++;
    taken.splice(below, 0, digit + below);
    return digit + below;
  });
}
