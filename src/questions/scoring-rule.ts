// How the choices that a candidate picks are scored. An exam can set this, and so can a question.
import { z } from "zod";

export const MULTIPLE_ANSWER_RULES = ["partial", "all-or-nothing"] as const;

export const scoringSchema = z
  .strictObject({
    wrong: z
      .number()
      .min(0)
      .max(1)
      .optional()
      .describe(
        "The share of a question's points that a wrong choice costs, such as 0.25. It applies to single-choice and true-or-false questions. No answer costs nothing.",
      ),
    multiple: z
      .enum(MULTIPLE_ANSWER_RULES)
      .optional()
      .describe(
        "How a multiple-answer question is scored. With partial, which is the default, each right choice earns a share of the points. With all-or-nothing, the candidate must pick exactly the right choices.",
      ),
  })
  .meta({ id: "Scoring" });

export type Scoring = z.output<typeof scoringSchema>;
