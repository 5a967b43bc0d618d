// The order of a paper's questions and choices as one integer. Ledgers store it, so its meaning never changes:
// a range index whose first digit is the lexicographic index of the order of the questions, taken from ascending
// slots, followed by the lexicographic index of each choice list's order, again by ascending slot.
// Every permutation is numbered, allowed or not, so reading a paper needs neither its exam nor the shuffling rules.
import type { ChoiceList } from "../questions/choice-order.js";
import { factorial, permutations, ranges, type Random, type Sequence } from "../sequences/index.js";
import { randomInt } from "../sequences/random.js";
import type { Blueprint } from "./blueprint.js";

type ListsOf = (slot: number) => readonly ChoiceList[];

export interface Arranging extends Pick<Blueprint, "shuffleQuestions" | "shuffleChoices"> {
  /** The slots that stay together with this one, itself among them, in their order. */
  groupOf?: (slot: number) => readonly number[];
}

/** One question on a paper. Each order gives, for each presented place, the choice's place in the question. */
export interface Placement {
  slot: number;
  orders: number[][];
}

const byLength: (Sequence | undefined)[] = [];
const permutationsOf = (length: number) => (byLength[length] ??= permutations(length));
const ascending = (slots: readonly number[]) => slots.toSorted((a, b) => a - b);

function rangeOf(sortedSlots: readonly number[], listsOf: ListsOf) {
  const radixes = [factorial(sortedSlots.length)];
  for (const slot of sortedSlots) for (const { length } of listsOf(slot)) radixes.push(factorial(length));
  return ranges(radixes);
}

/** An arrangement, and the slots in its order. What is not shuffled stays in the order given. */
export function drawArrangement(
  slots: readonly number[],
  listsOf: ListsOf,
  { shuffleQuestions, shuffleChoices, groupOf }: Arranging,
  random: Random,
): { arrangement: bigint; presented: number[] } {
  const sorted = ascending(slots);
  const leaders = groupOf ? slots.filter((slot) => groupOf(slot)[0] === slot) : [...slots];
  if (shuffleQuestions) shuffled(leaders, [...leaders.keys()], random);
  const order = (groupOf ? leaders.flatMap(groupOf) : leaders).map((slot) => sorted.indexOf(slot));
  const digits = [permutationsOf(slots.length).indexOf(order)];
  for (const slot of sorted) {
    for (const { length, movable } of listsOf(slot)) {
      const choices = Array.from({ length }, (_, place) => place);
      digits.push(shuffleChoices ? permutationsOf(length).indexOf(shuffled(choices, movable, random)) : 0n);
    }
  }
  return { arrangement: rangeOf(sorted, listsOf).indexOf(digits), presented: order.map((source) => sorted[source]!) };
}

/** Fisher–Yates over the given places only, in place. */
function shuffled(items: number[], places: readonly number[], random: Random): number[] {
  for (let i = places.length - 1; i > 0; i--) {
    const a = places[i]!;
    const b = places[randomInt(i + 1, random)]!;
    [items[a], items[b]] = [items[b]!, items[a]!];
  }
  return items;
}

/** The paper that a set and an arrangement stand for, in presented order. */
export function readArrangement(slots: readonly number[], listsOf: ListsOf, arrangement: bigint): Placement[] {
  const sorted = ascending(slots);
  const digits = rangeOf(sorted, listsOf).at(arrangement);
  let next = 1;
  const placements = sorted.map((slot) => ({
    slot,
    orders: listsOf(slot).map(({ length }) => permutationsOf(length).at(digits[next++]!)),
  }));
  return permutationsOf(sorted.length)
    .at(digits[0]!)
    .map((source) => placements[source]!);
}
