import { text as readAll } from "node:stream/consumers";
import { z } from "zod";
import type { Bank } from "../banks/banks.js";
import { createImageLoader } from "../banks/image-loader.js";
import type { Db } from "../db/client.js";
import { QuizmintError } from "../errors.js";
import { getExam } from "../exams/exams.js";
import { toDataUri } from "../formats/images/image-type.js";
import { DOCUMENT_END, PAGE_SIZES, writeDocumentStart, writePaper, type Printable } from "../formats/print/paper.js";
import type { WrittenFile } from "../formats/rows/write.js";
import { createFrameLoader } from "../ledger/paper-frame.js";
import { listPaperImages, type IssuedPaper } from "../ledger/papers.js";
import {
  buildFileName,
  readPapers,
  requireAtMostQuestions,
  splitIntoPages,
  type PaperSelection,
  type SelectedPaper,
} from "../ledger/select-papers.js";
import { presentPassages } from "../questions/passage.js";
import { presentQuestion } from "../questions/present.js";
import { labelCandidate } from "../requests/candidate.js";
import { joinIntoChunks } from "../time-slicing.js";
import { flagSchema, labelSchema, requiredText } from "../validation.js";
import { formatNumber } from "../wording.js";
import { withPrinter, type BrowserSettings } from "./browser.js";

const MAX_PAPERS_PER_PDF = 2000;
/** A PDF is put together in memory. */
const MAX_QUESTIONS_PER_PDF = 200_000;
/**
 * A PDF is printed in parts. A browser is slow on a long document, but every part stores its own copy of the fonts and
 * images, so parts should not be too small either.
 */
const PART_LIMITS = { papers: 25, questions: 2500 };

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

/** Loads the exams of the papers. Returns functions that give a paper's heading, and the paper as it is printed. */
async function preparePrinting(
  db: Db,
  bank: Bank,
  { papers }: PaperSelection,
  { answers, title, instructions }: PrintOptions,
) {
  const exams = new Map<string | null, { title: string; instructions?: string }>();
  for (const { exam } of papers) if (exam !== null && !exams.has(exam)) exams.set(exam, await getExam(db, bank, exam));
  const headingOf = (exam: string | null) => ({
    title: title ?? exams.get(exam)?.title ?? bank.title,
    instructions: instructions ?? exams.get(exam)?.instructions,
  });
  const loadImage = createImageLoader(db, bank);
  const loadFrame = createFrameLoader(db, bank);

  async function toPrintable(paper: IssuedPaper): Promise<Printable> {
    const { code, voided, exam, bankVersion } = paper.view;
    const candidate = labelCandidate(paper.view);
    const images = new Map<string, Uint8Array | undefined>();
    for (const { name } of listPaperImages(paper)) images.set(name, await loadImage(name, bankVersion));
    const questions = paper.items.map(({ question, keyed, orders, dropped }) =>
      answers
        ? {
            ...presentQuestion(keyed, orders, true),
            rubric: keyed.type === "essay" ? keyed.rubric : undefined,
            dropped: dropped !== undefined,
          }
        : presentQuestion(question, orders, false),
    );
    return {
      code,
      candidate,
      voided,
      ...headingOf(exam),
      sections: (await loadFrame(paper)).sections,
      questions,
      passages: presentPassages(paper.items),
      sourceOf: (name) => toDataUri(images.get(name)),
    };
  }
  return { headingOf, toPrintable };
}

/** Writes the papers, or their answer keys, as one HTML or PDF file. */
export async function printPapers(
  db: Db,
  bank: Bank,
  selection: PaperSelection,
  format: "html" | "pdf",
  options: PrintOptions,
  context: PrintContext,
): Promise<WrittenFile> {
  const { papers } = selection;
  const filename = `${buildFileName(selection, options.answers ? "keys" : "papers")}.${format}`;
  const layout = { pageSize: options.pageSize, isKey: options.answers, hasFooters: format === "html" };
  if (format === "pdf" && papers.length > MAX_PAPERS_PER_PDF) {
    throw new QuizmintError(
      "limit-exceeded",
      `A PDF holds at most ${formatNumber(MAX_PAPERS_PER_PDF)} papers, but you selected ` +
        `${formatNumber(papers.length)}. Select fewer papers, or use HTML.`,
    );
  }
  if (format === "pdf") requireAtMostQuestions(selection, MAX_QUESTIONS_PER_PDF, "A PDF");
  const { headingOf, toPrintable } = await preparePrinting(db, bank, selection, options);
  const { title } = headingOf(papers[0]!.exam);
  const codesOf = (part: readonly SelectedPaper[]) => part.map(({ code }) => code);

  // The parts of a PDF take their papers from one reading, which ends with the last part.
  const unprinted = readPapers(selection);
  async function* writeHtml(part: readonly SelectedPaper[]) {
    yield writeDocumentStart(title, codesOf(part), layout);
    for (let left = part.length; left > 0; left--)
      yield writePaper(await toPrintable((await unprinted.next()).value as IssuedPaper), layout);
    if (part.at(-1) === papers.at(-1)) await unprinted.next();
    yield DOCUMENT_END;
  }
  if (format === "html")
    return { filename, mediaType: "text/html; charset=utf-8", content: joinIntoChunks(writeHtml(papers)) };

  const content = await withPrinter(context, async (print) => {
    const { createPdfMerger } = await import("../formats/print/merge-pdfs.js");
    const binding = await createPdfMerger(title, options.doubleSided && !options.answers);
    let done = 0;
    for (const part of splitIntoPages(papers, PART_LIMITS)) {
      context.onProgress?.(done, papers.length);
      await binding.add(await print(await readAll(joinIntoChunks(writeHtml(part)))), codesOf(part));
      done += part.length;
    }
    context.onProgress?.(done, papers.length);
    return binding.finish();
  });
  return { filename, mediaType: "application/pdf", content };
}
