// The Lehmer code: an item's digit is the number of smaller items that do not come before it. The functions in this
// file do not validate their input.

/** Up to this n, shifting the items of an array is faster than a Fenwick tree. */
const MAX_N_FOR_ARRAY = 1024;
/** Up to this n, shifting the items in a loop is faster than `splice`. */
const MAX_N_FOR_LOOP = 128;

/** The items below n that have these digits. Fewer than n digits give a partial permutation. */
export function decodeLehmer(digits: readonly number[], n: number): number[] {
  if (digits.length <= MAX_N_FOR_ARRAY && n > MAX_N_FOR_ARRAY) return decodeSparse(digits);
  if (n <= MAX_N_FOR_ARRAY) return decodeByShifting(digits, n);
  const unused = createFenwickTree(n);
  const highestBit = 2 ** Math.floor(Math.log2(n));
  return digits.map((digit) => {
    let item = 0;
    for (let bit = highestBit; bit > 0; bit >>= 1) {
      const node = item + bit;
      if (node > n) continue;
      if (unused[node]! <= digit) {
        digit -= unused[node]!;
        item = node;
      } else {
        unused[node]!--;
      }
    }
    return item;
  });
}

/** The inverse of `decodeLehmer`. */
export function encodeLehmer(items: readonly number[], n: number): number[] {
  if (items.length ** 2 < n) {
    return items.map((item, position) => {
      let digit = item;
      for (let before = 0; before < position; before++) if (items[before]! < item) digit--;
      return digit;
    });
  }
  const unused = createFenwickTree(n);
  return items.map((item) => {
    let digit = 0;
    for (let node = item; node > 0; node -= node & -node) digit += unused[node]!;
    for (let node = item + 1; node <= n; node += node & -node) unused[node]!--;
    return digit;
  });
}

/** Creates a Fenwick tree that counts the unused items. At first, all n items are unused. */
function createFenwickTree(n: number): number[] {
  const tree = new Array<number>(n + 1);
  for (let node = 0; node <= n; node++) tree[node] = node & -node;
  return tree;
}

function decodeByShifting(digits: readonly number[], n: number): number[] {
  const unused = new Array<number>(n);
  for (let item = 0; item < n; item++) unused[item] = item;
  if (n > MAX_N_FOR_LOOP) return digits.map((digit) => unused.splice(digit, 1)[0]!);
  for (let position = 0; position < digits.length; position++) {
    const item = unused[position + digits[position]!]!;
    for (let from = position + digits[position]!; from > position; from--) unused[from] = unused[from - 1]!;
    unused[position] = item;
  }
  return digits.length < n ? unused.slice(0, digits.length) : unused;
}

/** Decodes without any memory for the items that are not picked, so n may be huge. */
function decodeSparse(digits: readonly number[]): number[] {
  const taken: number[] = [];
  return digits.map((digit) => {
    let below = 0;
    while (below < taken.length && taken[below]! <= digit + below) below++;
    taken.splice(below, 0, digit + below);
    return digit + below;
  });
}
