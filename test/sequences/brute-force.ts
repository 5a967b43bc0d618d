// Each order by its definition, listing every element. Nothing here shares code with the library.
import { upTo } from "../support/random.js";

export const product = (radixes) =>
  radixes.reduce((lists, radix) => lists.flatMap((list) => upTo(radix).map((digit) => [...list, digit])), [[]]);

const distinct = (n, k) =>
  k === 0
    ? [[]]
    : distinct(n, k - 1).flatMap((list) => upTo(n).flatMap((item) => (list.includes(item) ? [] : [[...list, item]])));
const subsets = (n, k) =>
  upTo(2 ** n)
    .map((mask) => upTo(n).filter((item) => mask & (1 << item)))
    .filter((set) => set.length === k);

export const combinations = {
  colexicographic: subsets,
  lexicographic: (n, k) => subsets(n, k).sort((a, b) => a.map((item, place) => item - b[place]).find(Boolean)),
};

function tompkinsPaige(n) {
  if (n === 0) return [[]];
  const appended = tompkinsPaige(n - 1).map((list) => [...list, n - 1]);
  return upTo(n).flatMap((turn) => appended.map((list) => [...list.slice(turn), ...list.slice(0, turn)]));
}

/** Moves the largest item that faces a smaller one, and turns all larger ones round. */
function johnsonTrotter(n) {
  const [items, facing] = [upTo(n), Array(n).fill(-1)];
  const all = [[...items]];
  for (;;) {
    const mobile = Math.max(...items.filter((item, place) => items[place + facing[item]] < item));
    if (mobile < 0) return all;
    const from = items.indexOf(mobile);
    [items[from], items[from + facing[mobile]]] = [items[from + facing[mobile]], mobile];
    for (let item = mobile + 1; item < n; item++) facing[item] *= -1;
    all.push([...items]);
  }
}

export const permutations = {
  lexicographic: (n) => distinct(n, n),
  swap: (n) =>
    product(upTo(n).map((j) => n - j)).map((digits) =>
      digits.reduce((list, d, j) => list.with(j, list[j + d]).with(j + d, list[j]), upTo(n)),
    ),
  "tompkins-paige": tompkinsPaige,
  johnson: johnsonTrotter,
};

export const partialPermutations = {
  lexicographic: distinct,
  "by-combination": (n, k) =>
    combinations
      .lexicographic(n, k)
      .flatMap((set) => tompkinsPaige(k).map((order) => order.map((place) => set[place]))),
};
