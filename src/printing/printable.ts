// Gathers what is printed on each paper, from the ledger, the exam and the options of the request.
import { DEFAULT_FONT_SIZE, pickAppearance } from "../assembly/appearance.js";
import type { Bank } from "../banks/banks.js";
import { createImageLoader } from "../banks/image-loader.js";
import { getImage } from "../banks/images.js";
import type { Db } from "../db/client.js";
import { getExam } from "../exams/exams.js";
import { toDataUri } from "../formats/images/image-type.js";
import type { Printable } from "../formats/print/frame.js";
import { createFrameLoader } from "../ledger/paper-frame.js";
import { listPaperImages, type IssuedPaper } from "../ledger/papers.js";
import type { PaperSelection } from "../ledger/select-papers.js";
import { presentPassages } from "../questions/passage.js";
import { presentQuestion } from "../questions/present.js";
import { wordsFor } from "../questions/words/languages.js";
import { labelCandidate } from "../requests/candidate.js";
import { findLargePrintCodes } from "./large-print.js";
import type { PrintOptions } from "./options.js";

const DEFAULT_LARGE_PRINT_SIZE = 18;

/** What is the same on all the papers of one exam. An option of the request overrides the exam's setting. */
async function loadHeading(db: Db, bank: Bank, slug: string | null, options: PrintOptions, logoFile?: Uint8Array) {
  const exam = slug === null ? undefined : await getExam(db, bank, slug);
  const {
    language = "en",
    school,
    logo,
    fontSize = DEFAULT_FONT_SIZE,
    columns = 1,
  } = { ...exam, ...pickAppearance(options) };
  const logoImage = logoFile ?? (logo === undefined ? undefined : (await getImage(db, bank, logo)).content);
  return {
    title: options.title ?? exam?.title ?? bank.title,
    instructions: options.instructions ?? exam?.instructions,
    words: wordsFor(language),
    logo: toDataUri(logoImage),
    language,
    school,
    fontSize,
    columns,
  };
}

/** Loads the exams of the papers. Returns functions that give a paper's heading, and the paper as it is printed. */
export async function preparePrinting(
  db: Db,
  bank: Bank,
  selection: PaperSelection,
  options: PrintOptions,
  logoFile?: Uint8Array,
) {
  const headings = new Map<string | null, Awaited<ReturnType<typeof loadHeading>>>();
  for (const { exam } of selection.papers)
    if (!headings.has(exam)) headings.set(exam, await loadHeading(db, bank, exam, options, logoFile));
  const headingOf = (exam: string | null) => headings.get(exam)!;
  const largePrintCodes = await findLargePrintCodes(db, selection, options.largePrint);
  const largePrint = { fontSize: options.largePrintSize ?? DEFAULT_LARGE_PRINT_SIZE, columns: 1 };
  const loadImage = createImageLoader(db, bank);
  const loadFrame = createFrameLoader(db, bank);

  async function toPrintable(paper: IssuedPaper): Promise<Printable> {
    const { code, voided, exam, bankVersion } = paper.view;
    const images = new Map<string, Uint8Array | undefined>();
    for (const { name } of listPaperImages(paper)) images.set(name, await loadImage(name, bankVersion));
    const questions = paper.items.map(({ question, keyed, orders, dropped }) =>
      options.answers
        ? {
            ...presentQuestion(keyed, orders, true),
            rubric: keyed.type === "essay" ? keyed.rubric : undefined,
            dropped: dropped !== undefined,
          }
        : presentQuestion(question, orders, false),
    );
    return {
      code,
      candidate: labelCandidate(paper.view),
      voided,
      ...headingOf(exam),
      ...(largePrintCodes.has(code) && largePrint),
      sections: (await loadFrame(paper)).sections,
      questions,
      passages: presentPassages(paper.items),
      sourceOf: (name) => toDataUri(images.get(name)),
    };
  }
  return { headingOf, toPrintable };
}
