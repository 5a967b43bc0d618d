// Exports papers as files for an LMS. Questions and choices keep their issued order, and the LMS's shuffling is turned
// off.
import type { Bank } from "../banks/banks.js";
import { createImageLoader } from "../banks/image-loader.js";
import type { Db } from "../db/client.js";
import { toHtmlQuestion, type ExportedPassage } from "../formats/conversion/writing.js";
import { createImageStore } from "../formats/images/image-store.js";
import type { WrittenFile } from "../formats/rows/write.js";
import { streamBank } from "../formats/write-bank.js";
import { layOutItems, type IssuedPaper, type PaperItem } from "../ledger/papers.js";
import { buildFileName, readPapers, requireAtMostQuestions, type PaperSelection } from "../ledger/select-papers.js";
import { escapeHtml, withImageSources } from "../questions/html.js";
import { formatQuestionNumbers, type PresentedPassage } from "../questions/passage.js";
import type { BankQuestion, Choice } from "../questions/question.js";
import { mapTexts } from "../questions/texts.js";
import { labelCandidate } from "../requests/candidate.js";
import { shorten } from "../wording.js";

export const LMS_FORMATS = ["moodle-xml", "gift", "qti12", "qti21"] as const;
/** Each question is a file, and the list of a zip's files stays in memory. */
const MAX_QUESTIONS_PER_QTI_21 = 500_000;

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

/** An LMS does not show the name of a description, so the title becomes a part of its text. */
function withTitleInText({ title, questions, ...passage }: PresentedPassage): ExportedPassage {
  if (title === undefined) return passage;
  const html = toHtmlQuestion(passage, encodeURIComponent);
  return { ...html, text: `<h4>${escapeHtml(title)}</h4>${html.text}` };
}

function renameImages<Item extends Pick<BankQuestion, "format" | "images">>(
  question: Item,
  rename: (name: string) => string,
): Item {
  const images = question.images.map((image) => ({ ...image, name: rename(image.name) }));
  const relink = (html: unknown) => withImageSources(html as string, (name) => encodeURIComponent(rename(name)));
  return { ...(question.format === "html" ? mapTexts(question, relink) : question), images };
}

/** If an image was replaced between two papers, the export contains both versions, so each needs its own name. */
function createImageNamer(db: Db, bank: Bank) {
  const loadImage = createImageLoader(db, bank);
  const store = createImageStore([]);
  const names = new Map<string, string>();
  const images = new Map<string, () => Promise<Uint8Array>>();

  /** Adds a paper's images to `images`, and returns a function that gives their names in the export. */
  async function addImagesOf({ items, view: { bankVersion } }: IssuedPaper): Promise<(name: string) => string> {
    for (const { name } of items.flatMap(({ keyed, passage }) => [...keyed.images, ...(passage?.images ?? [])])) {
      if (names.has(`${bankVersion} ${name}`)) continue;
      const bytes = await loadImage(name, bankVersion);
      names.set(`${bankVersion} ${name}`, (bytes && store.add(name, bytes)) ?? name);
      const newName = store.added.pop()?.name;
      if (newName !== undefined) images.set(newName, async () => (await loadImage(name, bankVersion))!);
    }
    return (name) => names.get(`${bankVersion} ${name}`) ?? name;
  }
  return { images, addImagesOf };
}

export async function exportToLms(
  db: Db,
  bank: Bank,
  selection: PaperSelection,
  format: (typeof LMS_FORMATS)[number],
): Promise<WrittenFile> {
  if (format === "qti21") requireAtMostQuestions(selection, MAX_QUESTIONS_PER_QTI_21, "A QTI 2.1 package");
  const { images, addImagesOf } = createImageNamer(db, bank);
  async function* readQuizzes() {
    for await (const paper of readPapers(selection)) {
      const rename = await addImagesOf(paper);
      const { code } = paper.view;
      const title = shorten([code, labelCandidate(paper.view)].filter(Boolean).join(" "), 130);
      // Moodle sorts the questions of a category by name, so each name ends in the question's number, padded with zeros.
      const nameAt = (i: number) => `${code} ${String(i + 1).padStart(String(paper.items.length).length, "0")}`;
      const topic = `${paper.view.exam ?? bank.slug} / ${title.replaceAll(" / ", "/")}`;
      const items = layOutItems(paper.items);
      const passages = new Map<string, ExportedPassage>();
      for (const [i, { passage }] of items.entries()) {
        if (!passage) continue;
        const name = `${nameAt(i - 1)} passage for ${formatQuestionNumbers(passage)}`;
        passages.set(passage.id, { ...renameImages(withTitleInText(passage), rename), name: shorten(name, 100) });
      }
      function* questions() {
        for (const [i, item] of items.entries())
          yield { ...renameImages(applyChoiceOrder(item), rename), title: nameAt(i), topic };
      }
      yield { title, questions: questions(), passages };
    }
  }
  return streamBank(buildFileName(selection, "papers"), { title: bank.title, readQuizzes, images }, format);
}
