import { z } from "zod";
import { requiredText, storableText } from "../../validation.js";

export const KEY_STYLES = ["letter", "from-0", "from-1", "text", "separate", "star", "first", "accepted"] as const;
export type KeyStyle = (typeof KEY_STYLES)[number];

export const KEY_MARKS = [
  "answer-line",
  "answer-list",
  "in-question",
  "sign",
  "bold",
  "highlight",
  "color",
  "underline",
  "italic",
  "first",
] as const;
export type KeyMark = (typeof KEY_MARKS)[number];

export const TEXT_FORMATS = [
  "csv",
  "json",
  "yaml",
  "gift",
  "aiken",
  "text",
  "markdown",
  "moodle-xml",
  "qti12",
  "qti21",
  "qti30",
  "blackboard",
  "brightspace",
  "moodle-backup",
  "h5p",
] as const;
export type TextFormat = (typeof TEXT_FORMATS)[number];

/** The options that say how to read a file when Quizmint cannot work that out from its content. */
export const readOptionsSchema = z.object({
  format: z
    .enum(TEXT_FORMATS)
    .optional()
    .describe("The format of a text file. Set this only if Quizmint detects the wrong format."),
  sheet: requiredText(200).optional().describe("The name of a sheet in a workbook. Only that sheet is read."),
  encoding: requiredText(40)
    .optional()
    .describe("The character encoding of a file that is not Unicode, such as windows-1250."),
  separator: storableText(4)
    .min(1)
    .optional()
    .describe('The character between the cells of a CSV row, such as ";". For a tab, write "tab".'),
  headerRow: z.coerce
    .number()
    .int()
    .min(0)
    .max(1000)
    .optional()
    .describe("The number of the row that holds the column names, counted from 1. Use 0 if the table has no such row."),
  columns: requiredText(4000)
    .optional()
    .describe(
      'What each column holds (its role). List the roles in the order of the columns ("question,choice,choice,answer"), or give a column name or number before each role ("Frage:question,7:answer").',
    ),
  answerAs: z
    .enum(KEY_STYLES)
    .optional()
    .describe(
      "How a table shows the right answer: as the letter of a choice (letter), as its number (from-0, from-1), as its text (text), in a column apart from the wrong choices (separate), or with a * beside it (star). With first, the first choice is always right. With accepted, every listed answer is right.",
    ),
  keyMark: z
    .enum(KEY_MARKS)
    .optional()
    .describe(
      "What shows the right answer in a typed exam: a line after the choices (answer-line), a list at the end (answer-list), a letter in the question (in-question), a sign such as * (sign), or a style. It decides wherever a question has it. With first, the first choice is always right.",
    ),
  withoutKey: z
    .enum(["essay", "answer-below"])
    .optional()
    .describe(
      "How to read a question of a typed exam that has no choices and no answer line: as an essay, or with the lines below its first line as its answer (answer-below).",
    ),
});

export type ReadOptions = z.output<typeof readOptionsSchema>;
