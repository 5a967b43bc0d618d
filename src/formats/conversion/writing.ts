// The types and functions that the writers of LMS formats share.
import { choiceLists } from "../../questions/choice-order.js";
import { escapeHtml, textToHtml, withImageSources } from "../../questions/html.js";
import type { BankPassage } from "../../questions/passage.js";
import { wrongChoiceCost } from "../../questions/penalty.js";
import type { BankQuestion, Question } from "../../questions/question.js";
import { imagesBelow, mapTexts } from "../../questions/texts.js";
import type { Items } from "../../time-slicing.js";

export interface Quiz {
  title: string;
  questions: Items<BankQuestion>;
  /** The passages that its questions may name, by id. */
  passages?: ReadonlyMap<string, ExportedPassage>;
}

export interface ExportedPassage extends BankPassage {
  /** What an LMS calls it, if that is not to be its title or its id. */
  name?: string;
}

/** A question, with its passage if it is the first in its quiz that is about that passage. */
export type QuizItem = [question: BankQuestion, passage?: ExportedPassage];

export async function* readQuizItems({ questions, passages }: Quiz): AsyncGenerator<QuizItem> {
  const written = new Set<string | undefined>();
  for await (const question of questions) {
    yield [question, written.has(question.passage) ? undefined : passages?.get(question.passage ?? "")];
    written.add(question.passage);
  }
}

/** An LMS holds a passage as an item without answers. The extras tell Quizmint which passage that item is. */
export function toDescription(
  passage: ExportedPassage,
  toImageUrl: (name: string) => string,
  toHtml = toStyledHtmlQuestion,
) {
  const { id, title, name = title ?? id, format, images, text } = passage;
  const extras = { passageId: id, ...(title !== undefined && { title }), ...(format === "html" && { format }) };
  return { name, extras, html: toHtml({ text, format, images }, toImageUrl).text };
}

/** What an export holds. Questions and images are read when the writer needs them, so they need not fit in memory. */
export interface ExportContents {
  title: string;
  /** A bank is one quiz, and so is each paper. Every call starts again from the first question. */
  readQuizzes: () => Items<Quiz>;
  /** A function that reads each image, by name. An image that was never uploaded is not here. */
  images: ReadonlyMap<string, () => Promise<Uint8Array>>;
}

export async function* readExportedItems({ readQuizzes }: ExportContents): AsyncGenerator<QuizItem> {
  for await (const quiz of readQuizzes()) yield* readQuizItems(quiz);
}

export const encodePath = (path: string) => path.split("/").map(encodeURIComponent).join("/");

/** Converts a question to HTML, with an <img> for each of its images. `toImageUrl` gives the `src` of each. */
export function toHtmlQuestion<Q extends Pick<Question, "text" | "format" | "images">>(
  question: Q,
  toImageUrl: (name: string) => string,
): Q {
  const htmlQuestion: Q =
    question.format === "html" ? question : mapTexts(question, (text) => textToHtml(text as string));
  const imageTags = imagesBelow(question).map(
    ({ name, alt }) =>
      `<p><img src="${encodeURIComponent(name)}"${alt === undefined ? "" : ` alt="${escapeHtml(alt)}"`}></p>`,
  );
  const withImages: Q = { ...htmlQuestion, format: "html", text: htmlQuestion.text + imageTags.join("") };
  return mapTexts(withImages, (text) => withImageSources(text as string, toImageUrl));
}

/** Like `toHtmlQuestion`, and no image grows wider than the LMS's page. QTI 2.1 does not allow such a style. */
export function toStyledHtmlQuestion<Q extends Pick<Question, "text" | "format" | "images">>(
  question: Q,
  toImageUrl: (name: string) => string,
): Q {
  return mapTexts(toHtmlQuestion(question, toImageUrl), (text) =>
    (text as string).replace(/<img src="[^"]*"/g, '$& style="max-width:100%;height:auto"'),
  );
}

/** Returns a plain-text question without images unchanged, and converts any other question to HTML. */
export function toPlainOrHtmlQuestion<Q extends Question>(question: Q, toImageUrl: (name: string) => string): Q {
  return question.format === "plain" && question.images.length === 0
    ? question
    : toStyledHtmlQuestion(question, toImageUrl);
}

/**
 * An LMS shuffles either all of a question's choices or none, so it may shuffle only if no choice must stay in place.
 */
export function canLmsShuffle(question: Question): boolean {
  return (
    question.shuffleChoices !== false && choiceLists(question).every(({ length, movable }) => movable.length === length)
  );
}

/**
 * A format's shuffle flag is only on or off, but `shuffleChoices` can also be null. On import, off is read as false and
 * on as null. Returns `shuffleChoices` as an extra if that reading would change it.
 */
export function pickShuffleExtras(question: Question, isShuffleOffInFile: boolean) {
  return question.shuffleChoices === (isShuffleOffInFile ? false : null)
    ? {}
    : { shuffleChoices: question.shuffleChoices };
}

/**
 * Whether the question fits an LMS's true-or-false type: the choices are "True" and "False", with no partial credit
 * and no negative marking.
 */
export function isStandardTrueFalse(question: Question): boolean {
  const { type, choices } = question;
  const [first, second] = choices;
  const hasNoCredits = choices.every(({ credit }) => credit === undefined) && wrongChoiceCost(question) === 0;
  return type === "true-false" && hasNoCredits && first?.text === "True" && second?.text === "False";
}
