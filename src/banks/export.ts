import { z } from "zod";
import type { Db } from "../db/client.js";
import { BANK_FORMATS, streamBank } from "../formats/write-bank.js";
import { flagSchema } from "../validation.js";
import type { Bank } from "./banks.js";
import { createImageLoader } from "./image-loader.js";
import { listImages } from "./images.js";
import { loadPassages } from "./passages.js";
import { readQuestionPages, toBankQuestion } from "./revisions.js";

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

/** The file is read from the database while it is written. It holds this version of the bank, whatever is edited meanwhile. */
export async function exportBank(
  db: Db,
  bank: Bank,
  { format, retired, images: withImages }: z.output<typeof exportOptionsSchema>,
) {
  async function* readQuestions() {
    for await (const page of readQuestionPages(db, bank))
      yield* page.map(toBankQuestion).filter((question) => retired || !question.retired);
  }
  const loadImage = createImageLoader(db, bank);
  const images = new Map(
    (await listImages(db, bank)).map(({ name }) => [name, async () => (await loadImage(name, bank.version))!]),
  );
  const passages = await loadPassages(db, bank);
  const { slug, title } = bank;
  return streamBank(
    slug,
    { title, readQuizzes: () => [{ title, questions: readQuestions(), passages }], images },
    format,
    withImages,
  );
}
