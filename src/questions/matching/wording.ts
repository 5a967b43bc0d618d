import { BLANK_MARKER, matchOptions, type Question } from "../question.js";
import { foldText } from "./fold.js";

/** A text that a paper shows after the stem, in any order: a choice, or a prompt of a matching question. */
export interface Part {
  text: string;
  /** The number of the choice's list among the question's `choiceLists`. A prompt is in no list. */
  list?: number;
  /** The choice's position in the author's order. */
  position: number;
}

/** What a candidate reads of one revision of a question, as folded text. */
export interface Wording {
  slot: number;
  stem: string;
  parts: Part[];
  passage?: string;
}

/** `toPlainText` gives the text that a reader sees for one of the question's stored texts. */
export function wordingOf(slot: number, question: Question, toPlainText: (text: string) => string): Wording {
  const read = (text: string) => foldText(toPlainText(text));
  const toParts = (texts: string[], list?: number) =>
    texts.map((text, position): Part => ({ text: read(text), list, position }));
  const textsOf = (choices: { text: string }[]) => choices.map(({ text }) => text);
  let { text } = question;
  let parts = toParts(textsOf(question.choices), 0);
  if (question.type === "matching") {
    parts = [...toParts(question.pairs.map(({ prompt }) => prompt)), ...toParts(matchOptions(question), 0)];
  } else if (question.type === "fill-in-blanks") {
    text = text.replace(BLANK_MARKER, " _ ");
    parts = question.blanks
      .filter((blank) => blank.type === "single")
      .flatMap(({ choices }, list) => toParts(textsOf(choices), list));
  }
  return { slot, passage: question.passage, stem: read(text), parts: parts.filter((part) => part.text !== "") };
}
