// Papers as files for an LMS: in the presented order, with the LMS's own shuffling off.
import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { createImageStore } from "../formats/images/image-store.js";
import type { WrittenFile } from "../formats/rows/write.js";
import { writeBank } from "../formats/write-bank.js";
import type { IssuedPaper, PaperItem } from "../ledger/papers.js";
import { fileNameOf } from "../ledger/select-papers.js";
import { withImageSources } from "../questions/html.js";
import type { BankQuestion, Choice } from "../questions/question.js";
import { mapTexts } from "../questions/texts.js";
import { shorten } from "../wording.js";
import { loadImagesOf } from "./images.js";

export const LMS_FORMATS = ["moodle-xml", "gift", "qti12", "qti21"] as const;

function inPresentedOrder({ keyed, orders }: PaperItem): BankQuestion {
  const unused = [...orders];
  const ordered = (choices: readonly Choice[]) => unused.shift()!.map((source) => choices[source]!);
  const fixed = { shuffleChoices: false, retired: false };
  if (keyed.type !== "fill-in-blanks")
    return { ...keyed, ...fixed, choices: keyed.choices.length > 0 ? ordered(keyed.choices) : [] };
  return {
    ...keyed,
    ...fixed,
    blanks: keyed.blanks.map((blank) =>
      blank.type === "single" ? { ...blank, choices: ordered(blank.choices) } : blank,
    ),
  };
}

function withImagesRenamed(question: BankQuestion, rename: (name: string) => string): BankQuestion {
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
  const imagesOf = await loadImagesOf(db, bank, papers);
  // An image may have been replaced between two papers, which then need two names for it.
  const store = createImageStore([]);
  const names = new Map<Uint8Array, string | undefined>();
  const quizzes = papers.map((paper) => {
    function rename(name: string): string {
      const bytes = imagesOf(paper).get(name);
      if (bytes && !names.has(bytes)) names.set(bytes, store.add(name, bytes));
      return (bytes && names.get(bytes)) ?? name;
    }
    const { code, candidate } = paper.view;
    const title = shorten([code, candidate].filter(Boolean).join(" "), 130);
    // Moodle lists a category's questions by name, so the names carry the order.
    const nameAt = (place: number) => `${code} ${String(place + 1).padStart(String(paper.items.length).length, "0")}`;
    const topic = `${paper.view.exam ?? bank.slug} / ${title.replaceAll(" / ", "/")}`;
    return {
      title,
      questions: paper.items.map((item, place) => ({
        ...withImagesRenamed(inPresentedOrder(item), rename),
        title: nameAt(place),
        topic,
      })),
    };
  });
  const images = new Map(store.added.map(({ name, bytes }) => [name, bytes]));
  return writeBank(
    fileNameOf(papers, "papers"),
    { title: bank.title, questions: quizzes.flatMap(({ questions }) => questions), quizzes, images },
    format,
  );
}
