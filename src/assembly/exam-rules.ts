import { z } from "zod";
import { LIMITS } from "../limits.js";
import { questionIdSchema } from "../questions/question.js";
import { slugSchema } from "../validation.js";

const bandSchema = z
  .strictObject({ min: z.number(), max: z.number() })
  .refine(({ min, max }) => min <= max, { path: ["max"], error: "must be at least min" });

const questionListsSchema = z.array(z.array(questionIdSchema).min(2).max(LIMITS.questionsPerQuestionnaire)).max(20_000);

export const rulesSchema = z.strictObject({
  maxOverlap: z
    .int()
    .min(0)
    .max(LIMITS.questionsPerQuestionnaire)
    .optional()
    .describe(
      "The largest number of questions that any two of the exam's questionnaires may share. Questions that are on every paper are not counted.",
    ),
  balance: z.boolean().optional().describe("If true, the questions of each section are used about equally often."),
  totalDifficulty: bandSchema
    .optional()
    .describe(
      "The range in which the sum of a paper's difficulties must lie. Easy counts as 1, medium as 2 and hard as 3.",
    ),
  totalPoints: bandSchema.optional().describe("The range in which the sum of a paper's points must lie."),
  retakes: z
    .enum(["fresh", "same"])
    .optional()
    .describe(
      'What a candidate gets who takes the exam again. With "fresh", they get the questions that they have seen least. With "same", they get their earlier questionnaire.',
    ),
  neverTogether: questionListsSchema
    .optional()
    .describe("Lists of question ids. A paper has at most one question from each list."),
  alwaysTogether: questionListsSchema
    .optional()
    .describe(
      "Lists of question ids. A paper has either all the questions of a list or none of them. They are shown next to each other, in the order of the list.",
    ),
  avoidExams: z
    .array(slugSchema)
    .max(100)
    .optional()
    .describe("The slugs of other exams of this bank. The questions on their papers are not drawn."),
  avoidFor: z
    .enum(["everyone", "candidate"])
    .optional()
    .describe(
      'With "everyone", which is the default, no paper has a question that the avoided exams have used. With "candidate", each candidate avoids only the questions that they had in those exams.',
    ),
});

export type Rules = z.output<typeof rulesSchema>;
export type RuleName = keyof Rules;
export type Band = z.output<typeof bandSchema>;

export function hasRules(rules: Rules): boolean {
  const { maxOverlap, balance, totalDifficulty, totalPoints, retakes, neverTogether, alwaysTogether } = rules;
  return (
    maxOverlap !== undefined ||
    Boolean(rules.avoidExams?.length) ||
    [balance, totalDifficulty, totalPoints, retakes, neverTogether?.length, alwaysTogether?.length].some(Boolean)
  );
}

/** The names of the rules that are set. */
export function listRules(rules: Rules): RuleName[] {
  return rulesSchema.keyof().options.filter((name) => hasRules({ [name]: rules[name] }));
}

export function examsAvoidedFor(whom: NonNullable<Rules["avoidFor"]>, { avoidExams = [], avoidFor }: Rules): string[] {
  return whom === (avoidFor ?? "everyone") ? avoidExams : [];
}
