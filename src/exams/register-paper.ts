import { z } from "zod";
import { indexOfSet } from "../assembly/set-index.js";
import { lockBank, type Bank } from "../banks/banks.js";
import { slotsOfIds } from "../banks/question-ids.js";
import { loadSnapshot } from "../banks/snapshot.js";
import type { Db } from "../db/client.js";
import { inTransaction } from "../db/transaction.js";
import { QuizmintError } from "../errors.js";
import { appendToLedger, viewNewEntry } from "../ledger/append.js";
import { checkQuestions, questionIdsSchema } from "../ledger/check.js";
import type { Questionnaire } from "../ledger/entry.js";
import { preparePapers } from "../ledger/prepare.js";
import { phrase } from "../messages.js";
import { secureRandom } from "../sequences/index.js";
import { labelSchema, slugSchema } from "../validation.js";
import { refuseIfOverlapping } from "./change-exam.js";
import { lockExam } from "./exams.js";

export const registrationSchema = z.strictObject({
  questionIds: questionIdsSchema.describe("In the order of the paper. Retired questions are allowed."),
  candidate: labelSchema.optional(),
  exam: slugSchema.optional().describe("The exam to file it under."),
});

const AS_GIVEN = { shuffleQuestions: false, shuffleChoices: false };

/** Enters a paper that was made elsewhere, so that its set is never issued. */
export async function registerPaper(
  db: Db,
  bank: Bank,
  { questionIds, candidate, exam }: z.output<typeof registrationSchema>,
  actor: string,
): Promise<Questionnaire> {
  const slots = await slotsOfIds(db, bank, questionIds);
  return inTransaction(db, async (tx) => {
    const filedUnder = exam === undefined ? undefined : (await lockExam(tx, bank, exam)).exam;
    const locked = await lockBank(tx, bank);
    const snapshot = await loadSnapshot(tx, locked);
    const [paper] = await preparePapers(tx, snapshot, [{ index: indexOfSet(slots), slots }], AS_GIVEN, secureRandom);
    const common = { exam: exam ?? null, issuedAt: new Date().toISOString(), registered: true };
    const entry = { paper: paper!, recipient: { candidate: candidate ?? null, issuedBy: actor, batch: 0 }, offset: 0 };
    // A set that was issued before is refused as that, not as an overlap with itself.
    if (filedUnder && !(await checkQuestions(tx, locked, questionIds)).issued)
      await refuseIfOverlapping(tx, locked, filedUnder, slots);
    const refused = await appendToLedger(tx, locked, common, [entry]);
    if (refused.length === 0) return viewNewEntry(locked, common, entry, (slot) => snapshot.catalog[slot]!.id);

    const earlier = (await checkQuestions(tx, locked, questionIds)).questionnaire!;
    const message = phrase`This set was already issued as ${earlier.code}, at ${{ time: earlier.issuedAt }} by ${earlier.issuedBy}.`;
    throw new QuizmintError("already-issued", message, { questionnaire: earlier });
  });
}
