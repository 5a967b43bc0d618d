import { z } from "zod";
import { locationSchema, problemSchema } from "../../formats/conversion/reading.js";
import { nearDuplicateSchema } from "../near-duplicates.js";
import { questionViewSchema } from "../questions.js";

export const PREVIEW_LENGTH = 5;
export const MAX_NEAR_DUPLICATES = 1000;

const duplicateSchema = locationSchema.extend({
  id: z.string().optional(),
  duplicateOf: z.string().describe("The id of the question that holds the slot."),
  message: z.string(),
});

export const importReportSchema = z
  .object({
    format: z.string(),
    dryRun: z.boolean(),
    found: z.int().describe("The sum of added, updated, unchanged, skipped and the number of duplicates."),
    added: z.int(),
    updated: z.int(),
    unchanged: z.int(),
    skipped: z.int().describe("Questions that were left out. Each is among the problems."),
    duplicates: z.array(duplicateSchema),
    nearDuplicateCount: z.int().describe("Pairs in which a question that was added or updated is very like another."),
    nearDuplicates: z.array(nearDuplicateSchema).max(MAX_NEAR_DUPLICATES),
    preview: z
      .array(questionViewSchema)
      .optional()
      .describe("In a dry run, the first questions as they were understood."),
    problems: z.array(problemSchema),
    ignored: z.array(problemSchema).describe("Parts of the file that hold no question, such as unknown columns."),
  })
  .meta({ id: "ImportReport" });

export type Duplicate = z.output<typeof duplicateSchema>;
export type ImportReport = z.output<typeof importReportSchema>;
