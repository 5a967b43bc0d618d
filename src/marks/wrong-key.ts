// Spots a key that is probably wrong: the strongest candidates agree on another answer.
import { z } from "zod";

const MIN_AGREEING = 3;
const MIN_AGREEING_SHARE = 0.6;
/** As a share of the points of the rest of the paper. */
const MAX_LEAD_OF_KEY = 0.25;

export const wrongKeySchema = z.object({
  answer: z.array(z.string()).describe("The choices or the typed answer that they gave."),
  agreeing: z.int().describe("How many of the strongest candidates gave it."),
  strongest: z
    .int()
    .describe("The number of candidates who count as the strongest: the best third on the rest of the paper."),
});

export interface Vote {
  /** The texts of the choices that the candidate picked, or what they typed. It is empty if they gave no answer. */
  answer: string[];
  share: number;
  /** The share of the points that the candidate earned on the rest of the paper. */
  rest: number;
}

export function findWrongKey(votes: readonly Vote[]): z.output<typeof wrongKeySchema> | null {
  const ranked = votes.toSorted((a, b) => b.rest - a.rest);
  const cutOff = ranked[Math.max(MIN_AGREEING, Math.ceil(votes.length / 3)) - 1]?.rest;
  if (cutOff === undefined) return null;
  // A tie at the cut-off can reach down to the weakest candidates, who must not outvote the stronger ones.
  const isTiedWithWeakest = cutOff === ranked.at(-1)!.rest && cutOff < ranked[0]!.rest;
  const strongest = ranked.filter(({ rest }) => rest > cutOff || (rest === cutOff && !isTiedWithWeakest));
  const counts = new Map<string, number>();
  for (const { answer, share } of strongest) {
    if (share < 1 && answer.length > 0)
      counts.set(JSON.stringify(answer), (counts.get(JSON.stringify(answer)) ?? 0) + 1);
  }
  const [answer, agreeing = 0] = [...counts].sort((a, b) => b[1] - a[1])[0] ?? [];
  if (agreeing < Math.max(MIN_AGREEING, MIN_AGREEING_SHARE * strongest.length)) return null;
  // In a small class the best third can be mostly weak, while the few strong candidates gave the key.
  const meanRest = (group: Vote[]) => group.reduce((sum, { rest }) => sum + rest, 0) / group.length;
  const [withKey, withOther] = [
    strongest.filter(({ share }) => share >= 1),
    strongest.filter((vote) => vote.share < 1 && JSON.stringify(vote.answer) === answer),
  ];
  if (withKey.length > 0 && meanRest(withKey) - meanRest(withOther) > MAX_LEAD_OF_KEY) return null;
  return { answer: JSON.parse(answer!) as string[], agreeing, strongest: strongest.length };
}
