// An LMS shows the options of a drop-down list as text, without markup.
import { htmlToText, textToHtml } from "../../questions/html.js";
import { matchOptions, type Question } from "../../questions/question.js";

const SCRIPT_SOURCE = "0123456789+-−=()";
const SCRIPTS = {
  sup: { sign: "^", characters: "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁼⁽⁾" },
  sub: { sign: "_", characters: "₀₁₂₃₄₅₆₇₈₉₊₋₋₌₍₎" },
};

/** Rewrites the innermost superscripts and subscripts as text, so that 10<sup>2</sup> is 10² and not 102. */
const spellOutScripts = (html: string) =>
  html.replace(/<(sup|sub)>([^<]*)<\/\1>/g, (_, tag: keyof typeof SCRIPTS, text: string) => {
    const { sign, characters } = SCRIPTS[tag];
    const small = Array.from(text, (character) => characters[SCRIPT_SOURCE.indexOf(character)]);
    return small.includes(undefined) ? `${sign}(${text})` : small.join("");
  });

const removeEmphasis = (html: string) => html.replace(/<\/?(?:b|strong|i|em|var|span)>/g, "");

/** Whether an HTML text would mean something else without its tags. */
export const needsMarkup = (html: string) => /<(?:img|math|table|su[bp])\b|vertical-align:/.test(html);

export function toOptionText(text: string, format: Question["format"]): string {
  return format === "plain" ? text : htmlToText(spellOutScripts(removeEmphasis(text)));
}

/** The options of each drop-down list of a question. */
export function listDropDowns(question: Question): string[][] {
  if (question.type === "matching") return [matchOptions(question)];
  if (question.type !== "fill-in-blanks") return [];
  return question.blanks.flatMap((blank) => (blank.type === "single" ? [blank.choices.map(({ text }) => text)] : []));
}

/** Whether `toOptionText` keeps the meaning of each option, and keeps the options of each list apart. */
export function hasTextOptions(question: Question): boolean {
  if (question.format === "plain") return true;
  return listDropDowns(question).every((options) => {
    const texts = new Set(options.map((option) => toOptionText(option, "html")));
    const losesMeaning = options.some((option) => needsMarkup(spellOutScripts(removeEmphasis(option))));
    return !losesMeaning && !texts.has("") && texts.size === new Set(options).size;
  });
}

/** The extras that give each option its markup back on import, unless its text has been edited. */
export function pickOptionExtras(options: readonly string[], format: Question["format"]) {
  const pairs = format === "plain" ? [] : options.map((html) => [toOptionText(html, format), html] as const);
  const changed = pairs.filter(([text, html]) => textToHtml(text) !== html);
  return changed.length > 0 ? { "options#": changed } : {};
}
