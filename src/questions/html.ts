// Rich text is HTML that `cleanHtml` has sanitised, which this file calls clean HTML. In clean HTML, the src of an
// image is the image's name in the bank, URI-encoded.
import { decodeHTML } from "entities";
import type { Element, ElementContent, Parents, Root, RootContent } from "hast";
import { fromParse5 } from "hast-util-from-parse5";
import { sanitize } from "hast-util-sanitize";
import { toHtml } from "hast-util-to-html";
import { parseFragment } from "parse5";
import { ALLOWED_STYLE, DEFAULT_BACKGROUND, DEFAULT_TEXT_COLOUR, SANITIZE_SCHEMA } from "./html-allowed.js";

const MAX_DEPTH = 200;
const TAB_WIDTH = 4;
const TAG_REPLACEMENTS: Partial<Record<string, string>> = {
  strike: "s",
  tt: "code",
  center: "div",
  big: "span",
  font: "span",
};

const BLOCK_TAG = /^(?:p|div|[uod]l|li|table|thead|tbody|tr|t[dh]|blockquote|h\d)$/;

export class HtmlTooDeepError extends Error {}

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => ({ "&": "&amp;", "<": "&lt;", ">": "&gt;" })[character] ?? "&quot;");
}

function expandTabs(line: string): string {
  const [first, ...rest] = line.split("\t");
  return rest.reduce((start, next) => start + " ".repeat(TAB_WIDTH - (start.length % TAB_WIDTH)) + next, first!);
}

/** Converts plain text to HTML that looks the same, with its line breaks, tabs and repeated spaces. */
export function textToHtml(text: string): string {
  return escapeHtml(text.includes("\t") ? text.replace(/[^\n]+/g, expandTabs) : text)
    .replace(/(?<=[ \n]) | (?=\n)/g, "\u00a0")
    .replaceAll("\n", "<br>");
}

export function decodeName(src: string): string {
  try {
    return decodeURIComponent(src);
  } catch {
    return src;
  }
}

/**
 * Removes everything that is not on the allowlist. `nameImage` turns the src of an image into its name in the bank.
 * Cleaning HTML that is already clean changes nothing.
 */
export function cleanHtml(html: string, nameImage: (src: string) => string = decodeName): string {
  if (!/[<>&]/.test(html)) return html.replace(/[ \t\n]+/g, " ").trim();
  let clean = cleanOnce(html, nameImage);
  // Removing a tag can leave a nesting that a browser would parse differently, so this repeats until nothing changes.
  for (let before = html, round = 0; clean !== before && clean.includes("<") && round < 4; round++)
    clean = cleanOnce((before = clean), decodeName);
  return clean;
}

function cleanOnce(html: string, nameImage: (src: string) => string): string {
  checkNestingDepth(html);
  const tree = fromParse5(parseFragment(html)) as Root;
  normaliseChildren(tree, nameImage, false);
  for (
    let [onlyChild] = tree.children;
    tree.children.length === 1 && isPlainWrapper(onlyChild);
    [onlyChild] = tree.children
  )
    tree.children = onlyChild.children;
  const characterReferences = { useNamedReferences: true };
  return toHtml(sanitize(tree, SANITIZE_SCHEMA), { characterReferences })
    .replace(/&#x26;/g, "&amp;")
    .trim();
}

/** The depth is checked before parsing, because the time to parse grows with the square of the depth. */
function checkNestingDepth(html: string): void {
  let depth = 0;
  for (const [, closing] of html.matchAll(
    /<(\/?)(?!(?:br|hr|img|p|li|td|th|tr|dd|dt|col|input|option|mspace)\b)[a-z]/gi,
  )) {
    depth = Math.max(0, depth + (closing ? -1 : 1));
    if (depth > MAX_DEPTH)
      throw new HtmlTooDeepError(`has HTML tags that are nested more than ${MAX_DEPTH} deep. Simplify its formatting`);
  }
}

function isPlainWrapper(node: RootContent | undefined): node is Element {
  return (
    node?.type === "element" &&
    /^(?:p|div)$/.test(node.tagName) &&
    !node.properties.style &&
    node.properties.dir !== "rtl"
  );
}

const isBlock = (node: RootContent | undefined) => node?.type === "element" && BLOCK_TAG.test(node.tagName);
const isWhitespace = (node: RootContent | undefined) =>
  node?.type === "text" ? node.value.trim() === "" : node?.type === "element" && node.tagName === "br";

/**
 * Normalises the elements before they are sanitised. It also removes what editors leave behind: comments, indentation,
 * empty paragraphs, and line breaks at the end of a paragraph.
 */
function normaliseChildren(parent: Parents, nameImage: (src: string) => string, isPreformatted: boolean): void {
  const children = (parent as Element).children.flatMap((child): ElementContent[] => {
    if (child.type === "comment") return [];
    if (child.type === "text")
      return [isPreformatted ? child : { ...child, value: child.value.replace(/[ \t\n]+/g, " ") }];
    normaliseChildren(child, nameImage, isPreformatted || child.tagName === "pre");
    return child.tagName === "img" ? normaliseImage(child, nameImage) : normaliseElement(child);
  });
  const isBlockItself = parent.type === "root" || isBlock(parent);
  while (isBlockItself && !isPreformatted && isWhitespace(children.at(-1))) children.pop();
  parent.children = children.filter((child, position) => {
    const isAtEdge =
      (isBlockItself && position === 0) || isBlock(children[position - 1]) || isBlock(children[position + 1]);
    return isPreformatted || child.type !== "text" || child.value !== " " || !isAtEdge;
  });
}

function normaliseImage({ properties }: Element, nameImage: (src: string) => string): Element["children"] {
  const { src, alt, width, dataEquationContent: latex } = properties;
  // Canvas shows a LaTeX formula as an image from its own server, so the formula is kept instead of the image.
  if (typeof latex === "string") return [{ type: "text", value: `\\(${latex}\\)` }];
  const name = typeof src === "string" ? nameImage(src).trim().normalize().toWellFormed() : "";
  const keptProperties = { src: encodeURIComponent(name), alt: alt?.trim() || undefined, width };
  return name === "" ? [] : [{ type: "element", tagName: "img", properties: keptProperties, children: [] }];
}

function normaliseElement(element: Element): Element["children"] {
  const { properties, children } = element;
  const styles = `${properties.style ?? ""};color:${properties.color ?? ""}`.toLowerCase().replace(/\s/g, "");
  properties.style =
    styles
      .split(";")
      .map((style) => style.replace(/^background:/, "background-color:"))
      .filter(
        (style) => ALLOWED_STYLE.test(style) && !DEFAULT_TEXT_COLOUR.test(style) && !DEFAULT_BACKGROUND.test(style),
      )
      .join(";") || undefined;
  element.tagName = TAG_REPLACEMENTS[element.tagName] ?? element.tagName.replace(/^\w+:(?=m)/, "");
  // A relative link points into the LMS that the question came from, and would not work here.
  if (element.tagName === "a" && !/^(?:https?|mailto):/i.test(String(properties.href))) element.tagName = "span";
  const isPlainSpan = element.tagName === "span" && !properties.style && properties.dir !== "rtl";
  return isPlainSpan || (children.length === 0 && /^(?:p|div|span|b|strong|i|em|u|a)$/.test(element.tagName))
    ? children
    : [element];
}

/** Whether clean HTML has only paragraphs and line breaks, so that plain text can express it too. */
export function isPlainHtml(html: string): boolean {
  return !/<(?!\/?(?:p|div|br)>)/.test(html);
}

/** Converts clean HTML to plain text, and keeps its paragraphs and line breaks. */
export function htmlToText(html: string): string {
  const lines = html
    .replace(/[ \t\n]+/g, " ")
    .replace(/ ?<br> ?/g, "\n")
    .replace(/ ?<\/?(?:p|div|li|tr|pre|blockquote|h\d)\b[^>]*> ?/g, "\f")
    .replace(/<\/t[dh]>/g, " ")
    .replace(/<[a-z/](?:[^>"]|"[^"]*")*>/g, "");
  const paragraphs = lines.split("\f").map((paragraph) => decodeHTML(paragraph).replaceAll("\u00a0", " ").trim());
  return paragraphs.filter(Boolean).join("\n\n");
}

const IMAGE_TAG = /<img src="([^"]*)"(?: alt="([^"]*)")?(?: width="[^"]*")?>/g;

/** The images that appear in clean HTML. */
export function findImages(html: string): { name: string; alt?: string }[] {
  return Array.from(html.matchAll(IMAGE_TAG), ([, src, alt]) => ({
    name: decodeName(decodeHTML(src!)),
    ...(alt && { alt: decodeHTML(alt) }),
  }));
}

/** Replaces the src of each image in clean HTML. */
export function withImageSources(html: string, sourceOf: (name: string) => string): string {
  return html.replace(
    /<img src="([^"]*)"/g,
    (_, src: string) => `<img src="${escapeHtml(sourceOf(decodeName(decodeHTML(src))))}"`,
  );
}

const TRAILING_IMAGE = /<p>(<img src="[^"]*"(?: alt="[^"]*")?>)<\/p>$/;

/**
 * Removes the images at the end of clean HTML that each have a paragraph of their own, and returns them separately. A
 * question's images are shown below its text anyway.
 */
export function extractImages(html: string): { html: string; images: ReturnType<typeof findImages> } {
  const images: ReturnType<typeof findImages> = [];
  for (
    let last;
    html.endsWith("></p>") && (last = TRAILING_IMAGE.exec(html)) && last.index > 0;
    html = html.slice(0, last.index)
  ) {
    images.unshift(...findImages(last[1]!));
  }
  return { html: images.length > 0 ? cleanHtml(html) : html, images };
}
