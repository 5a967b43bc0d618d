import { z } from "zod";
import { DOUBTS } from "../../questions/matching/places.js";
import { questionnaireSchema } from "../entry.js";

const lineSchema = z.int().describe("The line of the text on which it starts, counted from 1.");

const foundQuestionSchema = z.object({
  id: z.string(),
  line: lineSchema,
  text: z.string().describe("The start of the question, as the text has it."),
  exact: z.boolean().describe("False if the text differs from the bank's wording, even by one typing error."),
  doubt: z
    .enum(DOUBTS)
    .nullable()
    .describe(
      "Why this question is not certain. ambiguous: the alternatives fit as well. reworded: the text differs by " +
        "more than typing errors. repeated: the question also stands earlier in the text.",
    ),
  alternatives: z.array(z.string()).describe("The ids of other questions that fit as well."),
});

const unplacedSchema = z.object({
  line: lineSchema,
  text: z.string(),
  mayBeQuestion: z.boolean().describe("False if it reads like a heading or an instruction."),
});

const rankedPaperSchema = z.object({
  shared: z.array(z.string()).describe("The ids of the paper's questions that are in the text."),
  questionnaire: questionnaireSchema,
  questionsInOrder: z.int().describe("How many of the shared questions are in the same order as on this paper."),
  choiceListsCompared: z.int().describe("How many lists of choices the text shows for the shared questions."),
  choiceListsInOrder: z.int().describe("How many of those lists are in the same order as on this paper."),
  codeInText: z.boolean().describe("Whether this paper's code stands in the text."),
  probability: z
    .number()
    .describe(
      "An estimate, from 0 to 1, that the text was taken from this paper. It is 1 only for the paper that has " +
        "exactly the text's set.",
    ),
});

export const textVerdictSchema = z
  .object({
    bank: z.string().describe("The slug of the bank."),
    questionIds: z.array(z.string()).describe("The ids of the questions that were found, in the order of the text."),
    issued: z.boolean().describe("True only if the set is certain, and is in the ledger."),
    certain: z
      .boolean()
      .describe(
        "Whether questionIds is surely the text's whole set: no question has a doubt, and no unplaced text may be " +
          "a question. If it is false, then issued is false too, but the text may still be an issued paper.",
      ),
    questionnaire: questionnaireSchema.nullable(),
    closest: z
      .array(rankedPaperSchema)
      .describe("The papers that the text may come from, the likeliest first. For an issued set, only its paper."),
    questions: z.array(foundQuestionSchema),
    unplaced: z.array(unplacedSchema).describe("The text that is no question of this bank, except for labels."),
    repeatsNumbers: z.boolean().describe("True if the numbering starts again, as when a text holds several papers."),
  })
  .meta({ id: "TextVerdict" });

export const textCheckSchema = z.object({
  data: z.array(textVerdictSchema).describe("One item for each bank that has questions of the text, the best first."),
  unplaced: z.array(unplacedSchema).describe("The best bank's unplaced text, or all the text if no bank fits."),
});

export type RankedPaper = z.output<typeof rankedPaperSchema>;
export type TextVerdict = z.output<typeof textVerdictSchema>;
export type TextCheck = z.output<typeof textCheckSchema>;
