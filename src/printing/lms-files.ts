// Exports papers as files for an LMS. Questions and choices keep their issued order, and the LMS's shuffling is turned
// off.
import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { createImageStore } from "../formats/images/image-store.js";
import type { WrittenFile } from "../formats/rows/write.js";
import { writeBank } from "../formats/write-bank.js";
import type { IssuedPaper, PaperItem } from "../ledger/papers.js";
import { buildFileName } from "../ledger/select-papers.js";
import { withImageSources } from "../questions/html.js";
import type { BankQuestion, Choice } from "../questions/question.js";
import { mapTexts } from "../questions/texts.js";
import { shorten } from "../wording.js";
import { loadImagesOf } from "./images.js";

export const LMS_FORMATS = ["moodle-xml", "gift", "qti12", "qti21"] as const;

function applyChoiceOrder({ keyed, orders }: PaperItem): BankQuestion {
  const remainingOrders = [...orders];
  const reorder = (choices: readonly Choice[]) => remainingOrders.shift()!.map((source) => choices[source]!);
  const overrides = { shuffleChoices: false, retired: false };
  if (keyed.type !== "fill-in-blanks")
    return { ...keyed, ...overrides, choices: keyed.choices.length > 0 ? reorder(keyed.choices) : [] };
  return {
    ...keyed,
    ...overrides,
    blanks: keyed.blanks.map((blank) =>
      blank.type === "single" ? { ...blank, choices: reorder(blank.choices) } : blank,
    ),
  };
}

function renameImages(question: BankQuestion, rename: (name: string) => string): BankQuestion {
  const images = question.images.map((image) => ({ ...image, name: rename(image.name) }));
  const relink = (html: unknown) => withImageSources(html as string, (name) => encodeURIComponent(rename(name)));
  return { ...(question.format === "html" ? mapTexts(question, relink) : question), images };
}

export async function exportToLms(
  db: Db,
  bank: Bank,
  papers: readonly IssuedPaper[],
  format: (typeof LMS_FORMATS)[number],
): Promise<WrittenFile> {
  const getImages = await loadImagesOf(db, bank, papers);
  // If an image was replaced between two papers, the export contains both versions, so each needs its own name.
  const store = createImageStore([]);
  const names = new Map<Uint8Array, string | undefined>();
  const quizzes = papers.map((paper) => {
    function rename(name: string): string {
      const bytes = getImages(paper).get(name);
      if (bytes && !names.has(bytes)) names.set(bytes, store.add(name, bytes));
      return (bytes && names.get(bytes)) ?? name;
    }
    const { code, candidate } = paper.view;
    const title = shorten([code, candidate].filter(Boolean).join(" "), 130);
    // Moodle sorts the questions of a category by name, so each name ends in the question's number, padded with zeros.
    const nameAt = (i: number) => `${code} ${String(i + 1).padStart(String(paper.items.length).length, "0")}`;
    const topic = `${paper.view.exam ?? bank.slug} / ${title.replaceAll(" / ", "/")}`;
    return {
      title,
      questions: paper.items.map((item, i) => ({
        ...renameImages(applyChoiceOrder(item), rename),
        title: nameAt(i),
        topic,
      })),
    };
  });
  const images = new Map(store.added.map(({ name, bytes }) => [name, bytes]));
  return writeBank(
    buildFileName(papers, "papers"),
    { title: bank.title, questions: quizzes.flatMap(({ questions }) => questions), quizzes, images },
    format,
  );
}
