/** Why the author should look at an answer that earns nothing, or whose mark rests on a guess. Most urgent first. */
export const DOUBTS = ["unreadable", "ambiguous", "near-miss"] as const;
export type Doubt = (typeof DOUBTS)[number];

export interface TypedMark {
  /** The share of the points that the answer earns. */
  share: number;
  doubt?: Doubt;
}

export const creditOfAnswer = ({ credit = 1 }: { credit?: number }) => credit;

/** Of the key's answers that fit, returns the one that counts. */
export function pickAnswer<Answer extends { credit?: number }>(
  fitting: readonly Answer[],
  firstMatchWins = false,
): Answer | undefined {
  return (firstMatchWins ? fitting : fitting.toSorted((a, b) => creditOfAnswer(b) - creditOfAnswer(a)))[0];
}
