// What a regrade does to the scores, as a reply describes it.
import { z } from "zod";
import { formatNumber } from "../wording.js";

export const MAX_LISTED_CHANGES = 1000;

export const scoreChangesSchema = z
  .object({
    changed: z.int().describe("The number of papers whose score changes. Void papers are not counted."),
    changes: z
      .array(
        z.object({
          code: z.string(),
          candidate: z.string().nullable(),
          candidateId: z.string().nullable(),
          candidateEmail: z.string().nullable(),
          scoreBefore: z.number(),
          maxScoreBefore: z.number(),
          score: z.number(),
          maxScore: z.number(),
        }),
      )
      .describe(`Those papers, oldest first. At most ${formatNumber(MAX_LISTED_CHANGES)} are listed.`),
  })
  .meta({ id: "ScoreChanges" });

export type ScoreChanges = z.output<typeof scoreChangesSchema>;

/** The field with which a question or an exam comes back from a change. */
export const regradeFieldSchema = scoreChangesSchema
  .extend({ notes: z.array(z.string()).describe("Which earlier papers were marked again, and which were not.") })
  .meta({ id: "EditEffect" })
  .optional()
  .describe("Only in the reply to a change that affects earlier papers: what it did to their marks.");
