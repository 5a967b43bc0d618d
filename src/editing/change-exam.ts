import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { inTransaction, withSavepoint } from "../db/transaction.js";
import { examChangeSchema, storeExamChange } from "../exams/change-exam.js";
import { lockExam, type Exam } from "../exams/exams.js";
import { toMarkEvent } from "../marks/history.js";
import { inRegradeTransaction } from "../marks/lock.js";
import { rescore } from "../marks/rescore.js";
import { isChoicePart } from "../questions/question.js";
import { quote } from "../wording.js";
import { revisionOptionsSchema } from "./revise-question.js";

export const examChangeOptionsSchema = revisionOptionsSchema.omit({ remark: true });

/** Changes an exam. If its scoring changes, every paper of the exam is marked again. */
export async function changeExam(
  db: Db,
  bank: Bank,
  slug: string,
  changes: z.output<typeof examChangeSchema>,
  { reason, dryRun }: z.output<typeof examChangeOptionsSchema>,
  actor: string,
): Promise<Exam> {
  async function change(tx: Db) {
    const { exam: before } = await lockExam(tx, bank, slug);
    const exam = await storeExamChange(tx, bank, slug, changes);
    if (isDeepStrictEqual(exam.scoring, before.scoring)) return exam;
    const event = toMarkEvent(`The scoring of the exam ${quote(slug)} was changed.`, { actor, reason });
    const regrade = await inRegradeTransaction(tx, bank, {}, (_tx, locked) =>
      rescore(tx, locked, {
        where: { exam: slug },
        marksAgain: ({ keyed }) => isChoicePart(keyed),
        toEvent: () => event,
      }),
    );
    return {
      ...exam,
      regrade: { ...regrade, notes: ["Every paper of the exam is marked again with the new scoring."] },
    };
  }
  return inTransaction(db, (tx) =>
    withSavepoint(
      tx,
      () => change(tx),
      () => !dryRun,
    ),
  );
}
