import { parse, type DefaultTreeAdapterTypes } from "parse5";

type Node = DefaultTreeAdapterTypes.Node;

const UNSEEN = /^(?:head|script|style|template|noscript|svg|annotation|annotation-xml)$/;
const BLOCK =
  /^(?:address|article|aside|blockquote|br|caption|d[dlt]|div|fieldset|fig\w+|footer|form|h[1-6r]|header|legend|li|main|nav|[ou]l|option|p|pre|section|table|t[dhr])$/;

/** The text of a whole HTML page, with a line for each block. Nothing that the page refers to is loaded. */
export function htmlDocumentToText(html: string): string {
  const pieces: string[] = [];
  // A stack of its own, because a page can be nested more deeply than calls can.
  const stack: (Node | string)[] = [parse(html)];
  for (let node; (node = stack.pop()) !== undefined;) {
    if (typeof node === "string") pieces.push(node);
    else if ("value" in node)
      pieces.push(node.parentNode?.nodeName === "pre" ? node.value : node.value.replace(/\s+/g, " "));
    else if ("childNodes" in node && !UNSEEN.test(node.nodeName)) {
      if ("attrs" in node && node.attrs.some(({ name }) => name === "hidden")) continue;
      const edge = BLOCK.test(node.nodeName) ? "\n" : node.nodeName === "label" ? " " : "";
      pieces.push(edge);
      stack.push(edge);
      for (const child of node.childNodes.toReversed()) stack.push(child);
    }
  }
  const lines = pieces.join("").split("\n");
  return lines
    .map((line) => line.trim())
    .filter(Boolean)
    .join("\n");
}
