import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import type { Db } from "../db/client.js";
import { inTransaction } from "../db/transaction.js";
import { QuizmintError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { fingerprint } from "../questions/fingerprint.js";
import { MAX_TAGS, questionIdSchema } from "../questions/question.js";
import { forEachInTimeSlices } from "../time-slicing.js";
import { labelSchema } from "../validation.js";
import { quote } from "../wording.js";
import { lockBank, type Bank } from "./banks.js";
import { getSlotsByIds } from "./question-ids.js";
import { readQuestionsInSlots, writeVersion, type QuestionChange } from "./revisions.js";
import { findSlots, type QuestionFilter } from "./search.js";

export const bulkEditSchema = z.strictObject({
  ids: z
    .array(questionIdSchema)
    .min(1)
    .max(LIMITS.itemsPerPage)
    .optional()
    .describe(
      "The ids of the questions to change. If you leave this out, every question that matches the query is changed.",
    ),
  addTag: labelSchema.optional().describe("A tag to add to each question."),
  removeTag: labelSchema.optional().describe("A tag to remove from each question."),
  topic: labelSchema.optional().describe("The new topic of each question."),
  retired: z.boolean().optional().describe("Use true to retire the questions, or false to put them back in use."),
});

/** Applies one edit to many questions, as one new version of the bank. Returns the number of questions changed. */
export async function editQuestions(
  db: Db,
  bank: Bank,
  filter: QuestionFilter,
  { ids, addTag, removeTag, topic, retired }: z.output<typeof bulkEditSchema>,
  onProgress?: (done: number, total: number) => void,
): Promise<number> {
  return inTransaction(db, async (tx) => {
    const locked = await lockBank(tx, bank);
    const slots = ids ? await getSlotsByIds(tx, locked, ids) : await findSlots(tx, locked, filter);
    let [read, changed] = [0, 0];
    for await (const page of readQuestionsInSlots(tx, locked, slots)) {
      const changes: QuestionChange[] = [];
      await forEachInTimeSlices(page, (stored) => {
        const before = stored.content;
        const tags = [...new Set([...before.tags, ...(addTag === undefined ? [] : [addTag])])].filter(
          (tag) => tag !== removeTag,
        );
        if (tags.length > MAX_TAGS)
          throw new QuizmintError(
            "limit-exceeded",
            `The question ${quote(stored.id)} already has ${MAX_TAGS} tags, which is the limit. Remove one of its ` +
              "tags first.",
          );
        const content = { ...before, tags, topic: topic ?? before.topic, retired: retired ?? before.retired };
        if (!isDeepStrictEqual(content, before))
          changes.push({ ...stored, content, fingerprint: fingerprint(content) });
      });
      await writeVersion(tx, locked, changes);
      changed += changes.length;
      read += page.length;
      onProgress?.(read, slots.length);
    }
    return changed;
  });
}
