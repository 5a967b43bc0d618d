export { combinations, type CombinationOrder } from "./combinations.js";
export { binomial, factorial } from "./counting.js";
export { permutations } from "./permutations.js";
export { randomBelow, secureRandom, type Random } from "./random.js";
export { ranges } from "./ranges.js";
export type { Sequence } from "./sequence.js";
