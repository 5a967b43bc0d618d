import { z } from "zod";
import { ID_TYPES, LMS_LAYOUTS } from "../../formats/gradebook/lms-layouts.js";
import { flagSchema, labelSchema } from "../../validation.js";

export const GRADEBOOK_LAYOUTS = ["by-paper", "by-question", ...LMS_LAYOUTS] as const;
export const ATTEMPTS = ["best", "latest", "first"] as const;
export const NEGATIVE_RULES = ["zero", "keep"] as const;

/** The options that only the layout of an LMS takes. */
export const lmsOptionsSchema = z.strictObject({
  attempt: z
    .enum(ATTEMPTS)
    .optional()
    .describe("Which paper counts, in the order of issue. It is needed if a candidate answered an exam twice."),
  outOf: z.coerce
    .number()
    .min(1)
    .max(1_000_000)
    .optional()
    .describe("Scales each mark to this maximum. It is needed if an exam's papers have different maximums."),
  negative: z
    .enum(NEGATIVE_RULES)
    .optional()
    .describe("Whether a mark below 0 is written as 0 or kept. It is needed if there is one, except for Canvas."),
  skipIncomplete: flagSchema
    .optional()
    .describe("If true, papers with unmarked essays and candidates without an id are left out instead of refused."),
  idType: z.enum(ID_TYPES).optional().describe("What the candidates' ids are, if they are not the LMS's usual ids."),
  column: labelSchema.optional().describe("The heading of the column of marks, instead of the exam's title."),
});

export const layoutOptionsSchema = z.strictObject({
  layout: z
    .enum(GRADEBOOK_LAYOUTS)
    .optional()
    .describe(
      "by-paper, the default, has a column for each place on a paper, and by-question one for each question of the " +
        "bank. The others are CSV files that an LMS imports, with one row for each candidate.",
    ),
  ...lmsOptionsSchema.shape,
});

export type LmsOptions = z.output<typeof lmsOptionsSchema>;
export type LayoutOptions = z.output<typeof layoutOptionsSchema>;
