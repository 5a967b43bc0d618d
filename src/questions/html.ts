// Rich text is HTML that has been through `cleanHtml`. In it, an image's src is its name in the bank, URI-encoded.
import { decodeHTML } from "entities";
import type { Element, ElementContent, Parents, Root, RootContent } from "hast";
import { fromParse5 } from "hast-util-from-parse5";
import { sanitize } from "hast-util-sanitize";
import { toHtml } from "hast-util-to-html";
import { parseFragment } from "parse5";
import { ALLOWED, ALLOWED_STYLE, INK } from "./html-allowed.js";

const MAX_DEPTH = 200;
const SAME_AS: Partial<Record<string, string>> = { strike: "s", tt: "code", center: "div", big: "span", font: "span" };

const BLOCK = /^(?:p|div|[uod]l|li|table|thead|tbody|tr|t[dh]|blockquote|h\d)$/;

export class HtmlTooDeepError extends Error {}

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => ({ "&": "&amp;", "<": "&lt;", ">": "&gt;" })[character] ?? "&quot;");
}

/** HTML that shows a plain text as it is, with its lines and its runs of spaces. */
export function textToHtml(text: string): string {
  return escapeHtml(text)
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

/** Removes all that is not allowed. `nameImage` gives the name in the bank for an image's src. Idempotent. */
export function cleanHtml(html: string, nameImage: (src: string) => string = decodeName): string {
  if (!/[<>&]/.test(html)) return html.replace(/[ \t\n]+/g, " ").trim();
  let clean = cleanOnce(html, nameImage);
  // Unwrapping a tag can leave a nesting that a browser would parse otherwise.
  for (let before = html, round = 0; clean !== before && clean.includes("<") && round < 4; round++)
    clean = cleanOnce((before = clean), decodeName);
  return clean;
}

function cleanOnce(html: string, nameImage: (src: string) => string): string {
  refuseIfDeep(html);
  const tree = fromParse5(parseFragment(html)) as Root;
  prepare(tree, nameImage, false);
  for (let [only] = tree.children; tree.children.length === 1 && isBareBlock(only); [only] = tree.children)
    tree.children = only.children;
  const characterReferences = { useNamedReferences: true };
  return toHtml(sanitize(tree, ALLOWED), { characterReferences })
    .replace(/&#x26;/g, "&amp;")
    .trim();
}

/** Checked on the text, since parsing is quadratic in the depth. */
function refuseIfDeep(html: string): void {
  let depth = 0;
  for (const [, closing] of html.matchAll(
    /<(\/?)(?!(?:br|hr|img|p|li|td|th|tr|dd|dt|col|input|option|mspace)\b)[a-z]/gi,
  )) {
    depth = Math.max(0, depth + (closing ? -1 : 1));
    if (depth > MAX_DEPTH) throw new HtmlTooDeepError(`is HTML that is nested more than ${MAX_DEPTH} deep`);
  }
}

function isBareBlock(node: RootContent | undefined): node is Element {
  return (
    node?.type === "element" &&
    /^(?:p|div)$/.test(node.tagName) &&
    !node.properties.style &&
    node.properties.dir !== "rtl"
  );
}

const isBlock = (node: RootContent | undefined) => node?.type === "element" && BLOCK.test(node.tagName);
const isSpace = (node: RootContent | undefined) =>
  node?.type === "text" ? node.value.trim() === "" : node?.type === "element" && node.tagName === "br";

/** Also drops what editors leave behind: comments, indentation, empty paragraphs and breaks at the end of one. */
function prepare(parent: Parents, nameImage: (src: string) => string, isPreformatted: boolean): void {
  const children = (parent as Element).children.flatMap((child): ElementContent[] => {
    if (child.type === "comment") return [];
    if (child.type === "text")
      return [isPreformatted ? child : { ...child, value: child.value.replace(/[ \t\n]+/g, " ") }];
    prepare(child, nameImage, isPreformatted || child.tagName === "pre");
    return child.tagName === "img" ? prepareImage(child, nameImage) : prepareElement(child);
  });
  const isBlockItself = parent.type === "root" || isBlock(parent);
  while (isBlockItself && !isPreformatted && isSpace(children.at(-1))) children.pop();
  parent.children = children.filter((child, place) => {
    const isAtEdge = (isBlockItself && place === 0) || isBlock(children[place - 1]) || isBlock(children[place + 1]);
    return isPreformatted || child.type !== "text" || child.value !== " " || !isAtEdge;
  });
}

function prepareImage({ properties }: Element, nameImage: (src: string) => string): Element["children"] {
  const { src, alt, width, dataEquationContent: latex } = properties;
  // Canvas shows LaTeX as an image from its own server.
  if (typeof latex === "string") return [{ type: "text", value: `\\(${latex}\\)` }];
  const name = typeof src === "string" ? nameImage(src).trim().normalize().toWellFormed() : "";
  const kept = { src: encodeURIComponent(name), alt: alt?.trim() || undefined, width };
  return name === "" ? [] : [{ type: "element", tagName: "img", properties: kept, children: [] }];
}

function prepareElement(element: Element): Element["children"] {
  const { properties, children } = element;
  const styles = `${properties.style ?? ""};color:${properties.color ?? ""}`.toLowerCase().replace(/\s/g, "");
  properties.style =
    styles
      .split(";")
      .filter((style) => ALLOWED_STYLE.test(style) && !INK.test(style))
      .join(";") || undefined;
  element.tagName = SAME_AS[element.tagName] ?? element.tagName.replace(/^\w+:(?=m)/, "");
  // A link into the LMS that the question came from leads nowhere.
  if (element.tagName === "a" && !/^(?:https?|mailto):/i.test(String(properties.href))) element.tagName = "span";
  const isBare = element.tagName === "span" && !properties.style && properties.dir !== "rtl";
  return isBare || (children.length === 0 && /^(?:p|div|span|b|strong|i|em|u|a)$/.test(element.tagName))
    ? children
    : [element];
}

/** Whether clean HTML has nothing but paragraphs and lines, which plain text holds as well. */
export function isPlainHtml(html: string): boolean {
  return !/<(?!\/?(?:p|div|br)>)/.test(html);
}

/** The words of clean HTML, with its paragraphs and lines. */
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

/** The images that clean HTML places. */
export function imagesIn(html: string): { name: string; alt?: string }[] {
  return Array.from(html.matchAll(IMAGE_TAG), ([, src, alt]) => ({
    name: decodeName(decodeHTML(src!)),
    ...(alt && { alt: decodeHTML(alt) }),
  }));
}

/** Clean HTML with another src for each image. */
export function withImageSources(html: string, sourceOf: (name: string) => string): string {
  return html.replace(
    /<img src="([^"]*)"/g,
    (_, src: string) => `<img src="${escapeHtml(sourceOf(decodeName(decodeHTML(src))))}"`,
  );
}

const IMAGE_BELOW = /<p>(<img src="[^"]*"(?: alt="[^"]*")?>)<\/p>$/;

/** Takes off the images that end clean HTML, each in a paragraph of its own: there a question's images are shown anyway. */
export function liftImages(html: string): { html: string; images: ReturnType<typeof imagesIn> } {
  const images: ReturnType<typeof imagesIn> = [];
  for (
    let last;
    html.endsWith("></p>") && (last = IMAGE_BELOW.exec(html)) && last.index > 0;
    html = html.slice(0, last.index)
  ) {
    images.unshift(...imagesIn(last[1]!));
  }
  return { html: images.length > 0 ? cleanHtml(html) : html, images };
}
