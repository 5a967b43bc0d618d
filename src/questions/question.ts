import { z } from "zod";
import { LIMITS } from "../limits.js";
import { labelSchema, requiredText } from "../validation.js";

const textSchema = requiredText(100_000);
const listOf = <T extends z.ZodType>(item: T, min: number) => z.array(item).min(min).max(LIMITS.choicesPerQuestion);

/** What any answer that a candidate can give may carry. */
const outcome = {
  credit: z.number().min(-1).max(1).optional().describe("The share of the points, if not simply all or none."),
  feedback: textSchema.optional(),
};

export const choiceSchema = z.strictObject({
  text: textSchema,
  correct: z.boolean().default(false),
  fixed: z.boolean().optional().describe('Whether it keeps its place. Unset, "All of the above" and its kin do.'),
  ...outcome,
});

const textAnswers = {
  answers: z
    .array(
      z.strictObject({
        text: textSchema,
        wildcard: z.boolean().optional().describe("Whether a * in the text stands for any characters."),
        ...outcome,
      }),
    )
    .min(1)
    .max(200),
  caseSensitive: z.boolean().optional(),
};

const numberAnswers = {
  answers: listOf(z.strictObject({ value: z.number(), tolerance: z.number().min(0).default(0), ...outcome }), 1),
};

const weight = z.number().min(0).max(1_000_000).optional().describe("Its share among the blanks; 1 if unset.");

const blankSchema = z.discriminatedUnion("type", [
  z.strictObject({ type: z.literal("short-answer"), weight, ...textAnswers }),
  z.strictObject({ type: z.literal("numerical"), weight, ...numberAnswers }),
  z.strictObject({ type: z.literal("single"), weight, choices: listOf(choiceSchema, 2) }),
]);

export const DIFFICULTY_LEVELS = ["easy", "medium", "hard"] as const;

export const difficultySchema = z.union([z.enum(DIFFICULTY_LEVELS), z.number().min(-1000).max(1000)], {
  error: 'must be "easy", "medium", "hard" or a number up to 1,000',
});

/** Easy is 1, medium 2 and hard 3. */
export function difficultyValue(difficulty: Difficulty | null): number | undefined {
  return typeof difficulty === "string" ? DIFFICULTY_LEVELS.indexOf(difficulty) + 1 : (difficulty ?? undefined);
}

export const questionIdSchema = labelSchema.refine((id) => !/^\.\.?$/.test(id), "cannot be only dots");

export const MAX_TAGS = 100;

export const commonFields = {
  text: textSchema,
  format: z.enum(["plain", "html"]).default("plain").describe("Of every text that is shown. HTML is stored sanitised."),
  title: labelSchema.optional().describe("The author's name for it. Candidates do not see it."),
  topic: labelSchema.nullable().default(null),
  tags: z.array(labelSchema).max(MAX_TAGS).default([]),
  difficulty: difficultySchema.nullable().default(null),
  points: z.number().min(0).max(1_000_000).default(1),
  feedback: textSchema.nullable().default(null),
  feedbackIfCorrect: textSchema.optional(),
  feedbackIfWrong: textSchema.optional(),
  images: z
    .array(z.strictObject({ name: labelSchema, alt: requiredText(2000).optional() }))
    .max(100)
    .default([])
    .describe("Those that no <img> places are shown below the text."),
  shuffleChoices: z
    .boolean()
    .nullable()
    .default(null)
    .describe("Unset, choices are shuffled unless they refer to each other."),
  retired: z.boolean().default(false),
};

const noChoices = z.array(choiceSchema).max(0, "belong only to single, multiple and true-false questions").default([]);

const ofType = <Type extends string, Shape extends z.ZodRawShape>(type: Type, shape: Shape) =>
  z.strictObject({ type: z.literal(type), ...commonFields, ...shape });

const variants = [
  ofType("single", { choices: listOf(choiceSchema, 2) }),
  ofType("multiple", { choices: listOf(choiceSchema, 2) }),
  ofType("true-false", { choices: z.array(choiceSchema).length(2) }),
  ofType("short-answer", { choices: noChoices, ...textAnswers }),
  ofType("numerical", { choices: noChoices, ...numberAnswers, unit: labelSchema.optional() }),
  ofType("matching", {
    choices: noChoices,
    pairs: listOf(z.strictObject({ prompt: textSchema, match: textSchema }), 1),
    distractors: listOf(textSchema, 0).default([]).describe("Further matches that belong to no prompt."),
  }),
  ofType("essay", { choices: noChoices, rubric: textSchema.optional().describe("Guidance for the marker.") }),
  ofType("fill-in-blanks", {
    choices: noChoices,
    blanks: z.array(blankSchema).min(1).max(100).describe("The text marks their places as [[1]], [[2]], …"),
  }),
] as const;

export const QUESTION_TYPES = variants.map((variant) => variant.shape.type.value);

/** The shape of a question, apart from its id and slot. `checkQuestion` adds the rules that span fields. */
export const questionSchema = z.discriminatedUnion("type", variants, {
  error: `must be one of ${QUESTION_TYPES.join(", ")}`,
});

export type Question = z.output<typeof questionSchema>;
export type QuestionType = Question["type"];
export type QuestionOf<Type extends QuestionType> = Extract<Question, { type: Type }>;
export type Choice = z.output<typeof choiceSchema>;
export type Blank = z.output<typeof blankSchema>;
export type Difficulty = z.output<typeof difficultySchema>;

/** A question with its identity in a bank. */
export type BankQuestion = Question & { id: string; slot: number };

/** Matches the places of blanks in a text; the group is the blank's number, from 1. */
export const BLANK_MARKER = /\[\[(\d{1,3})\]\]/g;

/** The label of the choice at a place: A, B, C, … */
export function choiceLabel(place: number): string {
  return String.fromCharCode(65 + place);
}

/** What a matching question offers, sorted by code unit, so that the order gives nothing away and never changes. */
export function matchOptions({ pairs, distractors }: QuestionOf<"matching">): string[] {
  return [...new Set([...pairs.map((pair) => pair.match), ...distractors])].sort();
}
