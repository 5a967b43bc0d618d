// The shape of a language's words around the questions, and how numbers are put into them.
import type { en } from "./en.js";

/** A text with a count. A language that has no separate singular, or avoids it as Arabic does here, has only `other`. */
interface CountedText {
  one?: string;
  other: string;
}

export interface Words extends Omit<typeof en, "direction" | "counts"> {
  direction: "ltr" | "rtl";
  counts: Record<keyof typeof en.counts, CountedText>;
}

const formats = new Map<string, { number: Intl.NumberFormat; plural: Intl.PluralRules }>();

function formatsOf({ tag }: Words) {
  // The digits are the same as in the questions' numbers, in every language.
  if (!formats.has(tag))
    formats.set(tag, {
      number: new Intl.NumberFormat(tag, { numberingSystem: "latn", maximumFractionDigits: 4 }),
      plural: new Intl.PluralRules(tag),
    });
  return formats.get(tag)!;
}

/** Puts values into a text, as in `fill(words, "Page {n}", { n: 2 })`. */
export function fill(words: Words, text: string, values: Record<string, number | string>): string {
  return text.replace(/\{(\w+)\}/g, (_, name: string) => {
    const value = values[name]!;
    return typeof value === "string" ? value : formatsOf(words).number.format(value);
  });
}

/** A count with its noun, such as "1 question" or "2,5 Punkte". */
export function count(words: Words, what: keyof Words["counts"], n: number): string {
  const { one, other } = words.counts[what];
  return fill(words, (formatsOf(words).plural.select(n) === "one" && one) || other, { n });
}
