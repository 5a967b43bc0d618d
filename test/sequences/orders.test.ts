import * as library from "../../src/sequences/index.js";
import { fc, seeded, upTo } from "../support/random.js";
import * as bruteForce from "./brute-force.js";

const { binomial, combinations, partialPermutations, permutations, randomBelow, ranges } = library;
const pairs = (most) => upTo(most + 1).flatMap((n) => upTo(n + 2).map((k) => [n, k]));

function expectToList(sequence, elements) {
  const listed = JSON.stringify(elements);
  expect(sequence.count).toBe(BigInt(elements.length));
  expect(JSON.stringify([...sequence])).toBe(listed);
  expect(JSON.stringify(elements.map((_, index) => sequence.at(BigInt(index))))).toBe(listed);
  expect(elements.map((element) => sequence.indexOf(element)).join()).toBe(upTo(elements.length).join());
}

function expectRoundTrips(sequence, draws = 5) {
  const random = seeded(7);
  const { count } = sequence;
  for (const index of [0n, 1n % count, count / 2n, count - 1n, ...upTo(draws).map(() => randomBelow(count, random))]) {
    expect(sequence.indexOf(sequence.at(index)) === index).toBe(true);
    if (index + 1n < count)
      expect([...sequence.slice(index, index + 2n)][1].join()).toBe(sequence.at(index + 1n).join());
  }
}

test("ranges list as nested loops do", () => {
  for (const radixes of upTo(4).flatMap((length) => bruteForce.product(Array(length).fill(4)))) {
    expectToList(ranges(radixes), bruteForce.product(radixes));
  }
});

test("ranges round-trip with many places, and with radixes that are other sequences' counts", () => {
  expectRoundTrips(ranges(upTo(3000).map((place) => 2 + ((place * 7919) % 1000))));
  expectRoundTrips(ranges([Number.MAX_SAFE_INTEGER, 1, 2 ** 52, 3]));
  expectRoundTrips(ranges(upTo(40).map((place) => (place % 2 ? permutations(place).count : place + 1))));
  expect(ranges([10n ** 30n, 7]).at(10n ** 30n)).toEqual([10n ** 30n / 7n, 1]);
});

describe.each(library.COMBINATION_ORDERS)("%s combinations", (order) => {
  test("match brute force up to n = 10", () => {
    for (const [n, k] of pairs(10)) expectToList(combinations(n, k, { order }), bruteForce.combinations[order](n, k));
  });

  test.each([
    [1000, 50],
    [2048, 128],
    [2049, 20],
    [600, 300],
    [3000, 2990],
    [10_000, 100],
    [100_000, 200],
    [100_000, 500],
    [2 ** 53 - 1, 6],
  ])("round-trip at n = %i, k = %i", (n, k) => expectRoundTrips(combinations(n, k, { order })));
});

test("a colexicographic index is the sum of its binomials, also where rounding cannot tell it from the next", () => {
  const sizes = fc.constantFrom([100, 40], [1000, 50], [10_000, 60], [70_000, 30]);
  fc.assert(
    fc.property(sizes, fc.integer(), fc.nat(60), fc.boolean(), ([n, k], seed, run, isLow) => {
      const sequence = combinations(n, k, { order: "colexicographic" });
      const drawn = sequence.random(seeded(seed));
      // A run at the very bottom, or just below the next item, puts the index at the edge of a term.
      const edge = run % k;
      const items = drawn.map((item, place) => (place >= edge ? item : isLow ? place : drawn[edge] - edge + place));
      const index = items.reduce((sum, item, place) => sum + binomial(item, place + 1), 0n);
      expect(sequence.indexOf(items)).toBe(index);
      expect(sequence.at(index)).toEqual(items);
    }),
  );
});

describe.each(library.PERMUTATION_ORDERS)("%s permutations", (order) => {
  test("match brute force up to n = 7", () => {
    for (const n of upTo(8)) expectToList(permutations(n, { order }), bruteForce.permutations[order](n));
  });

  test.each([19, 50, 500, 3000])("round-trip at n = %i", (n) => expectRoundTrips(permutations(n, { order })));

  test("can start from a given or a random base", () => {
    const over = (base) => bruteForce.permutations[order](4).map((places) => places.map((place) => base[place]));
    expectToList(permutations([..."abcd"], { order, base: [3, 1, 0, 2] }), over("dbac"));
    const shuffled = permutations(4, { order, base: "random" });
    expectToList(shuffled, over(shuffled.at(0)));
    expect(permutations(30, { order, base: "random" }).at(0)).not.toEqual(upTo(30));
  });
});

test("neighbours in Johnson order differ by one adjacent swap, at any size", () => {
  const sequence = permutations(200, { order: "johnson" });
  const index = randomBelow(sequence.count / 2n, seeded(1));
  const run = [...sequence.slice(index, index + 450n)];
  for (const step of upTo(449)) {
    const moved = upTo(200).filter((place) => run[step][place] !== run[step + 1][place]);
    expect(moved).toEqual([moved[0], moved[0] + 1]);
  }
});

describe.each(library.PARTIAL_PERMUTATION_ORDERS)("%s partial permutations", (order) => {
  test("match brute force up to n = 6", () => {
    for (const [n, k] of pairs(6))
      expectToList(partialPermutations(n, k, { order }), bruteForce.partialPermutations[order](n, k));
  });

  test.each([
    [200, 20],
    [1000, 999],
    [5000, 1500],
    [1e12, 40],
  ])("round-trip at n = %i, k = %i", (n, k) => expectRoundTrips(partialPermutations(n, k, { order })));
});
