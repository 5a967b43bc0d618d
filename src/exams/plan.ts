// Works out how many papers an exam's rules allow, without issuing anything.
import { z } from "zod";
import { maxPapers } from "../assembly/rules/bounds.js";
import { findLowestOverlap } from "../assembly/rules/lowest-overlap.js";
import type { Bank } from "../banks/banks.js";
import { getRuleModel } from "../banks/snapshot.js";
import type { Db } from "../db/client.js";
import { LIMITS } from "../limits.js";
import { secureRandom } from "../sequences/index.js";
import { runInTimeSlices } from "../time-slicing.js";
import { decimalSchema } from "../validation.js";
import { loadExamSnapshot } from "./avoid-exams.js";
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
    .describe(
      "If you give a number of candidates, Quizmint searches for the lowest maxOverlap that gives each of them " +
        "a paper.",
    ),
  timeLimit: z.coerce
    .number()
    .pipe(timeLimitSchema)
    .default(8)
    .describe("How many seconds the search for the lowest maxOverlap may take."),
});

export const examPlanSchema = z
  .object({
    atMost: decimalSchema.describe(
      "A proven upper bound on the total number of papers that this exam can have. A search may find far fewer.",
    ),
    capacity: capacitySchema,
    lowestMaxOverlap: z
      .object({
        found: z
          .int()
          .nullable()
          .describe(
            "The lowest maxOverlap for which the search found enough papers that follow the exam's other rules. " +
              "Papers that are already issued are not taken into account.",
          ),
        proven: z
          .int()
          .nullable()
          .describe(
            "A proven lower bound: no maxOverlap below this can work. It is null if the exam has too few sets.",
          ),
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
  const model = getRuleModel(await loadExamSnapshot(db, bank, exam), exam);
  const capacity = await getCapacity(db, bank, { exam: slug });
  // Papers with questions that have since left the pools come on top of the bound for today's pools.
  const bound = maxPapers(model.space, exam.maxOverlap);
  const issued = await db.questionnaire.count({ where: { bankId: bank.id, exam: slug } });
  const withIssued = BigInt(issued) + BigInt(capacity.remaining);
  return {
    atMost: String(withIssued > bound ? withIssued : bound),
    capacity,
    lowestMaxOverlap:
      candidates === undefined
        ? undefined
        : await runInTimeSlices(findLowestOverlap(model, candidates, deadline, secureRandom)),
  };
}
