import { z } from "zod";
import { LIMITS } from "../limits.js";
import { questionIdSchema } from "../questions/question.js";

const bandSchema = z
  .strictObject({ min: z.number(), max: z.number() })
  .refine(({ min, max }) => min <= max, { path: ["max"], error: "must be at least min" });

const groupsSchema = z.array(z.array(questionIdSchema).min(2).max(LIMITS.questionsPerQuestionnaire)).max(20_000);

export const rulesSchema = z.strictObject({
  maxOverlap: z
    .int()
    .min(0)
    .max(LIMITS.questionsPerQuestionnaire)
    .optional()
    .describe("The most questions that any two of the exam's questionnaires share, apart from those on every paper."),
  balance: z.boolean().optional().describe("Uses the questions of each section evenly."),
  totalDifficulty: bandSchema
    .optional()
    .describe("For the sum over a paper, with easy as 1, medium as 2 and hard as 3."),
  totalPoints: bandSchema.optional(),
  retakes: z
    .enum(["fresh", "same"])
    .optional()
    .describe(
      "For a candidate who comes again: the questions that they have seen least, or their earlier questionnaire.",
    ),
  neverTogether: groupsSchema.optional().describe("Lists of ids. A paper has at most one of each list."),
  alwaysTogether: groupsSchema
    .optional()
    .describe("Lists of ids. A paper has all of a list, adjacent and in this order, or none."),
});

export type Rules = z.output<typeof rulesSchema>;
export type RuleName = keyof Rules;
export type Band = z.output<typeof bandSchema>;

export function hasRules(rules: Rules): boolean {
  const { maxOverlap, balance, totalDifficulty, totalPoints, retakes, neverTogether, alwaysTogether } = rules;
  return (
    maxOverlap !== undefined ||
    [balance, totalDifficulty, totalPoints, retakes, neverTogether?.length, alwaysTogether?.length].some(Boolean)
  );
}
