import { eachWithPauses } from "../../pause.js";
import { outline, similarity } from "../../questions/similarity.js";
import type { IncomingQuestion } from "./incoming.js";
import type { BankState } from "./state.js";

const LEAST_SIMILARITY = 0.6;

/**
 * Programs that write QTI number their items afresh in each export, so chapter 2's "QUE_1003" is not a revision of
 * chapter 1's. Such an id is dropped where another question has it, and the question is then known by its content.
 */
export async function withoutClashingIds(
  bank: BankState,
  file: readonly IncomingQuestion[],
): Promise<readonly IncomingQuestion[]> {
  if (!file.some(({ isWeakId }) => isWeakId)) return file;
  const stored = new Map(bank.questions.map((question) => [question.id, question]));
  const taken = new Set<string | undefined>();
  const settled: IncomingQuestion[] = [];
  await eachWithPauses(file, (incoming) => {
    const holder = stored.get(incoming.id ?? "");
    const slot = bank.slotByFingerprint.get(incoming.fingerprint);
    const isHolder = () =>
      slot === undefined
        ? similarity(outline(incoming.question), outline(holder!.content)) >= LEAST_SIMILARITY
        : slot === holder!.slot;
    const clashes = incoming.isWeakId && (taken.has(incoming.id) || (holder !== undefined && !isHolder()));
    if (!clashes) taken.add(incoming.id);
    settled.push(clashes ? { ...incoming, id: undefined } : incoming);
  });
  return settled;
}
