import { htmlToText } from "../../questions/html.js";

export type Direction = "ltr" | "rtl";

const RIGHT_TO_LEFT = /[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}]/u;

/**
 * The direction of the language that a text is written in, or undefined if it has no letters. A browser goes by the first
 * letter, which is wrong for an Arabic sentence that starts with "pH". `around` decides a tie.
 */
export function findDirection(html: string, around: Direction = "ltr"): Direction | undefined {
  const text = htmlToText(html.replace(/<math\b[^]*?(?:<\/math>|$)/g, " "));
  if (!RIGHT_TO_LEFT.test(text)) return /\p{L}/u.test(text) ? "ltr" : undefined;
  if (text.endsWith("؟")) return "rtl";
  const words = (text.match(/\p{L}[\p{L}\p{M}]*/gu) ?? []).map((word) => RIGHT_TO_LEFT.test(word));
  const lead = 2 * words.filter(Boolean).length - words.length;
  // An Arabic instruction may quote a long English sentence, so only an English question overrules its first word.
  if (words[0]) return lead < 0 && !words.at(-1) && text.endsWith("?") && around === "ltr" ? "ltr" : "rtl";
  return lead === 0 ? around : lead > 0 ? "rtl" : "ltr";
}
