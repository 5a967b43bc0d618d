// An arrangement is the order of a paper's questions and choices, as one integer. Ledgers store it, so its meaning must
// never change.
//
// It is a mixed-radix number (an index into `ranges`). The first digit is the lexicographic index of the order of the
// questions, where index 0 is ascending slots. Then comes one digit for each list of choices, again by ascending slot:
// the lexicographic index of that list's order.
//
// Every permutation has a number, even one that the shuffling rules forbid. So a paper can be read back without its
// exam and without those rules.
import type { ChoiceList } from "../questions/choice-order.js";
import { groupByPassage } from "../questions/passage.js";
import { factorial, permutations, ranges, type Random, type Sequence } from "../sequences/index.js";
import { randomInt } from "../sequences/random.js";
import type { Blueprint } from "./blueprint.js";
import type { SectionOfSlot } from "./sections.js";

type ChoiceListsOfSlot = (slot: number) => readonly ChoiceList[];

export interface ArrangementOptions extends Pick<Blueprint, "shuffleQuestions" | "shuffleChoices"> {
  /** The slots that must stay next to this slot, in their order. The list includes the slot itself. */
  groupOf?: (slot: number) => readonly number[];
  /** If it is given, the questions stand in the order of their sections. */
  sectionOf?: SectionOfSlot;
  /** The questions of one passage stay together, in the order given. */
  passageOf?: (slot: number) => string | undefined;
}

/** Widens the groups of a set, so that the questions of each passage form one group. */
export function withPassageGroups<Options extends ArrangementOptions>(
  slots: readonly number[],
  options: Options,
): Options {
  const { passageOf, groupOf = (slot: number): readonly number[] => [slot] } = options;
  if (!passageOf || !slots.some(passageOf)) return options;
  const groups = groupByPassage(
    slots.filter((slot) => groupOf(slot)[0] === slot),
    passageOf,
  ).map((firstSlots) => firstSlots.flatMap(groupOf));
  const groupOfSlot = new Map(groups.flatMap((group) => group.map((slot) => [slot, group] as const)));
  return { ...options, groupOf: (slot: number) => groupOfSlot.get(slot)! };
}

/**
 * One question on a paper, with one order for each of its lists of choices. The order [2, 0, 1] means that the author's
 * third choice is shown first, followed by the first and the second.
 */
export interface Placement {
  slot: number;
  orders: number[][];
}

/** 0! to 12!, the factorials that are small enough to be drawn from one 32-bit random number. */
const SMALL_FACTORIALS = Array.from({ length: 13 }, (_, n) => Number(factorial(n)));
const permutationsByLength: (Sequence | undefined)[] = [];
const permutationsOf = (length: number) => (permutationsByLength[length] ??= permutations(length));
const sortAscending = (slots: readonly number[]) =>
  slots.every((slot, position) => position === 0 || slots[position - 1]! < slot)
    ? slots
    : slots.toSorted((a, b) => a - b);

function arrangementsOf(sortedSlots: readonly number[], choiceListsOf: ChoiceListsOfSlot) {
  const radixes = [factorial(sortedSlots.length)];
  for (const slot of sortedSlots) for (const { length } of choiceListsOf(slot)) radixes.push(factorial(length));
  return ranges(radixes);
}

/** Draws an arrangement, and also returns the slots in its order. Whatever is not shuffled keeps the order given. */
export function drawArrangement(
  slots: readonly number[],
  choiceListsOf: ChoiceListsOfSlot,
  { shuffleQuestions, shuffleChoices, groupOf, sectionOf }: ArrangementOptions,
  random: Random,
): { arrangement: bigint; presented: number[] } {
  const sorted = sortAscending(slots);
  const builder = new MixedRadixBuilder();
  let presented: number[];
  if (shuffleQuestions && !groupOf && !sectionOf) {
    // Random digits of a Lehmer code give a uniformly random order, and the order does not have to be ranked
    // afterwards.
    presented = sorted.slice();
    for (let position = 0; position < sorted.length; position++) {
      const digit = randomInt(sorted.length - position, random);
      const picked = presented[position + digit]!;
      for (let from = position + digit; from > position; from--) presented[from] = presented[from - 1]!;
      presented[position] = picked;
      builder.append(digit, sorted.length - position);
    }
  } else {
    const firstOfEachGroup = groupOf ? slots.filter((slot) => groupOf(slot)[0] === slot) : [...slots];
    if (shuffleQuestions) shufflePositions(firstOfEachGroup, [...firstOfEachGroup.keys()], random);
    // The sort is stable, so each section keeps a uniformly random order of its own.
    if (sectionOf) firstOfEachGroup.sort((a, b) => sectionOf(a)! - sectionOf(b)!);
    presented = groupOf ? firstOfEachGroup.flatMap(groupOf) : firstOfEachGroup;
    builder.appendOrder(presented);
  }

  for (const slot of sorted) {
    for (const { length, movable } of choiceListsOf(slot)) {
      const orderCount = SMALL_FACTORIALS[length];
      if (shuffleChoices && movable.length === length && orderCount)
        builder.append(randomInt(orderCount, random), orderCount);
      else
        builder.appendOrder(
          shufflePositions([...new Array<number>(length).keys()], shuffleChoices ? movable : [], random),
        );
    }
  }
  return { arrangement: builder.finish(), presented };
}

/**
 * Builds a mixed-radix number, first digit first. Digits are collected in a double, because bigint arithmetic is slow.
 */
class MixedRadixBuilder {
  private value = 0n;
  // This is a class because a double in a field changes in place, while one in a closure is allocated for each change.
  private pending = 0;
  private pendingRadix = 1;

  append(digit: number, radix: number): void {
    if (this.pendingRadix * radix > Number.MAX_SAFE_INTEGER) {
      this.value = this.finish();
      this.pending = 0;
      this.pendingRadix = 1;
    }
    this.pending = this.pending * radix + digit;
    this.pendingRadix *= radix;
  }

  /** Appends the lexicographic index of an order. The digits of that index are the order's Lehmer code. */
  appendOrder(items: readonly number[]): void {
    for (let position = 0; position < items.length; position++) {
      let digit = 0;
      for (let later = position + 1; later < items.length; later++) if (items[later]! < items[position]!) digit++;
      this.append(digit, items.length - position);
    }
  }

  finish(): bigint {
    return this.value * BigInt(this.pendingRadix) + BigInt(this.pending);
  }
}

/** A Fisher–Yates shuffle, in place, that moves only the items at the given positions. */
function shufflePositions(items: number[], positions: readonly number[], random: Random): number[] {
  for (let i = positions.length - 1; i > 0; i--) {
    const a = positions[i]!;
    const b = positions[randomInt(i + 1, random)]!;
    [items[a], items[b]] = [items[b]!, items[a]!];
  }
  return items;
}

/** Decodes an arrangement into the paper's questions, in the order in which they are presented. */
export function readArrangement(
  slots: readonly number[],
  choiceListsOf: ChoiceListsOfSlot,
  arrangement: bigint,
): Placement[] {
  const sorted = sortAscending(slots);
  const digits = arrangementsOf(sorted, choiceListsOf).at(arrangement);
  let nextDigit = 1;
  const placements = sorted.map((slot) => ({
    slot,
    orders: choiceListsOf(slot).map(({ length }) => permutationsOf(length).at(digits[nextDigit++]!)),
  }));
  return permutationsOf(sorted.length)
    .at(digits[0]!)
    .map((source) => placements[source]!);
}
