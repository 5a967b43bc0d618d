import { checkArray, checkBelow, checkInteger } from "./guards.js";
import { bigMixedRadix, mixedRadix } from "./mixed-radix.js";
import { toSequence, type Sequence } from "./sequence.js";

/** A digit has the type of its radix. */
export type Digit<Radix> = Radix extends bigint ? bigint : number;

/**
 * Every list of digits below the given radixes, as nested loops would give them: the last place changes fastest.
 * A bigint radix gives a bigint digit, so the counts of other sequences can serve as radixes.
 * @example ranges([2, 3, 2]).at(7n) // [1, 0, 1]
 * @throws TypeError or RangeError unless every radix is an integer from 0.
 */
export function ranges<Radix extends number | bigint = number>(radixes: readonly Radix[]): Sequence<Digit<Radix>[]> {
  checkArray("radixes", radixes);
  const own = Array.from<number | bigint, number | bigint>(radixes, checkRadix);
  const sequence: unknown = own.every((radix) => typeof radix === "number") ? numberRanges(own) : bigRanges(own);
  return sequence as Sequence<Digit<Radix>[]>;
}

function checkRadix(radix: number | bigint): number | bigint {
  if (typeof radix !== "bigint") return checkInteger("a radix", radix, 0);
  if (radix < 0n) throw new RangeError(`Expected a radix from 0, got ${radix}.`);
  return radix;
}

function numberRanges(radixes: readonly number[]): Sequence {
  const { count, toDigits, fromDigits } = mixedRadix(radixes);
  return toSequence<number[]>({
    count,
    unrank: toDigits,
    rank(digits) {
      checkArray("digits", digits, radixes.length);
      radixes.forEach((radix, place) => checkInteger(`digit ${place}`, digits[place], 0, radix - 1));
      return fromDigits(digits);
    },
  });
}

function bigRanges(radixes: readonly (number | bigint)[]): Sequence<(number | bigint)[]> {
  const bounds = radixes.map(BigInt);
  const { count, toDigits, fromDigits } = bigMixedRadix(bounds);
  return toSequence<(number | bigint)[]>({
    count,
    unrank: (index) =>
      toDigits(index).map((digit, place) => (typeof radixes[place] === "number" ? Number(digit) : digit)),
    rank(digits) {
      checkArray("digits", digits, bounds.length);
      return fromDigits(bounds.map((bound, place) => checkBelow(`digit ${place}`, digits[place], bound)));
    },
  });
}
