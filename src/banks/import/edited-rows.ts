import { outline, similarity } from "../../questions/similarity.js";
import type { StoredQuestion } from "../revisions.js";
import type { Incoming } from "./incoming.js";

const LEAST_SIMILARITY = 0.5;
const MOST_COMPARISONS = 250_000;

/**
 * Finds the edits in a file that has no ids. When most of a file is already in the bank, a row that is new and closely
 * like a question that has gone from that file is that question, edited. Without this, mending a typo would leave
 * both wordings in use.
 */
export function matchEditedRows(
  fresh: readonly Incoming[],
  gone: readonly StoredQuestion[],
  knownCount: number,
): Map<Incoming, StoredQuestion> {
  const matches = new Map<Incoming, StoredQuestion>();
  if (knownCount < gone.length || fresh.length * gone.length > MOST_COMPARISONS) return matches;
  const outlines = gone.map(({ content }) => outline(content));
  const pairs = (gone.length === 0 ? [] : fresh).flatMap((incoming) => {
    const own = outline(incoming.question);
    return gone
      .map((stored, place) => ({
        incoming,
        stored,
        score: stored.source === incoming.place.file ? similarity(own, outlines[place]!) : 0,
      }))
      .filter(({ score }) => score >= LEAST_SIMILARITY);
  });
  const taken = new Set<StoredQuestion>();
  for (const { incoming, stored } of pairs.sort((a, b) => b.score - a.score)) {
    if (matches.has(incoming) || taken.has(stored)) continue;
    matches.set(incoming, stored);
    taken.add(stored);
  }
  return matches;
}
