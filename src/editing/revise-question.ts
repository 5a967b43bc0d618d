import { z } from "zod";
import type { Bank } from "../banks/banks.js";
import { storeRevision } from "../banks/questions.js";
import type { Db } from "../db/client.js";
import { reasonSchema } from "../marks/history.js";
import { inRegradeTransaction } from "../marks/lock.js";
import { regradeAfterEdits } from "../marks/regrade-after-edit.js";
import type { QuestionFields } from "../questions/edit.js";
import type { BankQuestion } from "../questions/question.js";
import { regradeFieldSchema } from "../scoring/score-changes.js";
import { flagSchema } from "../validation.js";

export const revisionOptionsSchema = z.strictObject({
  remark: flagSchema
    .optional()
    .describe(
      "Whether earlier papers are marked again with the new answer key. If you leave this out, only the papers that " +
        "have exactly the new wording are marked again. If the body changes nothing, true applies the question's " +
        "current key to earlier papers, and false takes that back.",
    ),
  reason: reasonSchema,
  dryRun: flagSchema.optional().describe("If true, nothing is stored. The reply says which scores would change."),
});

export type RevisedQuestion = BankQuestion & { regrade?: z.output<typeof regradeFieldSchema> };

/** Changes the given fields of a question, and regrades the earlier papers that the new key is meant for. */
export async function reviseQuestion(
  db: Db,
  bank: Bank,
  id: string,
  edit: QuestionFields,
  { remark, reason, dryRun }: z.output<typeof revisionOptionsSchema>,
  actor: string,
): Promise<RevisedQuestion> {
  return inRegradeTransaction(db, bank, { dryRun }, async (tx, locked) => {
    const { question, before, after } = await storeRevision(tx, locked, id, edit);
    const { notes, ...changes } = await regradeAfterEdits(tx, locked, [{ slot: question.slot, before, after }], {
      actor,
      reason,
      remark,
    });
    if (notes.length + changes.changed === 0) return question;
    return { ...question, regrade: { ...changes, notes: notes.map(({ message }) => message) } };
  });
}
