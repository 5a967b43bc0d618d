// The order of a paper's questions and choices as one integer. Ledgers store it, so its meaning never changes:
// a range index whose first digit is the lexicographic index of the order of the questions, taken from ascending
// slots, followed by the lexicographic index of each choice list's order, again by ascending slot.
// Every permutation is numbered, allowed or not, so reading a paper needs neither its exam nor the shuffling rules.
import type { ChoiceList } from "../questions/choice-order.js";
import { factorial, permutations, ranges, type Random, type Sequence } from "../sequences/index.js";
import { randomInt } from "../sequences/random.js";
import type { Blueprint } from "./blueprint.js";

type ListsOf = (slot: number) => readonly ChoiceList[];

export interface ArrangementOptions extends Pick<Blueprint, "shuffleQuestions" | "shuffleChoices"> {
  /** The slots that stay together with this one, itself among them, in their order. */
  groupOf?: (slot: number) => readonly number[];
}

/** One question on a paper. Each order gives, for each presented place, the choice's place in the question. */
export interface Placement {
  slot: number;
  orders: number[][];
}

/** Those that one random word covers. */
const SMALL_FACTORIALS = Array.from({ length: 13 }, (_, n) => Number(factorial(n)));
const byLength: (Sequence | undefined)[] = [];
const permutationsOf = (length: number) => (byLength[length] ??= permutations(length));
const ascending = (slots: readonly number[]) =>
  slots.every((slot, place) => place === 0 || slots[place - 1]! < slot) ? slots : slots.toSorted((a, b) => a - b);

function rangeOf(sortedSlots: readonly number[], listsOf: ListsOf) {
  const radixes = [factorial(sortedSlots.length)];
  for (const slot of sortedSlots) for (const { length } of listsOf(slot)) radixes.push(factorial(length));
  return ranges(radixes);
}

/** An arrangement, and the slots in its order. What is not shuffled stays in the order given. */
export function drawArrangement(
  slots: readonly number[],
  listsOf: ListsOf,
  { shuffleQuestions, shuffleChoices, groupOf }: ArrangementOptions,
  random: Random,
): { arrangement: bigint; presented: number[] } {
  const sorted = ascending(slots);
  const number = new NumberBuilder();
  let presented: number[];
  if (shuffleQuestions && !groupOf) {
    // Uniform digits of a Lehmer code give a uniform order, with no need to rank it afterwards.
    presented = sorted.slice();
    for (let place = 0; place < sorted.length; place++) {
      const digit = randomInt(sorted.length - place, random);
      const picked = presented[place + digit]!;
      for (let from = place + digit; from > place; from--) presented[from] = presented[from - 1]!;
      presented[place] = picked;
      number.append(digit, sorted.length - place);
    }
  } else {
    const leaders = groupOf ? slots.filter((slot) => groupOf(slot)[0] === slot) : [...slots];
    if (shuffleQuestions) shuffled(leaders, [...leaders.keys()], random);
    presented = groupOf ? leaders.flatMap(groupOf) : leaders;
    number.appendOrder(presented);
  }

  for (const slot of sorted) {
    for (const { length, movable } of listsOf(slot)) {
      const orders = SMALL_FACTORIALS[length];
      if (shuffleChoices && movable.length === length && orders) number.append(randomInt(orders, random), orders);
      else number.appendOrder(shuffled([...new Array<number>(length).keys()], shuffleChoices ? movable : [], random));
    }
  }
  return { arrangement: number.finish(), presented };
}

/** Builds a mixed-radix number from its first digit on. Digits gather in a double, to spare bigint arithmetic. */
class NumberBuilder {
  private value = 0n;
  // As fields, and not variables of a closure, doubles change without an allocation each time.
  private word = 0;
  private size = 1;

  append(digit: number, radix: number): void {
    if (this.size * radix > Number.MAX_SAFE_INTEGER) {
      this.value = this.finish();
      this.word = 0;
      this.size = 1;
    }
    this.word = this.word * radix + digit;
    this.size *= radix;
  }

  /** The lexicographic index of an order is its Lehmer code. */
  appendOrder(items: readonly number[]): void {
    for (let place = 0; place < items.length; place++) {
      let digit = 0;
      for (let later = place + 1; later < items.length; later++) if (items[later]! < items[place]!) digit++;
      this.append(digit, items.length - place);
    }
  }

  finish(): bigint {
    return this.value * BigInt(this.size) + BigInt(this.word);
  }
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
