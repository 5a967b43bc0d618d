// Makes wide formulas and tables fit their column. If anything sticks out of a page, a browser shrinks every page of the
// file, and cuts off what still does not fit.
//
// A long formula is cut at its operators, so that it wraps. What cannot wrap gets its width as --width, from which the
// paper's CSS works out a smaller font. That needs no script, so it also works in the HTML file.
import { parseFragment } from "parse5";
import {
  attributeOf,
  childrenOf,
  formulaWidth,
  isElement,
  max,
  sum,
  textOf,
  unbreakableWidth,
  type Element,
  type Node,
} from "./widths.js";

/** In em. Anything narrower fits beside a choice's label in the narrowest column. */
const ALWAYS_FITS = 7;
const WRAPS_FROM = 16;
/** In em. Anything wider would be too small to read in one of two columns. */
const NEEDS_WHOLE_PAGE = 27;
const BREAKS_AFTER = /^[+\-−±=≠<>≤≥≈≡,;×⋅·→⟶⇌⇒⇔∧∨∪∩]$/;

const sourceOf = (html: string, { sourceCodeLocation: at }: Element) => html.slice(at!.startOffset, at!.endOffset);

function toFitted(tag: string, classes: string, width: number, content: string): string {
  const wide = width > NEEDS_WHOLE_PAGE ? " wide" : "";
  return `<${tag} class="${classes}${wide}" style="--width:${width.toFixed(1)}">${content}</${tag}>`;
}

/** Cuts a formula after each operator of its outermost row. A row in brackets is cut too if it is long. */
function splitFormula(math: Element): Element[][] {
  const flatten = (element: Element): Element[] =>
    childrenOf(element).flatMap((child) =>
      child.tagName === "mrow" && child.attrs.length === 0 && formulaWidth(child) > WRAPS_FROM ? flatten(child) : child,
    );
  const pieces: Element[][] = [[]];
  for (const element of flatten(math)) {
    const piece = pieces.at(-1)!;
    piece.push(element);
    const isSign = piece.length === 1 || attributeOf(element, "form") === "prefix";
    if (element.tagName === "mo" && !isSign && BREAKS_AFTER.test(textOf(element))) pieces.push([]);
  }
  return pieces.filter((piece) => piece.length > 0);
}

function fitFormula(html: string, math: Element): string {
  const [width, isBlock] = [formulaWidth(math), attributeOf(math, "display") === "block"];
  const pieces = width > WRAPS_FROM ? splitFormula(math) : [];
  if (pieces.length < 2)
    return width > ALWAYS_FITS ? toFitted("span", "fit", width, sourceOf(html, math)) : sourceOf(html, math);
  // The empty row keeps the operator between two operands, which gives it its spacing.
  const formulas = pieces.map(
    (piece) =>
      `<math displaystyle="${isBlock}"><mrow>${piece.map((part) => sourceOf(html, part)).join("")}<mrow></mrow></mrow></math>`,
  );
  const widest = max(pieces.map((piece) => sum(piece.map(formulaWidth))));
  return toFitted("span", `fit pieces${isBlock ? " block" : ""}`, widest, formulas.join("<wbr>"));
}

function fitTable(html: string, table: Element): string {
  const width = unbreakableWidth(table);
  return width > ALWAYS_FITS ? toFitted("div", "fit", width, sourceOf(html, table)) : sourceOf(html, table);
}

const findOutermost = (node: Node): Element[] =>
  !isElement(node) ? [] : /^(?:math|table)$/.test(node.tagName) ? [node] : node.childNodes.flatMap(findOutermost);

export function fitWideContent(html: string): string {
  if (!/<(?:math|table)\b/.test(html)) return html;
  let [fitted, copiedUntil] = ["", 0];
  for (const element of parseFragment(html, { sourceCodeLocationInfo: true }).childNodes.flatMap(findOutermost)) {
    const { startOffset, endOffset } = element.sourceCodeLocation!;
    if (startOffset < copiedUntil) continue;
    fitted +=
      html.slice(copiedUntil, startOffset) + (element.tagName === "math" ? fitFormula : fitTable)(html, element);
    copiedUntil = endOffset;
  }
  return fitted + html.slice(copiedUntil);
}
