// The texts of a question that are shown, and so follow its format. What a candidate types is always plain.
import { htmlToText, imagesIn } from "./html.js";
import type { Question } from "./question.js";

type Fields = Readonly<Record<string, unknown>>;

const SHOWN = ["text", "feedback", "feedbackIfCorrect", "feedbackIfWrong", "rubric", "prompt", "match"];
const PARTS = ["choices", "answers", "pairs", "blanks"];

/** A copy of a question's fields, checked or not, with each shown text changed. */
export function mapTexts<Of extends Fields>(fields: Of, change: (text: unknown, field: string) => unknown): Of {
  function visit(part: unknown, list: string): unknown {
    if (typeof part !== "object" || part === null) return part;
    const copy: Record<string, unknown> = { ...part };
    for (const field of SHOWN) {
      const isTyped = list === "answers" && field === "text";
      if (copy[field] !== undefined && copy[field] !== null && !isTyped) copy[field] = change(copy[field], field);
    }
    for (const field of ["distractors", "prompts"]) {
      const texts = copy[field];
      if (Array.isArray(texts)) copy[field] = texts.map((text) => change(text, "match"));
    }
    for (const name of PARTS) {
      const parts = copy[name];
      if (Array.isArray(parts) && (list === "" || list === "blanks"))
        copy[name] = parts.map((inner) => visit(inner, name));
    }
    return copy;
  }
  return visit(fields, "") as Of;
}

function allTexts(fields: Fields, only?: (field: string) => boolean): string[] {
  const texts: string[] = [];
  mapTexts(fields, (text, field) => typeof text === "string" && (only?.(field) ?? true) && texts.push(text));
  return texts;
}

/** The question with its markup left out. */
export function inPlainText<Of extends Pick<Question, "format">>(question: Of): Of {
  return question.format === "html"
    ? { ...mapTexts(question, (text) => htmlToText(text as string)), format: "plain" }
    : question;
}

type Illustrated = Pick<Question, "format" | "images">;

export function placedImages(question: Illustrated): Question["images"] {
  return question.format === "html" ? allTexts(question).flatMap(imagesIn) : [];
}

/** The images that no text places, which are shown below the stem. */
export function imagesBelow(question: Illustrated): Question["images"] {
  const placed = new Set(placedImages(question).map(({ name }) => name));
  return question.images.filter(({ name }) => !placed.has(name));
}

/** The images that a candidate sees while answering: not those of the feedback, which may give the key away. */
export function imagesAsked(question: Question): Question["images"] {
  if (question.format === "plain") return question.images;
  const placed = allTexts(question, (field) => /^(?:text|prompt|match)$/.test(field)).flatMap(imagesIn);
  const asked = new Set([...placed, ...imagesBelow(question)].map(({ name }) => name));
  return question.images.filter(({ name }) => asked.has(name));
}
