// Functions over the texts of a question that are displayed, and so are plain text or HTML as its `format` says. The
// accepted answers that a candidate types are always plain text.
import { findImages, htmlToText } from "./html.js";
import type { Question } from "./question.js";

type Fields = Readonly<Record<string, unknown>>;

const DISPLAYED_FIELDS = ["text", "feedback", "feedbackIfCorrect", "feedbackIfWrong", "rubric", "prompt", "match"];
const NESTED_LISTS = ["choices", "answers", "pairs", "blanks"];

/** Copies a question's fields, and applies `change` to each displayed text. The fields need not be validated yet. */
export function mapTexts<T extends Fields>(fields: T, change: (text: unknown, field: string) => unknown): T {
  function visit(part: unknown, parentList: string): unknown {
    if (typeof part !== "object" || part === null) return part;
    const copy: Record<string, unknown> = { ...part };
    for (const field of DISPLAYED_FIELDS) {
      const isTypedAnswer = parentList === "answers" && field === "text";
      if (copy[field] !== undefined && copy[field] !== null && !isTypedAnswer) copy[field] = change(copy[field], field);
    }
    for (const field of ["distractors", "prompts"]) {
      const texts = copy[field];
      if (Array.isArray(texts)) copy[field] = texts.map((text) => change(text, "match"));
    }
    for (const name of NESTED_LISTS) {
      const parts = copy[name];
      if (Array.isArray(parts) && (parentList === "" || parentList === "blanks"))
        copy[name] = parts.map((inner) => visit(inner, name));
    }
    return copy;
  }
  return visit(fields, "") as T;
}

export function collectTexts(fields: Fields, includesField?: (field: string) => boolean): string[] {
  const texts: string[] = [];
  mapTexts(fields, (text, field) => typeof text === "string" && (includesField?.(field) ?? true) && texts.push(text));
  return texts;
}

/** Converts a question to plain text, without its markup. */
export function toPlainTextQuestion<T extends Pick<Question, "format">>(question: T): T {
  return question.format === "html"
    ? { ...mapTexts(question, (text) => htmlToText(text as string)), format: "plain" }
    : question;
}

type QuestionWithImages = Pick<Question, "format" | "images">;

/** The images that appear inside the question's HTML. */
export function inlineImages(question: QuestionWithImages): Question["images"] {
  return question.format === "html" ? collectTexts(question).flatMap(findImages) : [];
}

/** The images that do not appear inside any text. They are shown below the stem. */
export function imagesBelow(question: QuestionWithImages): Question["images"] {
  const inline = new Set(inlineImages(question).map(({ name }) => name));
  return question.images.filter(({ name }) => !inline.has(name));
}

/** The images that a candidate sees while answering. Images in feedback are left out, as they may reveal the key. */
export function imagesShownToCandidate(question: Question): Question["images"] {
  if (question.format === "plain") return question.images;
  const inline = collectTexts(question, (field) => /^(?:text|prompt|match)$/.test(field)).flatMap(findImages);
  const shown = new Set([...inline, ...imagesBelow(question)].map(({ name }) => name));
  return question.images.filter(({ name }) => shown.has(name));
}
