// Joins printed papers into one PDF, with each page's code and number, and each paper on a sheet of its own.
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
import { anchorOf } from "./paper.js";

const [SIDE, BOTTOM, FONT_SIZE] = [48, 30, 8.5];

/** The page on which each paper starts. A browser records the target of each link within a document by name. */
function firstPages(part: PDFDocument, codes: readonly string[]): number[] {
  const targets = part.catalog.lookup(PDFName.of("Dests"), PDFDict);
  const refs: unknown[] = part.getPages().map(({ ref }) => ref);
  return codes.map((code) => refs.indexOf(targets.lookup(PDFName.of(anchorOf(code)), PDFArray).get(0)));
}

function stamp(page: PDFPage, font: PDFFont, left: string, right: string): void {
  const style = { y: BOTTOM, size: FONT_SIZE, font, color: rgb(0.2, 0.2, 0.2) };
  page.drawText(left, { x: SIDE, ...style });
  page.drawText(right, { x: page.getWidth() - SIDE - font.widthOfTextAtSize(right, FONT_SIZE), ...style });
}

export async function startBinding(title: string, isDoubleSided: boolean) {
  const bound = await PDFDocument.create({ updateMetadata: false });
  bound.setTitle(title);
  const font = await bound.embedFont(StandardFonts.Helvetica);
  let previous = "";

  /** Adds a PDF of the papers with these codes. */
  async function add(bytes: Uint8Array, codes: readonly string[]): Promise<void> {
    const part = await PDFDocument.load(bytes, { updateMetadata: false });
    const starts = firstPages(part, codes);
    // The links have done their work, and lead nowhere in the joined file.
    for (const page of part.getPages()) page.node.delete(PDFName.of("Annots"));
    const pages = await bound.copyPages(part, part.getPageIndices());
    codes.forEach((code, place) => {
      const own = pages.slice(starts[place], starts[place + 1]);
      if (isDoubleSided && bound.getPageCount() % 2 === 1)
        stamp(bound.addPage([own[0]!.getWidth(), own[0]!.getHeight()]), font, previous, "This page is blank");
      own.forEach((page, number) => stamp(bound.addPage(page), font, code, `Page ${number + 1} of ${own.length}`));
      previous = code;
    });
  }
  return { add, finish: () => bound.save() };
}
