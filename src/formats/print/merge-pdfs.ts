// Merges printed papers into one PDF. Each page gets a footer with the paper's code and the page number, and each paper
// starts on a new sheet.
import {
  PDFArray,
  PDFDict,
  PDFDocument,
  PDFName,
  rgb,
  StandardFonts,
  type PDFFont,
  type PDFPage,
} from "@cantoo/pdf-lib";
import { paperAnchor } from "./paper.js";

const [SIDE_MARGIN, FOOTER_Y, FONT_SIZE] = [48, 30, 8.5];

/**
 * Finds the page on which each paper starts. Each paper links to itself, and the browser records the target of every
 * such link in the PDF as a named destination.
 */
function findFirstPages(batch: PDFDocument, codes: readonly string[]): number[] {
  const targets = batch.catalog.lookup(PDFName.of("Dests"), PDFDict);
  const refs: unknown[] = batch.getPages().map(({ ref }) => ref);
  return codes.map((code) => refs.indexOf(targets.lookup(PDFName.of(paperAnchor(code)), PDFArray).get(0)));
}

function drawFooter(page: PDFPage, font: PDFFont, left: string, right: string): void {
  const style = { y: FOOTER_Y, size: FONT_SIZE, font, color: rgb(0.2, 0.2, 0.2) };
  page.drawText(left, { x: SIDE_MARGIN, ...style });
  page.drawText(right, { x: page.getWidth() - SIDE_MARGIN - font.widthOfTextAtSize(right, FONT_SIZE), ...style });
}

export async function createPdfMerger(title: string, isDoubleSided: boolean) {
  const merged = await PDFDocument.create({ updateMetadata: false });
  merged.setTitle(title);
  const font = await merged.embedFont(StandardFonts.Helvetica);
  let previousCode = "";

  /** Adds a PDF of the papers with these codes. */
  async function add(bytes: Uint8Array, codes: readonly string[]): Promise<void> {
    const batch = await PDFDocument.load(bytes, { updateMetadata: false });
    const starts = findFirstPages(batch, codes);
    // The links were needed only to find the first pages, and would be broken in the merged file.
    for (const page of batch.getPages()) page.node.delete(PDFName.of("Annots"));
    const pages = await merged.copyPages(batch, batch.getPageIndices());
    codes.forEach((code, position) => {
      const paperPages = pages.slice(starts[position], starts[position + 1]);
      if (isDoubleSided && merged.getPageCount() % 2 === 1)
        drawFooter(
          merged.addPage([paperPages[0]!.getWidth(), paperPages[0]!.getHeight()]),
          font,
          previousCode,
          "This page is blank",
        );
      paperPages.forEach((page, number) =>
        drawFooter(merged.addPage(page), font, code, `Page ${number + 1} of ${paperPages.length}`),
      );
      previousCode = code;
    });
  }
  return { add, finish: () => merged.save() };
}
