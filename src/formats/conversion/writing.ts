// What the writers of an LMS's formats share.
import { choiceLists } from "../../questions/choice-order.js";
import { escapeHtml, textToHtml, withImageSources } from "../../questions/html.js";
import type { BankQuestion, Question } from "../../questions/question.js";
import { imagesBelow, mapTexts } from "../../questions/texts.js";

export interface ExportContents {
  title: string;
  questions: readonly BankQuestion[];
  /** For papers: the same questions, paper by paper. */
  quizzes?: readonly Pick<ExportContents, "title" | "questions">[];
  /** By name, those that have been supplied. */
  images: ReadonlyMap<string, Uint8Array>;
}

export const encodePath = (path: string) => path.split("/").map(encodeURIComponent).join("/");

/** The question in HTML, with every image placed in it under the src that `sourceOf` gives. */
export function inHtml<Of extends Question>(question: Of, sourceOf: (name: string) => string): Of {
  const html: Of = question.format === "html" ? question : mapTexts(question, (text) => textToHtml(text as string));
  const below = imagesBelow(question).map(
    ({ name, alt }) =>
      `<p><img src="${encodeURIComponent(name)}"${alt === undefined ? "" : ` alt="${escapeHtml(alt)}"`}></p>`,
  );
  const placed: Of = { ...html, format: "html", text: html.text + below.join("") };
  return mapTexts(placed, (text) => withImageSources(text as string, sourceOf));
}

/** The question as it is if it is plain, and otherwise in HTML. */
export function inPlainOrHtml<Of extends Question>(question: Of, sourceOf: (name: string) => string): Of {
  return question.format === "plain" && question.images.length === 0 ? question : inHtml(question, sourceOf);
}

/** An LMS shuffles all of a question's choices or none, so it may only where any order will do. */
export function mayShuffle(question: Question): boolean {
  return (
    question.shuffleChoices !== false && choiceLists(question).every(({ length, movable }) => movable.length === length)
  );
}

/** For a format with a switch for shuffling: the author's setting, where the switch alone would not give it back. */
export function shufflingExtras(question: Question, isSwitchedOff: boolean) {
  return question.shuffleChoices === (isSwitchedOff ? false : null) ? {} : { shuffleChoices: question.shuffleChoices };
}

/** Whether it is the true-or-false question of an LMS, which has no labels of its own and no partial credit. */
export function isPlainTrueFalse({ type, choices }: Question): boolean {
  const [first, second] = choices;
  const isBare = choices.every(({ credit }) => credit === undefined);
  return type === "true-false" && isBare && first?.text === "True" && second?.text === "False";
}
