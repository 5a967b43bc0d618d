import { z } from "zod";
import { requiredText, storableText } from "../../validation.js";

export const KEY_STYLES = ["letter", "from-0", "from-1", "text", "separate", "star", "first", "accepted"] as const;
export type KeyStyle = (typeof KEY_STYLES)[number];

export const TEXT_FORMATS = ["csv", "json", "gift", "aiken", "moodle-xml", "qti12", "qti21"] as const;
export type TextFormat = (typeof TEXT_FORMATS)[number];

/** What settles a file that does not speak for itself. */
export const readOptionsSchema = z.object({
  format: z.enum(TEXT_FORMATS).optional().describe("For a text file whose content misleads."),
  sheet: requiredText(200).optional().describe("The one sheet of a workbook to read."),
  encoding: requiredText(40).optional().describe("The code page of a file that is not Unicode, such as windows-1250."),
  separator: storableText(4).min(1).optional().describe('What separates the cells of a row; "tab" for a tab.'),
  headerRow: z.coerce
    .number()
    .int()
    .min(0)
    .max(1000)
    .optional()
    .describe("The row of the column names, or 0 for none."),
  columns: requiredText(4000)
    .optional()
    .describe(
      'Roles in the order of the columns ("question,choice,choice,answer"), or by name or number ("Frage:question,7:answer").',
    ),
  answerAs: z.enum(KEY_STYLES).optional().describe("How a table gives the right answer."),
});

export type ReadOptions = z.output<typeof readOptionsSchema>;
