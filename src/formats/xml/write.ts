import { escapeHtml } from "../../questions/html.js";
import type { Items } from "../../time-slicing.js";
import { formatExtrasComment } from "../conversion/extras.js";

/** Markup that is ready to be written. Anything else is text, and is escaped. */
export class Xml {
  constructor(readonly markup: string) {}
}

type XmlContent = Xml | string | number | false | null | undefined | readonly XmlContent[];

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

/** XML 1.0 cannot contain these characters, even as character references, so each becomes a space. */
// eslint-disable-next-line no-control-regex
export const replaceControlCharacters = (text: string) => text.replace(/[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g, " ");

function serialize(content: XmlContent): string {
  if (content instanceof Xml) return content.markup;
  if (typeof content === "object" && content !== null) return content.map(serialize).join("");
  return content === false || content === null || content === undefined
    ? ""
    : escapeHtml(replaceControlCharacters(String(content)));
}

export function element(
  name: string,
  attributes: Record<string, string | number | boolean | undefined> = {},
  ...content: XmlContent[]
): Xml {
  const attributeTexts = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? "" : ` ${key}="${serialize(String(value))}"`,
  );
  const inner = serialize(content);
  return new Xml(`<${name}${attributeTexts.join("")}${inner === "" ? "/>" : `>${inner}</${name}>`}`);
}

/** An element with no attributes. */
export const wrapIn = (name: string, ...content: XmlContent[]) => element(name, {}, content);

export function extrasCommentNode(extras: Record<string, unknown>): Xml {
  const comment = formatExtrasComment(extras);
  return new Xml(comment === undefined ? "" : `<!-- ${comment} -->`);
}

/** Stands for content that is too long to build at once. No text can be mistaken for it, since text has no NUL. */
export const GAP = new Xml("\0");

/** Yields a document, with each part of `content` on a line of its own in the place of the root's one `GAP`. */
export async function* writeAroundGap(root: Xml, content: Items<Xml>): AsyncGenerator<string> {
  const [start, end] = root.markup.split(GAP.markup);
  yield `${XML_DECLARATION}${start!}\n`;
  for await (const { markup } of content) yield `${markup}\n`;
  yield `${end!}\n`;
}
