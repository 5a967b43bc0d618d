// The fonts Symbol, Wingdings and Webdings show other characters than the ones that the file holds: "p" in Symbol is π.
import { codePoint } from "dingbat-to-unicode";
import type { XmlElement } from "../xml/read.js";
import { attribute } from "./xml.js";

const SYMBOL_FONT = /^(?:symbol|webdings|wingdings(?: [23])?)$/i;

/** Ticks, crosses, boxes and arrows whose exact equivalents are missing from most fonts, and their usual forms. */
const USUAL_FORMS = new Map(
  Object.entries({
    ...{ "✓": "🗸", "✗": "🗴🗶", "☑": "🗹", "☒": "🗵🗷⮽", "☐": "🞎🞏🞐◻□❑❒", "•": "⚫🞄", "○": "🔾⭘🞅🞆⚪", "▪": "⬝🞍" },
    ...{ "←": "🡨🡠🡐", "→": "🡪🡢🡒", "↑": "🡩🡡🡑", "↓": "🡫🡣🡓", "➢": "⮚" },
  }).flatMap(([usual, forms]) => Array.from(forms, (form) => [form, usual] as const)),
);

/** Characters that mean nothing without their font. */
export const PRIVATE_SYMBOL = /[\uf020-\uf0ff]/;

/** Word stores a symbol either as its own code or as that code plus F000. Returns undefined for an unknown symbol. */
export function decodeSymbol(font: string, code: number): string | undefined {
  if (!SYMBOL_FONT.test(font)) return code >= 0x20 && code < 0xd800 ? String.fromCharCode(code) : undefined;
  const symbol = codePoint(font, code >= 0xf000 && code <= 0xf0ff ? code - 0xf000 : code)?.string;
  return symbol && (USUAL_FORMS.get(symbol) ?? symbol);
}

export function decodeSymbols(text: string, font: string | undefined): string {
  if (font === undefined || !SYMBOL_FONT.test(font)) return text;
  return text.replace(/[!-\xff\uf020-\uf0ff]/g, (symbol) => decodeSymbol(font, symbol.charCodeAt(0)) ?? symbol);
}

export const readSymbol = (element: XmlElement) =>
  decodeSymbol(attribute(element, "font") ?? "", Number.parseInt(attribute(element, "char") ?? "", 16));
