// How an exam's papers look. None of it affects which papers are drawn, so it can be changed at any time.
import { z } from "zod";
import { languageSchema } from "../questions/words/languages.js";
import { labelSchema } from "../validation.js";

export const DEFAULT_FONT_SIZE = 10;
export const fontSizeSchema = z.number().min(8).max(36);
export const columnsSchema = z.int().min(1).max(2);

export const appearanceSchema = z.strictObject({
  language: languageSchema
    .optional()
    .describe(
      "A BCP 47 tag, for the words around the questions. There are model-made translations for es, fr, de, pt, it, " +
        "zh and ar. Any other language gets the English words.",
    ),
  school: labelSchema.optional().describe("The name of the school, which is printed above the title."),
  logo: labelSchema.optional().describe("The name of an image of the bank, which is printed beside the title."),
  fontSize: fontSizeSchema
    .optional()
    .describe(`The size of a paper's text in points. The default is ${DEFAULT_FONT_SIZE}.`),
  columns: columnsSchema.optional().describe("The number of columns on a printed page. The default is 1."),
});

export type Appearance = z.output<typeof appearanceSchema>;

export const APPEARANCE_FIELDS = appearanceSchema.keyof().options;

/** The fields of an appearance that `fields` sets. */
export function pickAppearance(fields: Appearance): Appearance {
  return Object.fromEntries(
    APPEARANCE_FIELDS.flatMap((name) => (fields[name] === undefined ? [] : [[name, fields[name]]])),
  );
}
