import { text as readAll } from "node:stream/consumers";
import { z } from "zod";
import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { QuizmintError } from "../errors.js";
import { getExam } from "../exams/exams.js";
import { toDataUri } from "../formats/images/image-type.js";
import { PAGE_SIZES, writePapers, type Printable } from "../formats/print/paper.js";
import type { WrittenFile } from "../formats/rows/write.js";
import type { IssuedPaper } from "../ledger/papers.js";
import { buildFileName } from "../ledger/select-papers.js";
import { presentQuestion } from "../questions/present.js";
import { forEachInTimeSlices, joinInTimeSlices } from "../time-slicing.js";
import { flagSchema, labelSchema, requiredText } from "../validation.js";
import { formatNumber } from "../wording.js";
import { withPrinter, type BrowserSettings } from "./browser.js";
import { loadImagesOf } from "./images.js";

const MAX_PAPERS_PER_PDF = 2000;
/**
 * A PDF is printed in parts. A browser is slow on a long document, but every part stores its own copy of the fonts and
 * images, so parts should not be too small either.
 */
const PAPERS_PER_PART = 25;

export const printOptionsSchema = z.strictObject({
  answers: flagSchema
    .default(false)
    .describe("If true, the file contains the answer key of each paper instead of the paper itself."),
  pageSize: z.enum(PAGE_SIZES).default("a4").describe("The size of the printed page."),
  doubleSided: flagSchema
    .default(true)
    .describe("If true, a PDF gets a blank page wherever a paper would otherwise start on the back of a sheet."),
  title: labelSchema.optional().describe("The title to print instead of the title of the exam or the bank."),
  instructions: requiredText(5000).optional().describe("The instructions to print instead of the exam's instructions."),
});

export type PrintOptions = z.output<typeof printOptionsSchema>;

export interface PrintContext extends BrowserSettings {
  onProgress?: (done: number, total: number) => void;
}

async function toPrintables(
  db: Db,
  bank: Bank,
  papers: readonly IssuedPaper[],
  { answers, title, instructions }: PrintOptions,
): Promise<Printable[]> {
  const slugs = new Set(papers.flatMap(({ view }) => view.exam ?? []));
  const exams = new Map(
    await Promise.all(Array.from(slugs, async (slug) => [slug, await getExam(db, bank, slug)] as const)),
  );
  const getImages = await loadImagesOf(db, bank, papers);
  const printables: Printable[] = [];
  await forEachInTimeSlices(papers, (paper) => {
    const { code, candidate, voided, exam } = paper.view;
    const questions = paper.items.map(({ question, keyed, orders, dropped }) =>
      answers
        ? {
            ...presentQuestion(keyed, orders, true),
            rubric: keyed.type === "essay" ? keyed.rubric : undefined,
            dropped: dropped !== undefined,
          }
        : presentQuestion(question, orders, false),
    );
    const paperExam = exams.get(exam ?? "");
    const heading = {
      title: title ?? paperExam?.title ?? bank.title,
      instructions: instructions ?? paperExam?.instructions,
    };
    printables.push({
      code,
      candidate,
      voided,
      ...heading,
      questions,
      sourceOf: (name) => toDataUri(getImages(paper).get(name)),
    });
  });
  return printables;
}

/** Writes the papers, or their answer keys, as one HTML or PDF file. */
export async function printPapers(
  db: Db,
  bank: Bank,
  papers: readonly IssuedPaper[],
  format: "html" | "pdf",
  options: PrintOptions,
  context: PrintContext,
): Promise<WrittenFile> {
  const filename = `${buildFileName(papers, options.answers ? "keys" : "papers")}.${format}`;
  const layout = { pageSize: options.pageSize, isKey: options.answers, hasFooters: format === "html" };
  if (format === "pdf" && papers.length > MAX_PAPERS_PER_PDF) {
    throw new QuizmintError(
      "limit-exceeded",
      `A PDF holds at most ${formatNumber(MAX_PAPERS_PER_PDF)} papers, but you selected ` +
        `${formatNumber(papers.length)}. Select fewer papers, or use HTML.`,
    );
  }
  const printables = await toPrintables(db, bank, papers, options);
  if (format === "html")
    return {
      filename,
      mediaType: "text/html; charset=utf-8",
      content: joinInTimeSlices(writePapers(printables, layout)),
    };

  const content = await withPrinter(context, async (print) => {
    const { createPdfMerger } = await import("../formats/print/merge-pdfs.js");
    const binding = await createPdfMerger(printables[0]!.title, options.doubleSided && !options.answers);
    for (let start = 0; start < printables.length; start += PAPERS_PER_PART) {
      context.onProgress?.(start, printables.length);
      const part = printables.slice(start, start + PAPERS_PER_PART);
      await binding.add(
        await print(await readAll(joinInTimeSlices(writePapers(part, layout)))),
        part.map(({ code }) => code),
      );
    }
    context.onProgress?.(printables.length, printables.length);
    return binding.finish();
  });
  return { filename, mediaType: "application/pdf", content };
}
