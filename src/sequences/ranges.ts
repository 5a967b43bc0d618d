import { checkArray, checkBelow, checkInteger } from "./guards.js";
import { indexItems } from "./items.js";
import { bigMixedRadix, mixedRadix } from "./mixed-radix.js";
import { toSequence, type Labelling, type Ranking, type Sequence } from "./sequence.js";

/** The number of values that one position can take, or a list of the items that it can take. */
export type Radix = number | bigint | readonly unknown[];

/** A digit has the type of its radix. */
export type DigitOf<Of> = Of extends readonly (infer Item)[] ? Item : Of extends bigint ? bigint : number;

type RadixSize = number | bigint;

/**
 * Every list of digits below the given radixes, in the order of nested loops: the last digit changes fastest. A bigint
 * radix gives a bigint digit, so the counts of other sequences can be used as radixes.
 * @example ranges([2, 3, 2]).at(7n) // [1, 0, 1]
 * @example ranges([["S", "M"], ["red", "blue"]]).indexOf(["M", "red"]) // 2n
 * @throws TypeError or RangeError unless every radix is an integer from 0, or a list of different items.
 */
export function ranges<Of extends Radix = number>(radixes: readonly Of[]): Sequence<DigitOf<Of>[]> {
  checkArray("radixes", radixes);
  const sizes = Array.from(radixes, sizeOf);
  const ranking = sizes.every((size) => typeof size === "number") ? numberRanking(sizes) : bigRanking(sizes);
  return toSequence(ranking as Ranking<RadixSize>, radixes.some(Array.isArray) ? createLabelling(radixes) : undefined);
}

function sizeOf(radix: Radix): RadixSize {
  if (Array.isArray(radix)) return radix.length;
  if (typeof radix !== "bigint") return checkInteger("a radix", radix, 0);
  if (radix < 0n) throw new RangeError(`Expected a radix from 0, got ${radix}.`);
  return radix;
}

function numberRanking(radixes: readonly number[]): Ranking {
  const { count, toDigits, fromDigits } = mixedRadix(radixes);
  return {
    count,
    unrank: toDigits,
    rank(digits) {
      checkDigits(digits, radixes);
      return fromDigits(digits);
    },
    advance(digits) {
      for (let position = digits.length - 1; ++digits[position]! === radixes[position]; position--)
        digits[position] = 0;
    },
  };
}

export function checkDigits(digits: readonly number[], radixes: readonly number[]): void {
  checkArray("digits", digits, radixes.length);
  radixes.forEach((radix, position) => {
    const digit = digits[position]!;
    if (!(Number.isInteger(digit) && digit >= 0 && digit < radix))
      checkInteger(`digit ${position}`, digit, 0, radix - 1);
  });
}

function bigRanking(radixes: readonly RadixSize[]): Ranking<RadixSize> {
  const bounds = radixes.map(BigInt);
  const { count, toDigits, fromDigits } = bigMixedRadix(bounds);
  return {
    count,
    unrank: (index) =>
      toDigits(index).map((digit, position) => (typeof radixes[position] === "number" ? Number(digit) : digit)),
    rank(digits) {
      checkArray("digits", digits, bounds.length);
      return fromDigits(bounds.map((bound, position) => checkBelow(`digit ${position}`, digits[position], bound)));
    },
  };
}

function createLabelling(radixes: readonly Radix[]): Labelling<RadixSize> {
  const lists = radixes.map((radix) => (Array.isArray(radix) ? indexItems(radix) : undefined));
  return {
    toItems: (digits) =>
      digits.map((digit, position) => (lists[position] ? lists[position].items[digit as number] : digit)),
    toDigits(items) {
      checkArray("items", items, lists.length);
      return lists.map((list, position) => (list ? list.positionOf(items[position]) : (items[position] as RadixSize)));
    },
  };
}
