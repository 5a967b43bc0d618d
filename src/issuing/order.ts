import { z } from "zod";
import { sizeSchema } from "../assembly/blueprint.js";
import { timeLimitSchema } from "../exams/plan.js";
import type { Recipient } from "../ledger/append.js";
import { LIMITS } from "../limits.js";
import { candidateListSchema, toCandidateFields } from "../requests/candidate.js";
import { slugSchema } from "../validation.js";

export const SEARCH_SECONDS = 17;

export const orderSchema = z
  .strictObject({
    size: sizeSchema
      .optional()
      .describe("How many questions each paper takes from the whole bank. Give either this or an exam."),
    exam: slugSchema.optional().describe("The slug of the exam to issue papers for. Give either this or a size."),
    count: z
      .int()
      .min(1)
      .max(LIMITS.questionnairesPerRequest)
      .optional()
      .describe(
        "How many questionnaires to issue. The default is one for each candidate, or 1 if there are no candidates.",
      ),
    candidates: candidateListSchema(LIMITS.questionnairesPerRequest)
      .optional()
      .describe(
        "The candidates, each as a name or as an object with an id or an email. Each of them gets one questionnaire, " +
          "in this order. No id may be listed twice.",
      ),
    matchByName: z
      .boolean()
      .optional()
      .describe(
        "Whether an earlier paper is a candidate's if only the name says so, as when the paper has no id and the " +
          "candidate now has one. If you leave this out, its questions count as seen, but an exam that gives the same " +
          "paper again refuses the request.",
      ),
    timeLimit: timeLimitSchema
      .optional()
      .describe(
        "How many seconds Quizmint may search for papers that follow the exam's rules. The default is " +
          `${SEARCH_SECONDS}.`,
      ),
  })
  .refine(({ count, candidates }) => !count || !candidates || count === candidates.length, {
    path: ["count"],
    error: "must equal the number of candidates, or be left out",
  });

export type Order = z.output<typeof orderSchema>;

export const countPapers = ({ candidates, count = 1 }: Order) => candidates?.length ?? count;

/**
 * `batch` is the offset of the order's first questionnaire among all the questionnaires that the transaction appends.
 */
export function listRecipients(order: Order, issuedBy: string, batch = 0): Recipient[] {
  return Array.from({ length: countPapers(order) }, (_, i) => {
    const { candidate, candidateId, candidateEmail } = toCandidateFields(order.candidates?.[i]);
    return { candidate, candidateId, candidateEmail, issuedBy, batch };
  });
}
