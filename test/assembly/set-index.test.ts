import { indexOfSet, setAtIndex } from "../../src/assembly/set-index.js";
import { fc, upTo } from "../support/random.js";

function choose(n, k) {
  let result = 1n;
  for (let i = 0; i < k; i++) result = (result * BigInt(n - i)) / BigInt(i + 1);
  return result;
}

test.each([
  [[0], 1n],
  [[0, 1, 2], 3n],
  [[1, 3, 4], 8003n],
  [[7, 19, 23, 42, 59], 5120265005n],
  [upTo(34).map((i) => 5 + 12 * i), 26658706740334326049839924479312941877609586202247034n],
])("the slots %j have the index %s, in any order and in a bank of any size", (slots, index) => {
  expect(indexOfSet(slots)).toBe(index);
  expect(indexOfSet(slots.toReversed())).toBe(index);
  for (const slotCount of [slots.at(-1) + 1, 1000, 100_000]) expect(setAtIndex(index, slotCount)).toEqual(slots);
});

test("an index follows the formula and names its set", () => {
  const sets = fc
    .constantFrom(30, 1000, 99_999)
    .chain((max) => fc.uniqueArray(fc.nat(max), { minLength: 1, maxLength: 30 }));
  fc.assert(
    fc.property(sets, (slots) => {
      const sorted = slots.toSorted((a, b) => a - b);
      const index = sorted.reduce((sum, slot, i) => sum + choose(slot, i + 1), 0n) * 1000n + BigInt(slots.length);
      expect(indexOfSet(slots)).toBe(index);
      expect(setAtIndex(index, 100_000)).toEqual(sorted);
    }),
  );
});

test("an index that names no set of the bank is refused", () => {
  expect(() => setAtIndex(8000n, 10)).toThrow("ends in 000");
  expect(() => setAtIndex(8501n, 1000)).toThrow("ends in 501");
  expect(() => setAtIndex(8003n, 4)).toThrow("beyond the 4 questions");
});
