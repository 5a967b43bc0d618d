import { outline, similarity } from "../../questions/similarity.js";
import { forEachInTimeSlices } from "../../time-slicing.js";
import type { BankState } from "./bank-state.js";
import type { IncomingQuestion } from "./incoming.js";

const MIN_SIMILARITY = 0.6;

/**
 * Removes generated ids that clash with the id of another question. Such a question is then matched by its content.
 *
 * Programs that write QTI number their items from the start in every export. So "QUE_1003" in the file for chapter 2 is
 * not a revision of "QUE_1003" in the file for chapter 1.
 */
export async function removeClashingIds(
  bank: BankState,
  file: readonly IncomingQuestion[],
): Promise<readonly IncomingQuestion[]> {
  if (!file.some(({ isWeakId }) => isWeakId)) return file;
  const stored = new Map(bank.questions.map((question) => [question.id, question]));
  const usedIds = new Set<string | undefined>();
  const result: IncomingQuestion[] = [];
  await forEachInTimeSlices(file, (incoming) => {
    const storedWithId = stored.get(incoming.id ?? "");
    const slot = bank.slotByFingerprint.get(incoming.fingerprint);
    const isSameQuestion = () =>
      slot === undefined
        ? similarity(outline(incoming.question), outline(storedWithId!.content)) >= MIN_SIMILARITY
        : slot === storedWithId!.slot;
    const clashes =
      incoming.isWeakId && (usedIds.has(incoming.id) || (storedWithId !== undefined && !isSameQuestion()));
    if (!clashes) usedIds.add(incoming.id);
    result.push(clashes ? { ...incoming, id: undefined } : incoming);
  });
  return result;
}
