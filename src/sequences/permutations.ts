import { checkDistinct, checkInteger } from "./guards.js";
import { decodeLehmer, encodeLehmer } from "./lehmer.js";
import { mixedRadix } from "./mixed-radix.js";
import { toSequence, type Sequence } from "./sequence.js";

export function permutations(n: number): Sequence {
  const { count, toDigits, fromDigits } = mixedRadix(Array.from({ length: checkInteger("n", n, 0) }, (_, j) => n - j));
  return toSequence<number[]>({
    count,
    unrank: (index) => decodeLehmer(toDigits(index), n),
    rank(items) {
      checkDistinct(items, n, n);
      return fromDigits(encodeLehmer(items, n));
    },
  });
}
