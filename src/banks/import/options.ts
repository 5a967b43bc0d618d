import { z } from "zod";
import { readOptionsSchema } from "../../formats/conversion/read-options.js";
import { flagSchema, labelSchema } from "../../validation.js";

export const CONFLICT_RULES = ["refuse", "keep", "replace"] as const;

export const importOptionsSchema = z.strictObject({
  filename: labelSchema
    .default("upload")
    .describe(
      "The name to use for the file in messages. The format is detected from the file's content, not from this " +
        "name.",
    ),
  dryRun: flagSchema
    .default(false)
    .describe(
      "If true, nothing is stored. The report says what the import would do, and shows the first few questions.",
    ),
  skipInvalid: flagSchema
    .default(false)
    .describe("If true, the valid questions are imported and the invalid questions are listed in the report."),
  acceptDoubtful: flagSchema
    .default(false)
    .describe(
      "If true, a question that looks misread is imported with a warning. An example is a question whose answer " +
        "is one letter, although it has no choices.",
    ),
  onConflict: z
    .enum(CONFLICT_RULES)
    .default("refuse")
    .describe(
      "What to do when the file repeats a question with a different answer key, or when a question was edited " +
        'in Quizmint after its row was imported. "keep" keeps the earlier question, and "replace" uses the ' +
        'version in the file. "refuse" reports a different key as an error, and keeps an edit with a warning.',
    ),
  idPrefix: labelSchema
    .optional()
    .describe(
      "Text to put in front of every id in the file. Use it when several files use the same ids for different " +
        "questions.",
    ),
  topicFromIdPrefix: z.coerce
    .number()
    .int()
    .min(1)
    .max(200)
    .optional()
    .describe(
      "Uses this many characters from the start of each id as the topic. For example, 3 gives the id " +
        '"bio-01" the topic "bio".',
    ),
  ...readOptionsSchema.shape,
});

export type ImportOptions = z.output<typeof importOptionsSchema>;
