import { text as readAll } from "node:stream/consumers";
import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { QuizmintError } from "../errors.js";
import { DOCUMENT_END, writeDocumentStart, writePaper } from "../formats/print/paper.js";
import type { WrittenFile } from "../formats/rows/write.js";
import type { IssuedPaper } from "../ledger/papers.js";
import {
  buildFileName,
  readPapers,
  requireAtMostQuestions,
  splitIntoPages,
  type PaperSelection,
  type SelectedPaper,
} from "../ledger/select-papers.js";
import { joinIntoChunks } from "../time-slicing.js";
import { formatNumber } from "../wording.js";
import { withPrinter } from "./browser.js";
import type { PrintContext, PrintOptions } from "./options.js";
import { preparePrinting } from "./printable.js";
import { keepAnswered, loadPrintableResult } from "./results.js";

const MAX_PAPERS_PER_PDF = 2000;
/** A PDF is put together in memory. */
const MAX_QUESTIONS_PER_PDF = 200_000;
/**
 * A PDF is printed in parts. A browser is slow on a long document, but every part stores its own copy of the fonts and
 * images, so parts should not be too small either.
 */
const PART_LIMITS = { papers: 25, questions: 2500 };

/** Writes the papers, or their answer keys, as one HTML or PDF file. */
export async function printPapers(
  db: Db,
  bank: Bank,
  selected: PaperSelection,
  format: "html" | "pdf",
  options: PrintOptions,
  context: PrintContext,
): Promise<WrittenFile> {
  const { selection, warnings } = options.results ? await keepAnswered(db, selected) : { selection: selected };
  const { papers } = selection;
  const filename = `${buildFileName(selection, options.results ? "results" : options.answers ? "keys" : "papers")}.${format}`;
  const layout = { pageSize: options.pageSize, isKey: options.answers, hasFooters: format === "html" };
  if (format === "pdf" && papers.length > MAX_PAPERS_PER_PDF) {
    throw new QuizmintError(
      "limit-exceeded",
      `A PDF holds at most ${formatNumber(MAX_PAPERS_PER_PDF)} papers, but you selected ` +
        `${formatNumber(papers.length)}. Select fewer papers, or use HTML.`,
    );
  }
  if (format === "pdf") requireAtMostQuestions(selection, MAX_QUESTIONS_PER_PDF, "A PDF");
  const { headingOf, toPrintable } = await preparePrinting(db, bank, selection, options, context.logoFile);
  const { title } = headingOf(papers[0]!.exam);
  const footersOf = (part: readonly SelectedPaper[]) =>
    part.map(({ code, exam }) => ({ code, words: headingOf(exam).words }));

  // The parts of a PDF take their papers from one reading, which ends with the last part.
  const unprinted = readPapers(selection);
  async function* writeHtml(part: readonly SelectedPaper[]) {
    yield writeDocumentStart(title, footersOf(part), layout);
    for (let left = part.length; left > 0; left--) {
      const paper = (await unprinted.next()).value as IssuedPaper;
      const result = options.results
        ? await loadPrintableResult(db, selection, paper, options.hideKey === true)
        : undefined;
      yield writePaper(await toPrintable(paper), layout, result);
    }
    if (part.at(-1) === papers.at(-1)) await unprinted.next();
    yield DOCUMENT_END;
  }
  if (format === "html")
    return { filename, mediaType: "text/html; charset=utf-8", content: joinIntoChunks(writeHtml(papers)), warnings };

  return withPrinter(context, async ({ print, missingCharacters }) => {
    const { createPdfMerger } = await import("../formats/print/merge-pdfs.js");
    const binding = await createPdfMerger(title, options.doubleSided && !options.answers);
    let done = 0;
    for (const part of splitIntoPages(papers, PART_LIMITS)) {
      context.onProgress?.(done, papers.length);
      await binding.add(await print(await readAll(joinIntoChunks(writeHtml(part)))), footersOf(part));
      done += part.length;
    }
    context.onProgress?.(done, papers.length);
    return {
      filename,
      mediaType: "application/pdf",
      content: await binding.finish(print),
      missingCharacters,
      warnings,
    };
  });
}
