import { outline, similarity } from "../../questions/similarity.js";
import { forEachInTimeSlices } from "../../time-slicing.js";
import type { StoredQuestion } from "../revisions.js";
import type { BankState } from "./bank-state.js";
import type { IncomingQuestion } from "./incoming.js";

const MIN_SIMILARITY = 0.6;
const MAX_COMPARISONS = 250_000;

/**
 * Finds the edited questions in a file that has no ids. If a new row is very similar to a question that has disappeared
 * from the same file, the row is treated as an edit of that question. This applies only when at least half of the
 * file's earlier questions are still in it. Without this step, fixing a typo would leave both wordings in use.
 */
export async function findEditedRows(
  bank: BankState,
  file: readonly IncomingQuestion[],
): Promise<Map<IncomingQuestion, StoredQuestion>> {
  const fileNames = new Set<string | null>(file.map(({ place }) => place.file));
  const slotsInFile = new Set(file.map(({ fingerprint }) => bank.slotByFingerprint.get(fingerprint)));
  const ids = new Set(file.map(({ id }) => id));
  const fromSameFile = bank.questions.filter(({ source }) => fileNames.has(source));
  const removed = fromSameFile.filter(({ slot, id }) => !slotsInFile.has(slot) && !ids.has(id));
  const newRows = file.filter(({ id, fingerprint }) => id === undefined && !bank.slotByFingerprint.has(fingerprint));

  const matches = new Map<IncomingQuestion, StoredQuestion>();
  const comparisons = newRows.length * removed.length;
  if (2 * removed.length > fromSameFile.length || comparisons === 0 || comparisons > MAX_COMPARISONS) return matches;
  const outlines = removed.map(({ content }) => outline(content));
  const pairs: { incoming: IncomingQuestion; stored: StoredQuestion; score: number }[] = [];
  await forEachInTimeSlices(newRows, (incoming) => {
    const rowOutline = outline(incoming.question);
    removed.forEach((stored, i) => {
      const score = stored.source === incoming.place.file ? similarity(rowOutline, outlines[i]!) : 0;
      if (score >= MIN_SIMILARITY) pairs.push({ incoming, stored, score });
    });
  });
  const matched = new Set<StoredQuestion>();
  for (const { incoming, stored } of pairs.sort((a, b) => b.score - a.score)) {
    if (matches.has(incoming) || matched.has(stored)) continue;
    matches.set(incoming, stored);
    matched.add(stored);
  }
  return matches;
}
