export { fromBitMask, toBitMask } from "./bit-mask.js";
export { COMBINATION_ORDERS, combinations, type CombinationOrder } from "./combinations.js";
export { binomial, factorial } from "./counting.js";
export { cycles, inverse, parity } from "./cycles.js";
export {
  digitsOfIndex,
  digitsOfPermutation,
  indexOfDigits,
  parityOfDigits,
  permutationOfDigits,
} from "./factorial-digits.js";
export type { ItemOf, Source } from "./items.js";
export {
  PARTIAL_PERMUTATION_ORDERS,
  partialPermutations,
  type PartialPermutationOrder,
} from "./partial-permutations.js";
export { PERMUTATION_ORDERS, permutations, type PermutationOptions, type PermutationOrder } from "./permutations.js";
export { randomBelow, secureRandom, type Random } from "./random.js";
export { ranges, type DigitOf, type Radix } from "./ranges.js";
export type { Sequence } from "./sequence.js";
