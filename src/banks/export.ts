import { z } from "zod";
import type { Db } from "../db/client.js";
import { BANK_FORMATS, writeBank } from "../formats/write-bank.js";
import { flagSchema } from "../validation.js";
import type { Bank } from "./banks.js";
import { loadImages } from "./images.js";
import { readAllQuestions, toBankQuestion } from "./revisions.js";

export const exportOptionsSchema = z.strictObject({
  format: z.enum(BANK_FORMATS).default("json").describe("The file format to export."),
  retired: flagSchema.default(true).describe("Whether the export includes retired questions."),
  images: flagSchema
    .default(false)
    .describe(
      "If true, a CSV, XLSX or GIFT export is a ZIP file that also contains the images. The other formats " +
        "always contain the images.",
    ),
});

export async function exportBank(
  db: Db,
  bank: Bank,
  { format, retired, images: withImages }: z.output<typeof exportOptionsSchema>,
) {
  const questions = (await readAllQuestions(db, bank))
    .map(toBankQuestion)
    .filter((question) => retired || !question.retired);
  const images = await loadImages(db, bank, questions);
  return writeBank(bank.slug, { title: bank.title, questions, images }, format, withImages);
}
