import { z } from "zod";
import { LIMITS } from "../limits.js";
import { labelSchema, requiredText } from "../validation.js";
import { scoringSchema } from "./scoring-rule.js";

const textSchema = requiredText(100_000);
const listOf = <T extends z.ZodType>(item: T, min: number) => z.array(item).min(min).max(LIMITS.choicesPerQuestion);

/** The fields that every choice and every accepted answer may have. */
const creditAndFeedback = {
  credit: z
    .number()
    .min(-1)
    .max(1)
    .optional()
    .describe(
      "The share of the question's points that this answer earns, such as 0.5 for half. If you leave this out, the share depends only on which answers are correct.",
    ),
  feedback: textSchema.optional(),
};

const choiceIdSchema = textSchema.optional();

export const choiceSchema = z.strictObject({
  id: choiceIdSchema.describe(
    "Identifies the choice when its text is edited, so that a later key can reach earlier papers. Without an id, a choice is identified by its exact text. So to correct the spelling of a choice that has no id, give its old text as the id.",
  ),
  text: textSchema,
  correct: z.boolean().default(false),
  fixed: z
    .boolean()
    .optional()
    .describe(
      'Whether this choice keeps its position when the choices are shuffled. If you leave this out, only choices such as "All of the above" keep their position.',
    ),
  ...creditAndFeedback,
});

const firstMatchWins = z
  .boolean()
  .optional()
  .describe(
    "If true, the first answer in the list that fits gives the credit, as in Moodle. Otherwise the best one does, and a text that is spelt out counts before a wildcard.",
  );

const textAnswerFields = {
  answers: z
    .array(
      z.strictObject({
        text: textSchema,
        wildcard: z.boolean().optional().describe("If true, each * in the text matches any characters."),
        ...creditAndFeedback,
      }),
    )
    .min(1)
    .max(200),
  caseSensitive: z.boolean().optional(),
  firstMatchWins,
};

const numberAnswerFields = {
  answers: listOf(
    z.strictObject({ value: z.number(), tolerance: z.number().min(0).default(0), ...creditAndFeedback }),
    1,
  ),
  firstMatchWins,
  acceptedTexts: z
    .array(z.strictObject({ text: textSchema, credit: creditAndFeedback.credit }))
    .max(200)
    .optional()
    .describe(
      'Typed answers that the author has accepted as they stand, such as "twenty". An edit that changes the answers removes them, unless it gives them again.',
    ),
};

const unitFields = {
  unit: labelSchema
    .optional()
    .describe("The unit of the answers. A candidate may also use another SI unit for the same quantity."),
  otherUnits: listOf(z.strictObject({ name: labelSchema, multiplier: z.number().positive() }), 1)
    .optional()
    .describe('More units that a candidate may use. If `unit` is "m", then "cm" has the multiplier 100.'),
  unitPenalty: z
    .strictObject({ share: z.number().min(0).max(1), of: z.enum(["answer", "question"]).default("answer") })
    .optional()
    .describe(
      "If you set this, the paper does not show the unit, and the candidate must write it. A wrong or missing unit costs this share of what the answer earns, or of the question's points.",
    ),
};

const weight = z
  .number()
  .min(0)
  .max(1_000_000)
  .optional()
  .describe("How much this blank counts, compared with the question's other blanks. The default is 1.");

const blankSchema = z.discriminatedUnion("type", [
  z.strictObject({ type: z.literal("short-answer"), weight, ...textAnswerFields }),
  z.strictObject({ type: z.literal("numerical"), weight, ...numberAnswerFields }),
  z.strictObject({ type: z.literal("single"), weight, choices: listOf(choiceSchema, 2) }),
]);

export const DIFFICULTY_LEVELS = ["easy", "medium", "hard"] as const;

export const difficultySchema = z.union([z.enum(DIFFICULTY_LEVELS), z.number().min(-1000).max(1000)], {
  error: 'must be "easy", "medium", "hard" or a number up to 1,000',
});

/** A difficulty as a number: easy is 1, medium is 2 and hard is 3. */
export function difficultyValue(difficulty: Difficulty | null): number | undefined {
  return typeof difficulty === "string" ? DIFFICULTY_LEVELS.indexOf(difficulty) + 1 : (difficulty ?? undefined);
}

export const questionIdSchema = labelSchema.refine((id) => !/^\.\.?$/.test(id), 'cannot be "." or ".."');

export const MAX_TAGS = 100;

export const commonFields = {
  text: textSchema,
  format: z
    .enum(["plain", "html"])
    .default("plain")
    .describe(
      "The format of all the question's displayed texts. Unsafe HTML is removed before the question is stored.",
    ),
  title: labelSchema.optional().describe("A name that helps authors to find the question. Candidates do not see it."),
  passage: questionIdSchema
    .optional()
    .describe("The id of the bank's passage that the question is about. Every paper shows it above the question."),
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
    .describe("The question's images. An image that no <img> tag refers to is shown below the text."),
  shuffleChoices: z
    .boolean()
    .nullable()
    .default(null)
    .describe(
      "Whether the choices may be shuffled. If you leave this out, they are shuffled unless they refer to each other.",
    ),
  retired: z.boolean().default(false),
};

const noChoices = z
  .array(choiceSchema)
  .max(0, "are allowed only in questions of the types single, multiple and true-false")
  .default([]);

const scoring = scoringSchema
  .optional()
  .describe("Each rule that you set here overrides the exam's rule for this question.");

const pairSchema = z.strictObject({
  prompt: textSchema,
  match: textSchema,
  id: choiceIdSchema.describe("Identifies the prompt when its text is edited, as the id of a choice does."),
  matchId: choiceIdSchema.describe("Identifies the match in the same way."),
});

const schemaOfType = <Type extends string, Shape extends z.ZodRawShape>(type: Type, shape: Shape) =>
  z.strictObject({ type: z.literal(type), ...commonFields, ...shape });

const schemasByType = [
  schemaOfType("single", { choices: listOf(choiceSchema, 2), scoring }),
  schemaOfType("multiple", { choices: listOf(choiceSchema, 2), scoring }),
  schemaOfType("true-false", { choices: z.array(choiceSchema).length(2), scoring }),
  schemaOfType("short-answer", { choices: noChoices, ...textAnswerFields }),
  schemaOfType("numerical", { choices: noChoices, ...numberAnswerFields, ...unitFields }),
  schemaOfType("matching", {
    choices: noChoices,
    pairs: listOf(pairSchema, 1),
    distractors: listOf(textSchema, 0)
      .default([])
      .describe("Extra matches that are offered, but are not correct for any prompt."),
  }),
  schemaOfType("essay", {
    choices: noChoices,
    rubric: textSchema.optional().describe("Guidance for the person who marks the essay."),
  }),
  schemaOfType("fill-in-blanks", {
    choices: noChoices,
    blanks: z
      .array(blankSchema)
      .min(1)
      .max(100)
      .describe("The blanks, in order. Write [[1]], [[2]] and so on in the text to show where each blank goes."),
  }),
] as const;

export const QUESTION_TYPES = schemasByType.map((schema) => schema.shape.type.value);

/** The fields of a question, without its id and slot. `checkQuestion` adds the rules that involve several fields. */
export const questionSchema = z.discriminatedUnion("type", schemasByType, {
  error: `must be one of ${QUESTION_TYPES.join(", ")}`,
});

export type Question = z.output<typeof questionSchema>;
export type QuestionType = Question["type"];
export type QuestionOf<Type extends QuestionType> = Extract<Question, { type: Type }>;
export type Choice = z.output<typeof choiceSchema>;
export type Blank = z.output<typeof blankSchema>;
export type Difficulty = z.output<typeof difficultySchema>;

/** A question or a blank that is answered by picking from its choices. */
export type ChoicePart = Extract<Question | Blank, { type: "single" | "multiple" | "true-false" }>;
/** A question or a blank whose answer is typed or written. */
export type TypedPart = Extract<Question | Blank, { type: "short-answer" | "numerical" }>;
export type TextPart = Extract<TypedPart, { type: "short-answer" }>;
export type NumberPart = Extract<TypedPart, { type: "numerical" }>;

export const isChoicePart = (part: Question | Blank): part is ChoicePart =>
  part.type === "single" || part.type === "multiple" || part.type === "true-false";
export const isTypedPart = (part: Question | Blank): part is TypedPart =>
  part.type === "short-answer" || part.type === "numerical";

/** A question with its identity in a bank. */
export type BankQuestion = Question & { id: string; slot: number };

/** Matches a blank's marker in a text, such as [[1]]. The captured group is the blank's number, counted from 1. */
export const BLANK_MARKER = /\[\[(\d{1,3})\]\]/g;

/** The label of the choice at a position: A for 0, B for 1, and so on. */
export function choiceLabel(position: number): string {
  return String.fromCharCode(65 + position);
}

/**
 * The options that a matching question offers. They are sorted by code unit, so that their order never changes and does
 * not reveal the key.
 */
export function matchOptions({ pairs, distractors }: QuestionOf<"matching">): string[] {
  return [...new Set([...pairs.map((pair) => pair.match), ...distractors])].sort();
}
