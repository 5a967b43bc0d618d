import { z } from "zod";
import { choiceLists } from "./choice-order.js";
import { choiceLabel, matchOptions, QUESTION_TYPES, type BankQuestion, type Blank, type Choice } from "./question.js";
import { imagesAsked } from "./texts.js";

const presentedChoiceSchema = z.object({
  label: z.string(),
  text: z.string(),
  correct: z.boolean().optional().describe("Only with answers."),
});

const acceptedSchema = z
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
  .describe("Only with answers: the texts or numbers that earn points.");

export const presentedQuestionSchema = z
  .object({
    id: z.string(),
    type: z.enum(QUESTION_TYPES),
    text: z.string(),
    format: z.enum(["plain", "html"]).describe("In HTML, an image's src is its name, URI-encoded."),
    points: z.number(),
    images: z.array(z.object({ name: z.string(), alt: z.string().optional() })),
    choices: z.array(presentedChoiceSchema),
    prompts: z.array(z.string()).optional().describe("What a matching question's choices are matched to."),
    blanks: z
      .array(z.object({ type: z.string(), choices: z.array(presentedChoiceSchema), answers: acceptedSchema }))
      .optional(),
    unit: z.string().optional(),
    correct: z
      .union([z.string(), z.array(z.string()), z.null()])
      .optional()
      .describe("Only with answers: a response that earns full marks, or null for an essay."),
    answers: acceptedSchema,
    feedback: z.string().nullable().optional().describe("Only with answers."),
  })
  .meta({ id: "PresentedQuestion" });

export type PresentedQuestion = z.output<typeof presentedQuestionSchema>;
type PresentedChoice = z.output<typeof presentedChoiceSchema>;

/**
 * A question as it stands on a paper. `orders` has one permutation for each of its `choiceLists`.
 * Fields are copied by name, so that nothing of the key can slip into a candidate's copy.
 */
export function presentQuestion(
  question: BankQuestion,
  orders: readonly number[][],
  withAnswers: boolean,
): PresentedQuestion {
  const { id, type, text, format, points } = question;
  const images = withAnswers ? question.images : imagesAsked(question);
  const ifAnswers = <T extends object>(fields: T): Partial<T> => (withAnswers ? fields : {});
  const unused = [...orders];

  function answering(part: Blank | Exclude<BankQuestion, { type: "matching" | "essay" | "fill-in-blanks" }>) {
    if (part.type === "short-answer" || part.type === "numerical") {
      const answers = part.answers.filter(({ credit = 1 }) => credit > 0).map(({ feedback, ...answer }) => answer);
      const best = answers.toSorted((a, b) => (b.credit ?? 1) - (a.credit ?? 1))[0]!;
      return {
        shown: { choices: [], ...ifAnswers({ answers }) },
        right: ["text" in best ? best.text : String(best.value)],
      };
    }
    const choices = unused.shift()!.map((source): Choice => part.choices[source]!);
    const shown = choices.map(({ text, correct }, place): PresentedChoice => ({
      label: choiceLabel(place),
      text,
      ...ifAnswers({ correct }),
    }));
    return {
      shown: { choices: shown },
      right: choices.flatMap(({ correct }, place) => (correct ? [choiceLabel(place)] : [])),
    };
  }

  const finish = (
    shown: Pick<PresentedQuestion, "choices"> & Partial<PresentedQuestion>,
    correct: string | string[] | null,
  ) => ({
    ...{ id, type, text, format, points, images },
    ...shown,
    ...ifAnswers({ correct, feedback: question.feedback }),
  });

  switch (question.type) {
    case "essay":
      return finish({ choices: [] }, null);
    case "matching": {
      const options = matchOptions(question);
      const texts = orders[0]!.map((source) => options[source]!);
      const choices = texts.map((text, place) => ({ label: choiceLabel(place), text }));
      const correct = question.pairs.map(({ match }) => choiceLabel(texts.indexOf(match)));
      return finish({ choices, prompts: question.pairs.map(({ prompt }) => prompt) }, correct);
    }
    case "fill-in-blanks": {
      const blanks = question.blanks.map((blank) => ({ type: blank.type, ...answering(blank) }));
      const shown = blanks.map(({ type, shown }) => ({ type, ...shown }));
      return finish(
        { choices: [], blanks: shown },
        blanks.map(({ right }) => right[0]!),
      );
    }
    default: {
      const { shown, right } = answering(question);
      const unit = question.type === "numerical" && question.unit !== undefined ? { unit: question.unit } : {};
      return finish({ ...shown, ...unit }, question.type === "multiple" ? right : right[0]!);
    }
  }
}

/** A question as its author wrote it, with its key. */
export function presentUnshuffled(question: BankQuestion): PresentedQuestion {
  const orders = choiceLists(question).map(({ length }) => Array.from({ length }, (_, place) => place));
  return presentQuestion(question, orders, true);
}
