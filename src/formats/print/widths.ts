// Estimates how wide a formula or a table is, in em, without a browser. The estimates err on the wide side.
import type { DefaultTreeAdapterMap } from "parse5";

export type Node = DefaultTreeAdapterMap["childNode"];
export type Element = DefaultTreeAdapterMap["element"];

const SCRIPT_SIZE = 0.75;
const CELL_PADDING = 1.15;
const BOLD = 1.08;

export const isElement = (node: Node): node is Element => "tagName" in node;
export const childrenOf = (element: Element): Element[] => element.childNodes.filter(isElement);
export const attributeOf = ({ attrs }: Element, name: string) => attrs.find((attr) => attr.name === name)?.value;
export const textOf = (node: Node): string =>
  isElement(node) ? node.childNodes.map(textOf).join("") : "value" in node ? node.value : "";

export const sum = (values: readonly number[]) => values.reduce((total, value) => total + value, 0);
export const max = (values: readonly number[]) => values.reduce((most, value) => Math.max(most, value), 0);

export function textWidth(text: string): number {
  const widthOf = (character: string) => {
    if (/[.,:;!'|il\s]/.test(character)) return 0.32;
    if (/[\p{M}\p{Cf}]/u.test(character)) return 0;
    if (/[mwMW%@]/.test(character)) return 0.95;
    if (/[\da-z()[\]/$-]/.test(character)) return 0.58;
    return character < "\u2000" ? 0.78 : 1.05;
  };
  return sum(Array.from(text, widthOf));
}

/** The sum of the widest cell of each column. A cell that spans columns is shared among them. */
function gridWidth(rows: readonly Element[], widthOf: (cell: Element) => number): number {
  const columns: number[] = [];
  for (const row of rows) {
    let column = 0;
    for (const cell of childrenOf(row)) {
      const span = Math.min(50, Math.max(1, parseInt(attributeOf(cell, "colspan") ?? "", 10) || 1));
      const share = widthOf(cell) / span;
      for (const end = column + span; column < end; column++) columns[column] = Math.max(columns[column] ?? 0, share);
    }
  }
  return sum(columns);
}

export function formulaWidth(element: Element): number {
  const { tagName } = element;
  if (tagName === "mtable") return gridWidth(childrenOf(element), (cell) => formulaWidth(cell) + 1);
  if (tagName === "mspace") return Math.max(0, parseFloat(attributeOf(element, "width") ?? "") || 0);
  if (tagName === "mo")
    return textWidth(textOf(element)) + (/^[()[\]{}|,.\p{Cf}]$/u.test(textOf(element)) ? 0.15 : 0.6);
  if (/^m(?:i|n|s|text)$/.test(tagName)) return 1.2 * textWidth(textOf(element));
  const widths = childrenOf(element).map(formulaWidth);
  if (/^m(?:frac|under|over|underover)$/.test(tagName)) return max(widths) + 0.3;
  if (/^m(?:sub|sup|subsup)$/.test(tagName)) return (widths[0] ?? 0) + SCRIPT_SIZE * max(widths.slice(1)) + 0.05;
  return sum(widths) + (/^m(?:sqrt|root|fenced|enclose)$/.test(tagName) ? 1 : 0);
}

/** The width of the widest thing in an element that cannot be broken across lines. */
export function unbreakableWidth(element: Element): number {
  if (element.tagName === "math") return formulaWidth(element);
  if (element.tagName === "table") {
    const rows = childrenOf(element)
      .flatMap(childrenOf)
      .filter(({ tagName }) => tagName === "tr");
    return gridWidth(rows, (cell) => unbreakableWidth(cell) * (cell.tagName === "th" ? BOLD : 1) + CELL_PADDING);
  }
  const wordsOf = (node: Node) => textOf(node).split(/[ \t\n]|(?<=[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Thai}])/u);
  return max(
    element.childNodes.map((node) => (isElement(node) ? unbreakableWidth(node) : max(wordsOf(node).map(textWidth)))),
  );
}
