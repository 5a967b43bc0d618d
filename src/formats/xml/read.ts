// Parses XML into small trees and passes them to the caller one at a time, so that the tree of a large file is never in
// memory as a whole.
import { decodeHTMLStrict } from "entities";
import { SaxesParser } from "saxes";
import { LIMITS } from "../../limits.js";
import { escapeHtml } from "../../questions/html.js";
import { formatNumber } from "../../wording.js";
import { findExtrasInComment } from "../conversion/extras.js";
import { UnreadableFile } from "../conversion/reading.js";

const MAX_ELEMENTS_IN_MEMORY = 500_000;

/** A comment that holds a whole question is passed to the handler as an element with this name. */
export const WHOLE_QUESTION_COMMENT = "#question";

export interface XmlElement {
  /** The tag name without its namespace prefix. */
  name: string;
  attributes: Partial<Record<string, string>>;
  children: (XmlElement | string)[];
  line: number;
  /** The JSON of a Quizmint extras comment that is directly inside this element. */
  extras?: string;
}

/**
 * Called for each element when it closes. Returns true if it has consumed the element, which is then left out of the
 * tree.
 */
export type ElementHandler = (element: XmlElement, ancestors: readonly XmlElement[]) => boolean;

/**
 * Parses a document and returns its root, without the elements that `onElement` consumed. It never reads a DTD, and
 * never expands an entity that the file declares. A large document may be given in pieces.
 */
export function parseXml(
  file: string,
  document: string | Iterable<string>,
  onElement: ElementHandler = () => false,
): XmlElement {
  const [text, laterPieces] = typeof document === "string" ? [document, []] : ["", document];
  const start = text.search(/\S|$/);
  const linesSkipped = text.slice(0, start).split("\n").length - 1;
  const parser = new SaxesParser();
  const unreadable = (message: string) =>
    new UnreadableFile({ file, line: parser.line + linesSkipped }, "unreadable", message);
  const top: XmlElement = { name: "", attributes: {}, children: [], line: 0 };
  const openElements = [top];
  const countsAtOpen: number[] = [];
  let elementsInMemory = 0;

  // Hand-written files use HTML's entities without declaring them.
  const decodeHtmlEntity = (name: string) => [decodeHTMLStrict(`&${name};`)].find((decoded) => decoded !== `&${name};`);
  parser.ENTITIES = new Proxy(parser.ENTITIES, { get: (known, name: string) => known[name] ?? decodeHtmlEntity(name) });
  parser.on("error", (error) => {
    throw unreadable(`this is not valid XML: ${error.message.replace(/^\d+:\d+: |\.$/g, "")}.`);
  });
  parser.on("doctype", (declaration) => {
    if (declaration.includes("<!ENTITY"))
      throw unreadable(
        "the file declares XML entities, which Quizmint does not read. Remove the DOCTYPE from the file.",
      );
  });
  parser.on("opentag", ({ name, attributes }) => {
    if (openElements.length > LIMITS.nestingDepth)
      throw unreadable(`the XML is nested more than ${LIMITS.nestingDepth} deep, which is the limit.`);
    if (elementsInMemory >= MAX_ELEMENTS_IN_MEMORY)
      throw unreadable(
        `the XML has more than ${formatNumber(MAX_ELEMENTS_IN_MEMORY)} elements in one question or outside its questions, which is too many to read.`,
      );
    countsAtOpen.push(elementsInMemory++);
    openElements.push({
      name: name.slice(name.indexOf(":") + 1),
      attributes,
      children: [],
      line: parser.line + linesSkipped,
    });
  });
  parser.on("closetag", () => {
    const [element, countAtOpen] = [openElements.pop()!, countsAtOpen.pop()!];
    if (onElement(element, openElements)) elementsInMemory = countAtOpen;
    else openElements.at(-1)!.children.push(element);
  });
  const addText = (content: string) => void openElements.at(-1)!.children.push(content);
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("comment", (comment) => {
    const extras = findExtrasInComment(comment);
    if (extras?.startsWith(' {"whole"'))
      onElement(
        { name: WHOLE_QUESTION_COMMENT, attributes: {}, children: [], line: parser.line + linesSkipped, extras },
        openElements,
      );
    else openElements.at(-1)!.extras ??= extras;
  });
  parser.write(text.slice(start));
  for (const piece of laterPieces) parser.write(piece);
  parser.close();
  return childElements(top)[0] ?? top;
}

export function childElements(parent: XmlElement | undefined, name?: string): XmlElement[] {
  return (parent?.children ?? []).filter(
    (child) => typeof child !== "string" && (name ?? child.name) === child.name,
  ) as XmlElement[];
}

/** Follows a path of element names, and takes the first child with the right name at each step. */
export function findChild(parent: XmlElement | undefined, ...path: string[]): XmlElement | undefined {
  return path.reduce((current, name) => childElements(current, name)[0], parent);
}

/** The outermost elements below this one that have a matching name, in document order. */
export function findAll(parent: XmlElement | undefined, name: string | RegExp): XmlElement[] {
  const matches = (element: XmlElement) => (typeof name === "string" ? element.name === name : name.test(element.name));
  return childElements(parent).flatMap((element) => (matches(element) ? element : findAll(element, name)));
}

export function textContent(node: XmlElement | string | undefined): string {
  return typeof node === "object" ? node.children.map(textContent).join("") : (node ?? "");
}

/** The trimmed text at a path, or undefined if it is empty. */
export function textAt(parent: XmlElement | undefined, ...path: string[]): string | undefined {
  return textContent(findChild(parent, ...path)).trim() || undefined;
}

/** Writes XHTML nodes as HTML, which is not yet sanitised. `replace` may return other HTML to use for an element. */
export function serializeHtml(
  nodes: readonly (XmlElement | string)[],
  replace?: (element: XmlElement) => string | undefined,
): string {
  return nodes
    .map((node) => {
      if (typeof node === "string") return escapeHtml(node);
      const replaced = replace?.(node);
      if (replaced !== undefined) return replaced;
      const attributes = Object.entries(node.attributes).map(([name, value]) => ` ${name}="${escapeHtml(value!)}"`);
      const contentAndEndTag = /^(?:br|hr|img|col)$/.test(node.name)
        ? ""
        : `${serializeHtml(node.children, replace)}</${node.name}>`;
      return `<${node.name}${attributes.join("")}>${contentAndEndTag}`;
    })
    .join("");
}
