import {
  combinations,
  cycles,
  digitsOfIndex,
  parity,
  partialPermutations,
  permutations,
  ranges,
} from "../../src/sequences/index.js";
import { upTo } from "../support/random.js";

const spell = (elements) => Array.from(elements, (element) => element.join("")).join(" ");

test.each([
  ["ranges 2,3,2", ranges([2, 3, 2]), "000 001 010 011 020 021 100 101 110 111 120 121"],
  ["combinations 5,3 lexicographic", combinations(5, 3), "012 013 014 023 024 034 123 124 134 234"],
  ["combinations 4,2 lexicographic", combinations(4, 2), "01 02 03 12 13 23"],
  [
    "combinations 6,4 colexicographic",
    combinations(6, 4, { order: "colexicographic" }),
    "0123 0124 0134 0234 1234 0125 0135 0235 1235 0145 0245 1245 0345 1345 2345",
  ],
  [
    "permutations 4 lexicographic",
    permutations(4),
    "0123 0132 0213 0231 0312 0321 1023 1032 1203 1230 1302 1320 2013 2031 2103 2130 2301 2310 3012 3021 3102 3120 3201 3210",
  ],
  ["permutations 3 swap", permutations(3, { order: "swap" }), "012 021 102 120 210 201"],
  [
    "permutations 4 swap",
    permutations(4, { order: "swap" }),
    "0123 0132 0213 0231 0321 0312 1023 1032 1203 1230 1320 1302 2103 2130 2013 2031 2301 2310 3120 3102 3210 3201 3021 3012",
  ],
  [
    "permutations 4 tompkins-paige",
    permutations(4, { order: "tompkins-paige" }),
    "0123 1023 1203 0213 2013 2103 1230 0231 2031 2130 0132 1032 2301 2310 0312 1302 1320 0321 3012 3102 3120 3021 3201 3210",
  ],
  [
    "permutations 3 tompkins-paige over the items 1,0,2",
    permutations([1, 0, 2], { order: "tompkins-paige" }),
    "102 012 021 120 210 201",
  ],
  [
    "permutations 4 tompkins-paige over the items 2,3,0,1",
    permutations(4, { order: "tompkins-paige", base: [2, 3, 0, 1] }),
    "2301 3201 3021 2031 0231 0321 3012 2013 0213 0312 2310 3210 0123 0132 2130 3120 3102 2103 1230 1320 1302 1203 1023 1032",
  ],
  [
    "permutations 4 johnson",
    permutations(4, { order: "johnson" }),
    "0123 0132 0312 3012 3021 0321 0231 0213 2013 2031 2301 3201 3210 2310 2130 2103 1203 1230 1320 3120 3102 1302 1032 1023",
  ],
  [
    "partial permutations 5,2 lexicographic",
    partialPermutations(5, 2),
    "01 02 03 04 10 12 13 14 20 21 23 24 30 31 32 34 40 41 42 43",
  ],
  [
    "partial permutations 4,2 by-combination",
    partialPermutations(4, 2, { order: "by-combination" }),
    "01 10 02 20 03 30 12 21 13 31 23 32",
  ],
])("%s", (_, sequence, elements) => {
  expect(spell(sequence)).toBe(elements);
});

test("factorial digits of 4", () => {
  expect(spell(upTo(24).map((index) => digitsOfIndex(index, 4)))).toBe(
    "0000 0010 0100 0110 0200 0210 1000 1010 1100 1110 1200 1210 2000 2010 2100 2110 2200 2210 3000 3010 3100 3110 3200 3210",
  );
});

test("parities in Tompkins–Paige order", () => {
  expect(Array.from(permutations(4, { order: "tompkins-paige" }), parity).join("")).toBe("010101101010010101101010");
});

test("cycles", () => {
  expect(cycles([6, 4, 2, 7, 1, 3, 0, 5])).toEqual([[2], [4, 1], [6, 0], [7, 5, 3]]);
  expect(parity([6, 4, 2, 7, 1, 3, 0, 5])).toBe(0);
});

test("3 of the caller's own 5 items", () => {
  expect(combinations([7, 4, 8, 1, 5], 3).indexOf([4, 1, 5])).toBe(8n);
  expect(combinations([7, 4, 8, 1, 5], 3).at(8n)).toEqual([4, 1, 5]);
});
