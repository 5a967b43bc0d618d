import { z } from "zod";
import { choiceLists } from "./choice-order.js";
import { findPenalty, penaltySchema } from "./penalty.js";
import { choiceLabel, matchOptions, QUESTION_TYPES, type BankQuestion, type Blank, type Choice } from "./question.js";
import { scoringSchema } from "./scoring-rule.js";
import { imagesShownToCandidate } from "./texts.js";

const presentedChoiceSchema = z.object({
  label: z.string(),
  text: z.string(),
  correct: z
    .boolean()
    .optional()
    .describe("Whether this choice is correct. It is included only if you ask for the answers."),
});

const acceptedAnswersSchema = z
  .array(
    z.object({
      text: z.string().optional(),
      wildcard: z.boolean().optional(),
      value: z.number().optional(),
      tolerance: z.number().optional(),
      credit: z.number().optional(),
    }),
  )
  .optional()
  .describe("The texts or numbers that earn points. They are included only if you ask for the answers.");

export const presentedQuestionSchema = z
  .object({
    id: z.string(),
    type: z.enum(QUESTION_TYPES),
    text: z.string(),
    format: z
      .enum(["plain", "html"])
      .describe("The format of the question's texts. In HTML, the src of an image is the image's name, URI-encoded."),
    passage: z.string().optional().describe("The id of the passage that the question is about."),
    points: z.number(),
    images: z.array(z.object({ name: z.string(), alt: z.string().optional() })),
    choices: z.array(presentedChoiceSchema),
    prompts: z
      .array(z.string())
      .optional()
      .describe("The prompts of a matching question. The candidate matches each prompt to one of the choices."),
    blanks: z
      .array(z.object({ type: z.string(), choices: z.array(presentedChoiceSchema), answers: acceptedAnswersSchema }))
      .optional(),
    unit: z.string().optional(),
    scoring: scoringSchema.optional().describe("The rule that scores this question, from the question or its exam."),
    penalty: penaltySchema.optional(),
    requiresUnit: z.boolean().optional().describe("True if a number without the right unit loses points."),
    correct: z
      .union([z.string(), z.array(z.string()), z.null()])
      .optional()
      .describe(
        "A response that earns full marks, or null for an essay. It is included only if you ask for the answers.",
      ),
    answers: acceptedAnswersSchema,
    feedback: z
      .string()
      .nullable()
      .optional()
      .describe("The question's feedback. It is included only if you ask for the answers."),
  })
  .meta({ id: "PresentedQuestion" });

export type PresentedQuestion = z.output<typeof presentedQuestionSchema>;
type PresentedChoice = z.output<typeof presentedChoiceSchema>;

/**
 * Builds a question as it appears on a paper. `orders` has one permutation for each of its `choiceLists`. Fields are
 * copied one by one, so that no part of the key can reach a candidate's copy by accident.
 */
export function presentQuestion(
  question: BankQuestion,
  orders: readonly number[][],
  withAnswers: boolean,
): PresentedQuestion {
  const { id, type, text, format, points } = question;
  const images = withAnswers ? question.images : imagesShownToCandidate(question);
  const onlyWithAnswers = <T extends object>(fields: T): Partial<T> => (withAnswers ? fields : {});
  const remainingOrders = [...orders];
  const requiredUnit = question.type === "numerical" && question.unitPenalty ? ` ${question.unit ?? ""}` : "";
  const penalty = findPenalty(question);

  function presentAnswerArea(part: Blank | Exclude<BankQuestion, { type: "matching" | "essay" | "fill-in-blanks" }>) {
    if (part.type === "short-answer" || part.type === "numerical") {
      const answers = part.answers.filter(({ credit = 1 }) => credit > 0).map(({ feedback, ...answer }) => answer);
      const best = answers.toSorted((a, b) => (b.credit ?? 1) - (a.credit ?? 1))[0]!;
      return {
        shown: { choices: [], ...onlyWithAnswers({ answers }) },
        correctAnswers: ["text" in best ? best.text : `${best.value}${requiredUnit}`],
      };
    }
    const choices = remainingOrders.shift()!.map((source): Choice => part.choices[source]!);
    const shown = choices.map(({ text, correct }, position): PresentedChoice => ({
      label: choiceLabel(position),
      text,
      ...onlyWithAnswers({ correct }),
    }));
    return {
      shown: { choices: shown },
      correctAnswers: choices.flatMap(({ correct }, position) => (correct ? [choiceLabel(position)] : [])),
    };
  }

  const withCommonFields = (
    shown: Pick<PresentedQuestion, "choices"> & Partial<PresentedQuestion>,
    correct: string | string[] | null,
  ) => ({
    ...{ id, type, text, format, points, images },
    ...(question.passage !== undefined && { passage: question.passage }),
    ...shown,
    ...(penalty && { penalty }),
    ...(question.type === "numerical" && question.unitPenalty && { requiresUnit: true }),
    ...onlyWithAnswers({ correct, feedback: question.feedback }),
  });

  switch (question.type) {
    case "essay":
      return withCommonFields({ choices: [] }, null);
    case "matching": {
      const options = matchOptions(question);
      const texts = orders[0]!.map((source) => options[source]!);
      const choices = texts.map((text, position) => ({ label: choiceLabel(position), text }));
      const correct = question.pairs.map(({ match }) => choiceLabel(texts.indexOf(match)));
      return withCommonFields({ choices, prompts: question.pairs.map(({ prompt }) => prompt) }, correct);
    }
    case "fill-in-blanks": {
      const blanks = question.blanks.map((blank) => ({ type: blank.type, ...presentAnswerArea(blank) }));
      const shown = blanks.map(({ type, shown }) => ({ type, ...shown }));
      return withCommonFields(
        { choices: [], blanks: shown },
        blanks.map(({ correctAnswers }) => correctAnswers[0]!),
      );
    }
    default: {
      const { shown, correctAnswers } = presentAnswerArea(question);
      const showsUnit = question.type === "numerical" && (withAnswers || !question.unitPenalty);
      const unit = showsUnit && question.unit !== undefined ? { unit: question.unit } : {};
      return withCommonFields(
        { ...shown, ...unit, ...("scoring" in question && question.scoring && { scoring: question.scoring }) },
        question.type === "multiple" ? correctAnswers : correctAnswers[0]!,
      );
    }
  }
}

/** Presents a question with its choices in the author's order, and with its key. */
export function presentUnshuffled(question: BankQuestion): PresentedQuestion {
  const orders = choiceLists(question).map(({ length }) => Array.from({ length }, (_, position) => position));
  return presentQuestion(question, orders, true);
}
