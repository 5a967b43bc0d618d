import { z } from "zod";
import type { PresentedQuestion } from "../present.js";
import { ar } from "./ar.js";
import { de } from "./de.js";
import { en } from "./en.js";
import { es } from "./es.js";
import { fr } from "./fr.js";
import { it } from "./it.js";
import { pt } from "./pt.js";
import type { Words } from "./words.js";
import { zh } from "./zh.js";

export const ENGLISH: Words = en;
export const LANGUAGES: readonly Words[] = [en, es, fr, de, pt, it, zh, ar];

function isLanguageTag(tag: string): boolean {
  try {
    // The syntax also allows a first part of 5 to 8 letters, but no language has one, and "Spanish" would pass.
    return new Intl.Locale(tag).language.length <= 3;
  } catch {
    return false;
  }
}

export const languageSchema = z
  .string()
  .max(35)
  .refine(isLanguageTag, 'must be a BCP 47 language tag, such as "es" or "pt-BR"');

export function findWords(language: string): Words | undefined {
  const base = new Intl.Locale(language).language;
  return LANGUAGES.find(({ tag }) => tag === base);
}

/** The words for a language tag. They are English if the language has no translation. */
export const wordsFor = (language: string | undefined): Words => (language && findWords(language)) || ENGLISH;

/** Which of the two English words a choice is, if it is one. Most file formats give no other words for them. */
export function readTruthWord(text: string): "true" | "false" | undefined {
  const word = text.toLowerCase();
  return word === "true" || word === "false" ? word : undefined;
}

/** Translates the choices "True" and "False" of a true-or-false question. An author's own words are kept. */
export function translateTruth<T extends Pick<PresentedQuestion, "type" | "choices">>(question: T, words: Words): T {
  const { type, choices } = question;
  if (words === ENGLISH || type !== "true-false" || !choices.every(({ text }) => readTruthWord(text))) return question;
  return {
    ...question,
    choices: choices.map((choice) => ({ ...choice, text: words.labels[readTruthWord(choice.text)!] })),
  };
}
