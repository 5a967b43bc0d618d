// Merges printed papers into one PDF. Each page gets a footer with the paper's code and the page number, and each paper
// starts on a new sheet.
import {
  PDFArray,
  PDFDict,
  PDFDocument,
  PDFName,
  rgb,
  StandardFonts,
  type PDFEmbeddedPage,
  type PDFPage,
} from "@cantoo/pdf-lib";
import { escapeHtml } from "../../questions/html.js";
import { fill } from "../../questions/words/words.js";
import { paperAnchor } from "./frame.js";
import type { PaperFooter } from "./paper.js";

const [SIDE_MARGIN, FOOTER_Y, FONT_SIZE] = [48, 30, 8.5];
/** The size of a footer's label in points, and how far its baseline is above its lower edge. */
const LABEL = { width: 240, height: 18, baseline: 6 };

interface Footer extends PaperFooter {
  page: PDFPage;
  label: string;
}

/**
 * Finds the page on which each paper starts. Each paper links to itself, and the browser records the target of every
 * such link in the PDF as a named destination.
 */
function findFirstPages(batch: PDFDocument, papers: readonly PaperFooter[]): number[] {
  const targets = batch.catalog.lookup(PDFName.of("Dests"), PDFDict);
  const refs: unknown[] = batch.getPages().map(({ ref }) => ref);
  return papers.map(({ code }) => refs.indexOf(targets.lookup(PDFName.of(paperAnchor(code)), PDFArray).get(0)));
}

/** A document with one small page for each label. The browser prints it, because a PDF's own fonts are only Latin. */
function writeLabels(footers: readonly Footer[]): string {
  const pages = footers.map(
    ({ label, words }) => `<p lang="${words.tag}" dir="${words.direction}">${escapeHtml(label)}</p>`,
  );
  return `<!doctype html><meta charset="utf-8"><style>
@page { size: ${LABEL.width}pt ${LABEL.height}pt; margin: 0; }
body { margin: 0; font: ${FONT_SIZE}pt/${LABEL.height - 1}pt Arial, "Liberation Sans", sans-serif; color: #333; }
p { margin: 0; height: ${LABEL.height - 1}pt; contain: strict; text-align: right; white-space: nowrap; }
p + p { break-before: page; }
</style>${pages.join("")}`;
}

export async function createPdfMerger(title: string, isDoubleSided: boolean) {
  const merged = await PDFDocument.create({ updateMetadata: false });
  merged.setTitle(title);
  const footers: Footer[] = [];

  /** Adds a PDF of these papers. */
  async function add(bytes: Uint8Array, papers: readonly PaperFooter[]): Promise<void> {
    const batch = await PDFDocument.load(bytes, { updateMetadata: false });
    const starts = findFirstPages(batch, papers);
    // The links were needed only to find the first pages, and would be broken in the merged file.
    for (const page of batch.getPages()) page.node.delete(PDFName.of("Annots"));
    const pages = await merged.copyPages(batch, batch.getPageIndices());
    papers.forEach(({ code, words }, position) => {
      const previous = footers.at(-1);
      if (previous && isDoubleSided && footers.length % 2 === 1) {
        const page = merged.addPage([previous.page.getWidth(), previous.page.getHeight()]);
        footers.push({ ...previous, page, label: previous.words.hints.blankPage });
      }
      const paperPages = pages.slice(starts[position], starts[position + 1]);
      for (const [number, page] of paperPages.entries()) {
        const label = fill(words, words.labels.pageOf, { n: number + 1, total: paperPages.length });
        footers.push({ code, words, page: merged.addPage(page), label });
      }
    });
  }

  async function finish(print: (html: string) => Promise<Uint8Array>): Promise<Uint8Array> {
    const distinct = [...new Map(footers.map((footer) => [footer.label, footer])).values()];
    const printed = await merged.embedPdf(await print(writeLabels(distinct)), [...distinct.keys()]);
    const labels = new Map<string, PDFEmbeddedPage>(distinct.map(({ label }, number) => [label, printed[number]!]));
    const font = await merged.embedFont(StandardFonts.Helvetica);
    for (const { page, code, label } of footers) {
      page.drawText(code, { x: SIDE_MARGIN, y: FOOTER_Y, size: FONT_SIZE, font, color: rgb(0.2, 0.2, 0.2) });
      page.drawPage(labels.get(label)!, {
        x: page.getWidth() - SIDE_MARGIN - LABEL.width,
        y: FOOTER_Y - LABEL.baseline,
      });
    }
    return merged.save();
  }
  return { add, finish };
}
