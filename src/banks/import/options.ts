import { z } from "zod";
import { readOptionsSchema } from "../../formats/conversion/read-options.js";
import { flagSchema, labelSchema } from "../../validation.js";

export const CONFLICT_RULES = ["refuse", "keep", "replace"] as const;

export const importOptionsSchema = z.strictObject({
  filename: labelSchema.default("upload").describe("Names the file in messages. The format is told by the content."),
  dryRun: flagSchema
    .default(false)
    .describe("Reports what would happen, shows the first questions, and stores nothing."),
  skipInvalid: flagSchema.default(false).describe("Takes the good questions and lists the rest."),
  onConflict: z
    .enum(CONFLICT_RULES)
    .default("refuse")
    .describe(
      "For a question that comes again with another key, or was edited since its row was imported: keep the earlier one, or replace it.",
    ),
  idPrefix: labelSchema.optional().describe("Goes before each id, for files that number their questions alike."),
  topicFromIdPrefix: z.coerce
    .number()
    .int()
    .min(1)
    .max(200)
    .optional()
    .describe("Takes each topic from this many characters at the start of the id."),
  ...readOptionsSchema.shape,
});

export type ImportOptions = z.output<typeof importOptionsSchema>;
