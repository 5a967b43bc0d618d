import { z } from "zod";
import { appearanceSchema, columnsSchema, fontSizeSchema } from "../assembly/appearance.js";
import { PAGE_SIZES } from "../formats/print/paper.js";
import { flagSchema, labelSchema, requiredText } from "../validation.js";
import type { BrowserSettings } from "./browser.js";

const { language, school, logo } = appearanceSchema.shape;
const numberInQuery = (schema: z.ZodNumber) => z.coerce.number().pipe(schema);

export const printOptionsSchema = z.strictObject({
  answers: flagSchema
    .default(false)
    .describe("If true, the file contains the answer key of each paper instead of the paper itself."),
  results: flagSchema
    .optional()
    .describe(
      "If true, the file contains each candidate's answers, marks and feedback. Unanswered papers are left out.",
    ),
  hideKey: flagSchema
    .optional()
    .describe("If true, results show neither the right answers nor the questions' feedback, which may reveal them."),
  pageSize: z.enum(PAGE_SIZES).default("a4").describe("The size of the printed page."),
  doubleSided: flagSchema
    .default(true)
    .describe("If true, a PDF gets a blank page wherever a paper would otherwise start on the back of a sheet."),
  title: labelSchema.optional().describe("The title to print instead of the title of the exam or the bank."),
  instructions: requiredText(5000).optional().describe("The instructions to print instead of the exam's instructions."),
  language,
  school,
  logo,
  fontSize: numberInQuery(fontSizeSchema)
    .optional()
    .describe("The size of the text in points, from 8 to 36, instead of the exam's."),
  columns: numberInQuery(columnsSchema).optional().describe("The number of columns, 1 or 2, instead of the exam's."),
  largePrint: requiredText(5000)
    .optional()
    .describe(
      "The candidates whose papers get large type, in one column. Give each one's name, id or email, or their " +
        "paper's code, with semicolons or line breaks between them.",
    ),
  largePrintSize: numberInQuery(fontSizeSchema)
    .optional()
    .describe("The size of large print in points. The default is 18."),
});

export type PrintOptions = z.output<typeof printOptionsSchema>;

export interface PrintContext extends BrowserSettings {
  /** An image to print as the logo, in place of one of the bank's images. */
  logoFile?: Uint8Array;
  onProgress?: (done: number, total: number) => void;
}
