import { z } from "zod";
import { LIMITS } from "../limits.js";
import { difficultySchema, questionIdSchema } from "../questions/question.js";
import { scoringSchema } from "../questions/scoring-rule.js";
import { labelSchema, requiredText } from "../validation.js";
import { appearanceSchema } from "./appearance.js";
import { rulesSchema } from "./exam-rules.js";

export const sizeSchema = z.int().min(1).max(LIMITS.questionsPerQuestionnaire);

const sectionSchema = z
  .strictObject({
    title: labelSchema.optional().describe("The section's name. Papers show it if the exam has showSections."),
    instructions: requiredText(5000).optional().describe("The text that papers show below the section's title."),
    pick: sizeSchema.describe("How many questions each paper takes from this section's pool."),
    topic: z
      .union([labelSchema, z.array(labelSchema).min(1)], { error: "must be a topic or a list of topics" })
      .optional()
      .describe("Only questions with this topic are in the pool. If you give a list, any of its topics is accepted."),
    tags: z
      .array(labelSchema)
      .min(1)
      .optional()
      .describe("Only questions that have all of these tags are in the pool."),
    difficulty: z
      .union([difficultySchema, z.array(difficultySchema).min(1)], {
        error: 'must be "easy", "medium", "hard", a number, or a list of these',
      })
      .optional()
      .describe(
        "Only questions with this difficulty are in the pool. If you give a list, any of its difficulties is accepted.",
      ),
    ids: z.array(questionIdSchema).min(1).max(LIMITS.questionsPerBank).optional(),
    passages: sizeSchema
      .optional()
      .describe(
        "How many passages each paper takes. The paper then gets `pick` questions of each. Only passages that have so many questions that fit the section are in the pool.",
      ),
    per: z
      .literal("topic")
      .optional()
      .describe(
        "Repeats the section for each topic in its pool. With a pick of 2, each paper gets 2 questions from every topic.",
      ),
  })
  .meta({ id: "Section" });

export const blueprintSchema = z.strictObject({
  sections: z.array(sectionSchema).min(1).max(LIMITS.questionsPerQuestionnaire),
  shuffleQuestions: z.boolean().default(true),
  shuffleChoices: z.boolean().default(true),
  showSections: z
    .boolean()
    .optional()
    .describe(
      "If true, each paper has the sections in order, under their titles and instructions, and questions are shuffled " +
        "only inside their section. The default is true if a section has instructions. It cannot be changed later.",
    ),
  instructions: requiredText(5000).optional().describe("The text that is printed at the top of each paper."),
  scoring: scoringSchema.optional(),
  ...appearanceSchema.shape,
  ...rulesSchema.shape,
});

export type Section = z.output<typeof sectionSchema>;
export type Blueprint = z.output<typeof blueprintSchema>;

/** The blueprint for a request that gives only a size: one section that picks from the whole bank, or from `ids`. */
export function blueprintOfSize(size: number, ids?: string[]): Blueprint {
  return { sections: [{ pick: size, ids }], shuffleQuestions: true, shuffleChoices: true };
}
