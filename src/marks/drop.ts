import { z } from "zod";
import { lockBank, type Bank } from "../banks/banks.js";
import { DROP_MODES, type DropMode } from "../banks/question-history.js";
import { getQuestion, reviseQuestion } from "../banks/questions.js";
import type { Db } from "../db/client.js";
import { queueGradesOfQuestions } from "../db/outbox.js";
import { inTransaction } from "../db/transaction.js";

export const dropRequestSchema = z.strictObject({
  dropped: z
    .enum(DROP_MODES)
    .nullable()
    .default("remove")
    .describe("remove takes it out of the marking; credit gives everyone its points; null counts it again."),
});

export const droppedSchema = z.object({
  id: z.string(),
  dropped: z.enum(DROP_MODES).nullable(),
  papers: z.int().describe("How many have it."),
});

/** Drops a faulty question from every paper issued so far, and retires it. Once mended and restored, it counts on new ones. */
export async function dropQuestion(
  db: Db,
  bank: Bank,
  id: string,
  dropped: DropMode | null,
): Promise<z.output<typeof droppedSchema>> {
  return inTransaction(db, async (tx) => {
    const locked = await lockBank(tx, bank);
    const { slot } = dropped
      ? await reviseQuestion(tx, locked, id, { retired: true })
      : await getQuestion(tx, locked, id);
    await tx.question.update({
      where: { bankId_slot: { bankId: bank.id, slot } },
      data: { dropped, droppedUntil: dropped && locked.version },
    });
    await queueGradesOfQuestions(tx, bank.id, [slot]);
    return { id, dropped, papers: await tx.questionnaire.count({ where: { bankId: bank.id, slots: { has: slot } } }) };
  });
}
