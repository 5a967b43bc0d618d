import { z } from "zod";
import type { Bank } from "../banks/banks.js";
import { DROP_MODES } from "../banks/question-history.js";
import { getQuestion, storeRevision } from "../banks/questions.js";
import type { Db } from "../db/client.js";
import { scoreChangesSchema } from "../scoring/score-changes.js";
import { quote } from "../wording.js";
import { reasonSchema, toMarkEvent } from "./history.js";
import { inRegradeTransaction } from "./lock.js";
import { dryRunSchema, rescore } from "./rescore.js";

export const dropRequestSchema = z.strictObject({
  dropped: z
    .enum(DROP_MODES)
    .nullable()
    .default("remove")
    .describe(
      "With remove, the question is left out of the marks. With credit, everyone gets its points. With null, it counts again on every paper.",
    ),
  reason: reasonSchema,
  dryRun: dryRunSchema,
});

export const droppedSchema = scoreChangesSchema.extend({
  id: z.string(),
  dropped: z.enum(DROP_MODES).nullable(),
  papers: z.int().describe("The number of papers that this applies to."),
});

const DESCRIPTIONS = { remove: "was left out of the marks", credit: "was dropped, and everyone got its points" };

/**
 * Drops a faulty question from the papers issued so far, and retires it. If it is put back in use, it counts on new
 * papers, and a later drop applies only to those.
 */
export async function dropQuestion(
  db: Db,
  bank: Bank,
  id: string,
  { dropped, reason, dryRun }: z.output<typeof dropRequestSchema>,
  actor: string,
): Promise<z.output<typeof droppedSchema>> {
  return inRegradeTransaction(db, bank, { dryRun }, async (tx, locked) => {
    const { slot } = await getQuestion(tx, locked, id);
    const key = { bankId: bank.id, slot };
    const keptUntil = dropped ? await findLastFinishedDrop(tx, key) : -1;
    await tx.drop.deleteMany({ where: { ...key, untilVersion: { gt: keptUntil } } });
    if (dropped) {
      await tx.drop.create({ data: { ...key, untilVersion: locked.version, mode: dropped } });
      await storeRevision(tx, locked, id, { retired: true });
    }
    const where = { bankId: bank.id, slots: { has: slot }, bankVersion: { gt: keptUntil } };
    const event = toMarkEvent(`The question ${quote(id)} ${dropped ? DESCRIPTIONS[dropped] : "counts again"}.`, {
      actor,
      reason,
    });
    const changes = await rescore(tx, locked, { where, marksAgain: () => false, toEvent: () => event });
    return { id, dropped, papers: await tx.questionnaire.count({ where }), ...changes };
  });
}

/** The last bank version that is covered by a drop after which the question was put back in use, or -1. */
async function findLastFinishedDrop(tx: Db, { bankId, slot }: { bankId: number; slot: number }): Promise<number> {
  const [{ until }] = await tx.$queryRaw<[{ until: number | null }]>`
    SELECT max(until_version) AS until FROM drops d WHERE bank_id = ${bankId} AND slot = ${slot} AND EXISTS (
      SELECT FROM revisions r
      WHERE r.bank_id = d.bank_id AND r.slot = d.slot AND r.from_version > d.until_version AND r.content -> 'retired' = 'false')`;
  return until ?? -1;
}
