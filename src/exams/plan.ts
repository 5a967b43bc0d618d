// What an exam's rules allow, before anything is issued.
import { z } from "zod";
import { maxPapers } from "../assembly/rules/bounds.js";
import { findLowestOverlap } from "../assembly/rules/lowest-overlap.js";
import type { Bank } from "../banks/banks.js";
import { loadSnapshot, modelOf } from "../banks/snapshot.js";
import type { Db } from "../db/client.js";
import { LIMITS } from "../limits.js";
import { runWithPauses } from "../pause.js";
import { secureRandom } from "../sequences/index.js";
import { decimalSchema } from "../validation.js";
import { capacitySchema, getCapacity } from "./capacity.js";
import { getExam } from "./exams.js";

/** How many seconds a search under an exam's rules may take. */
export const timeLimitSchema = z.number().min(0.1).max(300);

export const planQuerySchema = z.strictObject({
  candidates: z.coerce
    .number()
    .int()
    .min(1)
    .max(LIMITS.questionnairesPerRequest)
    .optional()
    .describe("Looks for the lowest maxOverlap that serves this many."),
  timeLimit: z.coerce.number().pipe(timeLimitSchema).default(8).describe("Seconds for that search."),
});

export const examPlanSchema = z
  .object({
    atMost: decimalSchema.describe("A proven upper bound on all of the exam's papers. A search may reach far fewer."),
    capacity: capacitySchema,
    lowestMaxOverlap: z
      .object({
        found: z
          .int()
          .nullable()
          .describe("A batch was found under this limit and the exam's other rules, leaving aside what is issued."),
        proven: z.int().nullable().describe("No lower limit is possible. Null if the exam has too few sets."),
      })
      .optional(),
  })
  .meta({ id: "ExamPlan" });

export async function planExam(
  db: Db,
  bank: Bank,
  slug: string,
  { candidates, timeLimit }: z.output<typeof planQuerySchema>,
): Promise<z.output<typeof examPlanSchema>> {
  const deadline = performance.now() + 1000 * timeLimit;
  const exam = await getExam(db, bank, slug);
  const model = modelOf(await loadSnapshot(db, bank), exam);
  return {
    atMost: String(maxPapers(model.space, exam.maxOverlap)),
    capacity: await getCapacity(db, bank, { exam: slug }),
    lowestMaxOverlap:
      candidates === undefined
        ? undefined
        : await runWithPauses(findLowestOverlap(model, candidates, deadline, secureRandom)),
  };
}
