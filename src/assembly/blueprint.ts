import { z } from "zod";
import { LIMITS } from "../limits.js";
import { difficultySchema, questionIdSchema } from "../questions/question.js";
import { labelSchema, requiredText } from "../validation.js";
import { rulesSchema } from "./exam-rules.js";

export const sizeSchema = z.int().min(1).max(LIMITS.questionsPerQuestionnaire);

const sectionSchema = z
  .strictObject({
    title: labelSchema.optional(),
    pick: sizeSchema.describe("How many questions to take from the pool."),
    topic: z
      .union([labelSchema, z.array(labelSchema).min(1)], { error: "must be a topic or a list of topics" })
      .optional()
      .describe("One topic, or any of several."),
    tags: z.array(labelSchema).min(1).optional().describe("A question must have all of these."),
    difficulty: z
      .union([difficultySchema, z.array(difficultySchema).min(1)], {
        error: 'must be "easy", "medium", "hard", a number, or a list of these',
      })
      .optional()
      .describe("One difficulty, or any of several."),
    ids: z.array(questionIdSchema).min(1).max(LIMITS.questionsPerBank).optional(),
    per: z.literal("topic").optional().describe("Repeats the section for each topic in its pool."),
  })
  .meta({ id: "Section" });

export const blueprintSchema = z.strictObject({
  sections: z.array(sectionSchema).min(1).max(LIMITS.questionsPerQuestionnaire),
  shuffleQuestions: z.boolean().default(true),
  shuffleChoices: z.boolean().default(true),
  instructions: requiredText(5000).optional().describe("Printed at the top of each paper."),
  ...rulesSchema.shape,
});

export type Section = z.output<typeof sectionSchema>;
export type Blueprint = z.output<typeof blueprintSchema>;

/** What a bare size means: one section over the whole bank, or over the questions with some ids. */
export function blueprintOfSize(size: number, ids?: string[]): Blueprint {
  return { sections: [{ pick: size, ids }], shuffleQuestions: true, shuffleChoices: true };
}
