import { eachWithPauses } from "../../pause.js";
import { outline, similarity } from "../../questions/similarity.js";
import type { StoredQuestion } from "../revisions.js";
import type { IncomingQuestion } from "./incoming.js";
import type { BankState } from "./state.js";

const LEAST_SIMILARITY = 0.6;
const MOST_COMPARISONS = 250_000;

/**
 * Finds the edits in a file that has no ids. When most of a file is already in the bank, a row that is new and closely
 * like a question that has gone from that file is that question, edited. Without this, mending a typo would leave
 * both wordings in use.
 */
export async function findEditedRows(
  bank: BankState,
  file: readonly IncomingQuestion[],
): Promise<Map<IncomingQuestion, StoredQuestion>> {
  const files = new Set<string | null>(file.map(({ place }) => place.file));
  const present = new Set(file.map(({ fingerprint }) => bank.slotByFingerprint.get(fingerprint)));
  const ids = new Set(file.map(({ id }) => id));
  const own = bank.questions.filter(({ source }) => files.has(source));
  const gone = own.filter(({ slot, id }) => !present.has(slot) && !ids.has(id));
  const fresh = file.filter(({ id, fingerprint }) => id === undefined && !bank.slotByFingerprint.has(fingerprint));

  const matches = new Map<IncomingQuestion, StoredQuestion>();
  const comparisons = fresh.length * gone.length;
  if (2 * gone.length > own.length || comparisons === 0 || comparisons > MOST_COMPARISONS) return matches;
  const outlines = gone.map(({ content }) => outline(content));
  const pairs: { incoming: IncomingQuestion; stored: StoredQuestion; score: number }[] = [];
  await eachWithPauses(fresh, (incoming) => {
    const ours = outline(incoming.question);
    gone.forEach((stored, place) => {
      const score = stored.source === incoming.place.file ? similarity(ours, outlines[place]!) : 0;
      if (score >= LEAST_SIMILARITY) pairs.push({ incoming, stored, score });
    });
  });
  const taken = new Set<StoredQuestion>();
  for (const { incoming, stored } of pairs.sort((a, b) => b.score - a.score)) {
    if (matches.has(incoming) || taken.has(stored)) continue;
    matches.set(incoming, stored);
    taken.add(stored);
  }
  return matches;
}
