import { z } from "zod";
import { locationSchema, problemSchema, suggestionSchema } from "../../formats/conversion/reading.js";
import { bankPassageSchema } from "../../questions/passage.js";
import { nearDuplicateSchema } from "../near-duplicates.js";
import { otherBankSchema } from "../other-banks.js";
import { questionViewSchema } from "../questions.js";

export const PREVIEW_LENGTH = 5;
export const MAX_NEAR_DUPLICATES = 1000;

const duplicateSchema = locationSchema.extend({
  id: z.string().optional(),
  duplicateOf: z.string().describe("The id of the question in the bank that this one repeats."),
  message: z.string(),
});

const suggestionPreviewSchema = z
  .object({
    options: suggestionSchema,
    stored: z.int().describe("The number of questions that the bank would get or keep from the file."),
    skipped: z
      .int()
      .describe("The number of errors that would remain. If there are any, the options have skipInvalid."),
    preview: z.array(questionViewSchema).describe("The first questions, as they would be stored."),
  })
  .meta({ id: "SuggestionPreview" });

export const importReportSchema = z
  .object({
    format: z.string().describe("The file format that was detected."),
    dryRun: z.boolean(),
    found: z
      .int()
      .describe(
        "The number of questions in the file. It equals added + updated + unchanged + skipped + the number of " +
          "duplicates.",
      ),
    added: z.int(),
    updated: z.int(),
    unchanged: z.int(),
    skipped: z.int().describe("The number of questions that were not imported. Each of them is listed in problems."),
    duplicates: z.array(duplicateSchema),
    nearDuplicateCount: z
      .int()
      .describe(
        "The number of pairs of very similar questions in which at least one question was added or updated by " +
          "this import.",
      ),
    nearDuplicates: z.array(nearDuplicateSchema).max(MAX_NEAR_DUPLICATES),
    preview: z
      .array(questionViewSchema)
      .optional()
      .describe("Only in a dry run: the first few questions, as Quizmint understood them."),
    passageCount: z.int().optional().describe("How many passages the file's questions are about, if there are any."),
    previewPassages: z.array(bankPassageSchema).optional().describe("The passages of the questions in preview."),
    problems: z.array(problemSchema),
    suggestionPreviews: z
      .array(suggestionPreviewSchema)
      .optional()
      .describe("What each of the problems' suggestions would store. A refusal has this field too."),
    otherBanks: z
      .array(otherBankSchema)
      .describe(
        "The other banks that you may use and that have most of the file's questions. Each bank has its own ledger, " +
          "so they can issue the same sets as this bank, unless it takes over their ledgers.",
      ),
    keptInPlace: z
      .array(locationSchema.extend({ id: z.string(), message: z.string() }))
      .describe(
        'The questions in which some or all choices will not be shuffled, because of texts such as "Both A and B" or "None of the above".',
      ),
    ignored: z
      .array(problemSchema)
      .describe("The parts of the file that were ignored because they contain no question, such as unknown columns."),
  })
  .meta({ id: "ImportReport" });

export type Duplicate = z.output<typeof duplicateSchema>;
export type ImportReport = z.output<typeof importReportSchema>;
export type Suggestion = z.output<typeof suggestionSchema>;
export type SuggestionPreview = z.output<typeof suggestionPreviewSchema>;
