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
import { fileNameOf } from "../ledger/select-papers.js";
import { eachWithPauses, joinWithPauses } from "../pause.js";
import { presentQuestion } from "../questions/present.js";
import { flagSchema, labelSchema, requiredText } from "../validation.js";
import { formatNumber } from "../wording.js";
import { withPrinter, type BrowserSettings } from "./browser.js";
import { loadImagesOf } from "./images.js";

const MOST_IN_A_PDF = 2000;
/** A browser slows down on a long document, and fonts and images are stored once for each part. */
const PAPERS_PER_PART = 25;

export const printOptionsSchema = z.strictObject({
  answers: flagSchema.default(false).describe("Gives the answer keys, one a paper, in place of the papers."),
  pageSize: z.enum(PAGE_SIZES).default("a4"),
  doubleSided: flagSchema
    .default(true)
    .describe("In a PDF, adds a blank page where a paper would start on the back of a sheet."),
  title: labelSchema.optional().describe("In place of the exam's or the bank's."),
  instructions: requiredText(5000).optional().describe("In place of the exam's."),
});

export type PrintOptions = z.output<typeof printOptionsSchema>;

export interface Printing extends BrowserSettings {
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
  const imagesOf = await loadImagesOf(db, bank, papers);
  const printables: Printable[] = [];
  await eachWithPauses(papers, (paper) => {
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
    const own = exams.get(exam ?? "");
    const heading = { title: title ?? own?.title ?? bank.title, instructions: instructions ?? own?.instructions };
    printables.push({
      code,
      candidate,
      voided,
      ...heading,
      questions,
      sourceOf: (name) => toDataUri(imagesOf(paper).get(name)),
    });
  });
  return printables;
}

/** The papers, or their keys, in one file. */
export async function printPapers(
  db: Db,
  bank: Bank,
  papers: readonly IssuedPaper[],
  format: "html" | "pdf",
  options: PrintOptions,
  printing: Printing,
): Promise<WrittenFile> {
  const filename = `${fileNameOf(papers, options.answers ? "keys" : "papers")}.${format}`;
  const layout = { pageSize: options.pageSize, isKey: options.answers, hasFooters: format === "html" };
  if (format === "pdf" && papers.length > MOST_IN_A_PDF) {
    throw new QuizmintError(
      "limit-exceeded",
      `A PDF holds at most ${formatNumber(MOST_IN_A_PDF)} papers, not ${formatNumber(papers.length)}. Pick fewer, or use HTML.`,
    );
  }
  const printables = await toPrintables(db, bank, papers, options);
  if (format === "html")
    return {
      filename,
      mediaType: "text/html; charset=utf-8",
      content: joinWithPauses(writePapers(printables, layout)),
    };

  const content = await withPrinter(printing, async (print) => {
    const { startBinding } = await import("../formats/print/bind.js");
    const binding = await startBinding(printables[0]!.title, options.doubleSided && !options.answers);
    for (let start = 0; start < printables.length; start += PAPERS_PER_PART) {
      printing.onProgress?.(start, printables.length);
      const part = printables.slice(start, start + PAPERS_PER_PART);
      await binding.add(
        await print(await readAll(joinWithPauses(writePapers(part, layout)))),
        part.map(({ code }) => code),
      );
    }
    printing.onProgress?.(printables.length, printables.length);
    return binding.finish();
  });
  return { filename, mediaType: "application/pdf", content };
}
