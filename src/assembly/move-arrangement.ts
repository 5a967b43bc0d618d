import type { ChoiceList } from "../questions/choice-order.js";
import { factorial, permutations, ranges } from "../sequences/index.js";

export interface ShownQuestion {
  slot: number;
  lists: readonly ChoiceList[];
}

const listRadixes = (questions: readonly ShownQuestion[]) =>
  questions.flatMap(({ lists }) => lists.map(({ length }) => factorial(length)));

/**
 * Gives the arrangement that shows the same paper when its questions have other slots, as in a bank that was made again.
 * `shown` has the questions in the paper's order, with their new slots. Returns undefined if the old arrangement is too
 * large for these questions.
 */
export function moveArrangement(arrangement: bigint, shown: readonly ShownQuestion[]): bigint | undefined {
  const choiceOrderCount = listRadixes(shown).reduce((product, radix) => product * radix, 1n);
  const questionOrders = permutations(shown.length);
  if (arrangement / choiceOrderCount >= factorial(shown.length)) return undefined;

  const byOldSlot = new Array<ShownQuestion>(shown.length);
  questionOrders.at(arrangement / choiceOrderCount).forEach((rank, position) => (byOldSlot[rank] = shown[position]!));
  const byNewSlot = shown.toSorted((a, b) => a.slot - b.slot);
  if (byNewSlot.every((question, rank) => question === byOldSlot[rank])) return arrangement;

  const digits = ranges([1n, ...listRadixes(byOldSlot)])
    .at(arrangement % choiceOrderCount)
    .slice(1);
  const digitsOf = new Map(byOldSlot.map((question) => [question, digits.splice(0, question.lists.length)]));
  const rankOf = new Map(byNewSlot.map((question, rank) => [question, rank]));
  return ranges([factorial(shown.length), ...listRadixes(byNewSlot)]).indexOf([
    questionOrders.indexOf(shown.map((question) => rankOf.get(question)!)),
    ...byNewSlot.flatMap((question) => digitsOf.get(question)!),
  ]);
}
