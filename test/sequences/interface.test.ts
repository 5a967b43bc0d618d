import { execFileSync } from "node:child_process";
import * as library from "../../src/sequences/index.js";
import { looksUniform, seeded, tally, upTo } from "../support/random.js";

const { combinations, partialPermutations, permutations, ranges } = library;

test("slices split a sequence between workers, and are lazy", () => {
  const sequence = partialPermutations(5, 3);
  expect([...sequence.slice(0, 17), ...sequence.slice(17n, 17n), ...sequence.slice(17n)]).toEqual([...sequence]);
  expect([...sequence.slice(60)]).toEqual([]);
  const [first] = permutations(1000);
  expect(first).toEqual(upTo(1000));
});

test("changing an element or the list of items changes nothing in the sequence", () => {
  const items = ["a", "b", "c"];
  const sequence = combinations(items, 2);
  items.reverse();
  expect(Array.from(sequence, (element) => element.splice(0).join(""))).toEqual(["ab", "ac", "bc"]);
  expect(Array.from(permutations(3), (element) => element.splice(0).join("")).at(-1)).toBe("210");
});

test("items may be objects, and each place of a range may have its own", () => {
  const [a, b] = [{}, {}];
  expect(partialPermutations([a, b], 1).indexOf([b])).toBe(1n);
  expect(ranges([["S", "M"], 3, 2n]).at(11)).toEqual(["M", 2, 1n]);
  expect(ranges([["S", "M"], 3, 2n]).indexOf(["M", 0, 1n])).toBe(7n);
});

test("a random element is uniform, also where the count is far beyond a double", () => {
  const random = seeded(1);
  const small = tally(upTo(3500).map(() => combinations(7, 3).random(random).join()));
  expect([small.size, looksUniform([...small.values()])]).toEqual([35, true]);
  const huge = ranges([3, 2n ** 200n, 5]);
  const ends = tally(upTo(3000).map(() => huge.random(random).with(1, 0).join()));
  expect([ends.size, looksUniform([...ends.values()])]).toEqual([15, true]);
});

test("factorial digits, parity, cycles and inverse agree on every permutation of up to 6", () => {
  for (const n of upTo(7)) {
    [...permutations(n)].forEach((permutation, index) => {
      const digits = permutation.map((item, place) => permutation.slice(place).filter((later) => later < item).length);
      const inversions = digits.reduce((sum, digit) => sum + digit, 0);
      expect([library.digitsOfPermutation(permutation), library.digitsOfIndex(index, n)]).toEqual([digits, digits]);
      expect([library.permutationOfDigits(digits), library.indexOfDigits(digits)]).toEqual([
        permutation,
        BigInt(index),
      ]);
      expect([library.parity(permutation), library.parityOfDigits(digits)]).toEqual([inversions % 2, inversions % 2]);
      expect(library.inverse(permutation).map((place) => permutation[place])).toEqual(upTo(n));
      const steps = library
        .cycles(permutation)
        .flatMap((cycle) => cycle.map((item, i) => [item, cycle[(i + 1) % cycle.length]]));
      expect(steps.sort()).toEqual([...permutation.entries()]);
    });
  }
});

test("bit masks go both ways, and rise in colexicographic order", () => {
  const masks = upTo(256).filter((mask) => library.fromBitMask(mask).length === 3);
  expect(Array.from(combinations(8, 3, { order: "colexicographic" }), library.toBitMask)).toEqual(masks.map(BigInt));
  expect(library.toBitMask([900, 0, 64])).toBe(2n ** 900n + 2n ** 64n + 1n);
  expect(library.fromBitMask(2n ** 900n + 2n ** 64n + 1n)).toEqual([0, 64, 900]);
  expect([library.toBitMask([]), library.fromBitMask(0n)]).toEqual([0n, []]);
});

test("factorials and binomials are exact", () => {
  expect([0, 1, 25].map(library.factorial)).toEqual([1n, 1n, 15511210043330985984000000n]);
  expect(library.factorial(1500)).toBe(upTo(1500).reduce((product, i) => product * BigInt(i + 1), 1n));
  expect([library.binomial(100, 50), library.binomial(3, 4), library.binomial(0, 0)]).toEqual([
    100891344545564193334812497256n,
    0n,
    1n,
  ]);
});

test.each([
  [() => combinations(5, 3).at(10n), RangeError, "Expected index from 0 to 9, got 10."],
  [() => permutations(3).at(-1n), RangeError, "Expected index from 0 to 5, got -1."],
  [() => combinations(2, 3).at(0n), RangeError, "Expected no index, since the sequence is empty, got 0."],
  [() => permutations(3).at(1.5), TypeError, "Expected index to be a bigint or a safe integer, got 1.5."],
  [() => permutations(30).at(2 ** 60), TypeError, "a safe integer"],
  [() => permutations(3).slice(2, 7), RangeError, "Expected end from 0 to 6, got 7."],
  [() => combinations(5.5, 3), TypeError, "Expected n to be an integer, got 5.5."],
  [() => combinations(5, -1), RangeError, "got -1."],
  [() => partialPermutations("5", 2), TypeError, 'got the string "5".'],
  [() => combinations(5, 3).indexOf([1, 3, 1]), RangeError, "Expected each item once, got 1 twice."],
  [() => combinations(5, 3).indexOf([1, 2, 5]), RangeError, "Expected an item from 0 to 4, got 5."],
  [() => combinations(5, 3).indexOf([1, 2]), RangeError, "Expected 3 items, got 2."],
  [() => partialPermutations(1e12, 2).indexOf([1e11, 1e11]), RangeError, "got 100000000000 twice."],
  [() => permutations(2).indexOf([0, NaN]), TypeError, "got NaN."],
  [() => permutations(["a", "b"]).indexOf(["a", "z"]), RangeError, 'Expected one of the items ["a", "b"], got "z".'],
  [() => permutations(["a", "b"]).indexOf(["b", "b"]), RangeError, 'got "b" twice.'],
  [() => permutations(["a", "a"]), RangeError, 'got "a" twice.'],
  [() => permutations(3, { base: [0, 1, 1] }), RangeError, "got 1 twice."],
  [() => permutations(3, { order: "heap" }), RangeError, "one of lexicographic, swap, tompkins-paige, johnson"],
  [() => permutations(3, "johnson"), TypeError, "Expected the options to be an object"],
  [() => ranges([2, 3]).indexOf([1, 3]), RangeError, "Expected digit 1 from 0 to 2, got 3."],
  [() => ranges([0]).random(), RangeError, "Expected at least 1 element"],
  [() => library.parityOfDigits([0, 1]), RangeError, "Expected digit 1 from 0 to 0, got 1."],
  [() => library.cycles([0, 2]), RangeError, "Expected an item from 0 to 1, got 2."],
  [() => library.fromBitMask(-1n), RangeError, "Expected a mask from 0, got -1."],
])("mistake %# says what was expected and what came", (call, kind, message) => {
  expect(call).toThrow(kind);
  expect(call).toThrow(message);
});

test("the published entry point runs with nothing but the language and Web Crypto", () => {
  const script = `
    import { readFileSync } from "node:fs";
    import vm from "node:vm";
    const context = vm.createContext({ crypto });
    const modules = {};
    const load = (url) => (modules[url] ??= new vm.SourceTextModule(readFileSync(new URL(url), "utf8"), { context, identifier: url }));
    const entry = load(import.meta.resolve("quizmint/sequences"));
    await entry.link((name, { identifier }) => load(new URL(name, identifier).href));
    await entry.evaluate();
    console.log(entry.namespace.combinations(5, 3).at(8n).join(), entry.namespace.permutations(9).random().length);`;
  const flags = ["--experimental-vm-modules", "--no-warnings", "--input-type=module"];
  expect(execFileSync(process.execPath, [...flags, "-e", script], { encoding: "utf8" })).toBe("1,3,4 9\n");
});
