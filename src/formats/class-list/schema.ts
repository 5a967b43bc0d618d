import { z } from "zod";
import { candidateSchema } from "../../requests/candidate.js";
import { flagSchema, requiredText } from "../../validation.js";
import { readOptionsSchema } from "../conversion/read-options.js";
import { problemSchema } from "../conversion/reading.js";

export const COLUMN_ROLES = ["name", "given", "family", "id", "email", "skip"] as const;
export type ColumnRole = (typeof COLUMN_ROLES)[number];

export const classListOptionsSchema = readOptionsSchema
  .pick({ sheet: true, encoding: true, separator: true, headerRow: true })
  .extend({
    columns: requiredText(10_000)
      .optional()
      .describe(
        'What each column holds: name, given, family, id, email or skip. List the roles in the order of the columns ("id,family,given"), or give a column name or number before each role ("Login:id").',
      ),
    acceptDoubtful: flagSchema
      .optional()
      .describe("If true, the list is accepted as it was read, and each doubt is only a warning."),
  });

export type ClassListOptions = z.output<typeof classListOptionsSchema>;

export const classListSchema = z
  .object({
    candidates: z.array(candidateSchema).describe("Who was understood, in the form that a request for papers takes."),
    leftOut: z
      .array(z.object({ row: z.int(), text: z.string(), reason: z.string() }))
      .describe("The rows that get no paper, such as headings, totals and test students."),
    problems: z
      .array(problemSchema)
      .describe("Do not issue papers while one is an error. An error with the code doubtful asks for a decision."),
    headerRow: z.int().describe("The number of the row with the column names, or 0 if there is none."),
    columns: z.array(z.object({ heading: z.string(), sample: z.string(), role: z.enum(COLUMN_ROLES) })),
    sheets: z.array(z.string()).describe("The names of a workbook's sheets. It is empty for a text file."),
  })
  .meta({ id: "ClassList" });

export type ClassList = z.output<typeof classListSchema>;
