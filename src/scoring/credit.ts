import type { Choice } from "../questions/question.js";

/**
 * The share of the points that picking a choice earns. Where several may be picked, the right ones share the points and
 * each wrong one costs as much, so that picking everything does not pay.
 */
export function creditOf(choice: Choice, choices: readonly Choice[], isMultiple: boolean): number {
  if (choice.credit !== undefined) return choice.credit;
  if (!isMultiple) return Number(choice.correct);
  return (choice.correct ? 1 : -1) / choices.filter(({ correct }) => correct).length;
}
