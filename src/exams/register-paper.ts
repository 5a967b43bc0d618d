import { z } from "zod";
import { indexOfSet } from "../assembly/set-index.js";
import { lockBank, type Bank } from "../banks/banks.js";
import { getSlotsByIds } from "../banks/question-ids.js";
import { loadSnapshot } from "../banks/snapshot.js";
import type { Db } from "../db/client.js";
import { inTransaction } from "../db/transaction.js";
import { QuizmintError } from "../errors.js";
import { appendToLedger, viewNewEntry } from "../ledger/append.js";
import { checkQuestions, questionIdsSchema } from "../ledger/check.js";
import type { Questionnaire } from "../ledger/entry.js";
import { preparePapers } from "../ledger/prepare.js";
import { phrase } from "../messages.js";
import { nameOrCandidateSchema, toCandidateFields } from "../requests/candidate.js";
import { secureRandom } from "../sequences/index.js";
import { slugSchema } from "../validation.js";
import { refuseIfOverlapping } from "./change-exam.js";
import { lockExam } from "./exams.js";

export const registrationSchema = z.strictObject({
  questionIds: questionIdsSchema.describe(
    "The ids of the questions, in the order in which they appear on the paper. Retired questions are allowed.",
  ),
  candidate: nameOrCandidateSchema.optional().describe("The candidate who got the paper, as a name or as an object."),
  exam: slugSchema.optional().describe("The slug of the exam that the paper belongs to."),
});

const NO_SHUFFLING = { shuffleQuestions: false, shuffleChoices: false };

/** Adds a paper that was made outside Quizmint to the ledger, so that its set is never issued again. */
export async function registerPaper(
  db: Db,
  bank: Bank,
  { questionIds, candidate, exam }: z.output<typeof registrationSchema>,
  actor: string,
): Promise<Questionnaire> {
  const slots = await getSlotsByIds(db, bank, questionIds);
  return inTransaction(db, async (tx) => {
    const lockedExam = exam === undefined ? undefined : (await lockExam(tx, bank, exam)).exam;
    const locked = await lockBank(tx, bank);
    const snapshot = await loadSnapshot(tx, locked);
    const [paper] = await preparePapers(
      tx,
      snapshot,
      [{ index: indexOfSet(slots), slots }],
      NO_SHUFFLING,
      secureRandom,
    );
    const common = { exam: exam ?? null, issuedAt: new Date().toISOString(), registered: true };
    const recipient = { ...toCandidateFields(candidate), issuedBy: actor, batch: 0 };
    const entry = { paper: paper!, recipient, offset: 0 };
    // Skip the overlap check for a set that is already issued. It would overlap with itself, and "already issued" is
    // the clearer error.
    if (lockedExam && !(await checkQuestions(tx, locked, questionIds)).issued)
      await refuseIfOverlapping(tx, locked, lockedExam, slots);
    const refused = await appendToLedger(tx, locked, common, [entry]);
    if (refused.length === 0) return viewNewEntry(locked, common, entry, (slot) => snapshot.catalog[slot]!.id);

    const earlier = (await checkQuestions(tx, locked, questionIds)).questionnaire!;
    const message = phrase`This set was already issued as ${earlier.code}, at ${{ time: earlier.issuedAt }} by ${earlier.issuedBy}.`;
    throw new QuizmintError("already-issued", message, { questionnaire: earlier });
  });
}
