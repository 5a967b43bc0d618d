// XML as small trees, handed over one at a time so that a large file is never in memory as a whole.
import { decodeHTMLStrict } from "entities";
import { SaxesParser } from "saxes";
import { escapeHtml } from "../../questions/html.js";
import { formatNumber } from "../../wording.js";
import { extrasIn } from "../conversion/extras.js";
import { UnreadableFile } from "../conversion/reading.js";

const MAX_DEPTH = 200;
const MAX_ELEMENTS_HELD = 500_000;

/** The name under which a comment that holds a whole question is handed over. */
export const WHOLE = "#question";

export interface XmlElement {
  /** Without its prefix. */
  name: string;
  attributes: Partial<Record<string, string>>;
  children: (XmlElement | string)[];
  line: number;
  /** From a comment of ours among its children. */
  extras?: string;
}

/** Takes an element that has just closed, and returns true if it is done with and may be forgotten. */
export type Taker = (element: XmlElement, ancestors: readonly XmlElement[]) => boolean;

/** Parses a document and gives its root, less what `take` took. No DTD is read, and no entity of the file's expanded. */
export function parseXml(file: string, text: string, take: Taker = () => false): XmlElement {
  const start = text.search(/\S|$/);
  const linesSkipped = text.slice(0, start).split("\n").length - 1;
  const parser = new SaxesParser();
  const refuse = (what: string) => new UnreadableFile({ file, line: parser.line + linesSkipped }, "unreadable", what);
  const document: XmlElement = { name: "", attributes: {}, children: [], line: 0 };
  const open = [document];
  const heldBefore: number[] = [];
  let held = 0;

  // Hand-written files use HTML's entities without declaring them.
  const htmlEntity = (name: string) => [decodeHTMLStrict(`&${name};`)].find((decoded) => decoded !== `&${name};`);
  parser.ENTITIES = new Proxy(parser.ENTITIES, { get: (known, name: string) => known[name] ?? htmlEntity(name) });
  parser.on("error", ({ message }) => {
    throw refuse(`this is not valid XML: ${message.replace(/^\d+:\d+: |\.$/g, "")}.`);
  });
  parser.on("doctype", (declaration) => {
    if (declaration.includes("<!ENTITY"))
      throw refuse("the file declares XML entities, which are not read. Remove its DOCTYPE.");
  });
  parser.on("opentag", ({ name, attributes }) => {
    if (open.length > MAX_DEPTH) throw refuse(`the XML is nested more than ${MAX_DEPTH} deep.`);
    if (held >= MAX_ELEMENTS_HELD)
      throw refuse(`more than ${formatNumber(MAX_ELEMENTS_HELD)} elements stand here without a question.`);
    heldBefore.push(held++);
    open.push({ name: name.slice(name.indexOf(":") + 1), attributes, children: [], line: parser.line + linesSkipped });
  });
  parser.on("closetag", () => {
    const [element, before] = [open.pop()!, heldBefore.pop()!];
    if (take(element, open)) held = before;
    else open.at(-1)!.children.push(element);
  });
  const addText = (content: string) => void open.at(-1)!.children.push(content);
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("comment", (comment) => {
    const extras = extrasIn(comment);
    if (extras?.startsWith(' {"whole"'))
      take({ name: WHOLE, attributes: {}, children: [], line: parser.line + linesSkipped, extras }, open);
    else open.at(-1)!.extras ??= extras;
  });
  parser.write(text.slice(start)).close();
  return elementsOf(document)[0] ?? document;
}

export function elementsOf(parent: XmlElement | undefined, name?: string): XmlElement[] {
  return (parent?.children ?? []).filter(
    (child) => typeof child !== "string" && (name ?? child.name) === child.name,
  ) as XmlElement[];
}

/** The first element down a path of names. */
export function childOf(parent: XmlElement | undefined, ...path: string[]): XmlElement | undefined {
  return path.reduce((at, name) => elementsOf(at, name)[0], parent);
}

/** The outermost elements below this one that have a matching name, in document order. */
export function findAll(parent: XmlElement | undefined, name: string | RegExp): XmlElement[] {
  const matches = (element: XmlElement) => (typeof name === "string" ? element.name === name : name.test(element.name));
  return elementsOf(parent).flatMap((element) => (matches(element) ? element : findAll(element, name)));
}

export function textOf(node: XmlElement | string | undefined): string {
  return typeof node === "object" ? node.children.map(textOf).join("") : (node ?? "");
}

/** The trimmed text at a path, or undefined if it is empty. */
export function valueAt(parent: XmlElement | undefined, ...path: string[]): string | undefined {
  return textOf(childOf(parent, ...path)).trim() || undefined;
}

/** XHTML as HTML, still to be cleaned. `replace` may give other HTML for an element. */
export function markupOf(
  nodes: readonly (XmlElement | string)[],
  replace?: (element: XmlElement) => string | undefined,
): string {
  return nodes
    .map((node) => {
      if (typeof node === "string") return escapeHtml(node);
      const replaced = replace?.(node);
      if (replaced !== undefined) return replaced;
      const attributes = Object.entries(node.attributes).map(([name, value]) => ` ${name}="${escapeHtml(value!)}"`);
      const rest = /^(?:br|hr|img|col)$/.test(node.name) ? "" : `${markupOf(node.children, replace)}</${node.name}>`;
      return `<${node.name}${attributes.join("")}>${rest}`;
    })
    .join("");
}
