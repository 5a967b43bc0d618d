import { escapeHtml } from "../../questions/html.js";
import { extrasComment } from "../conversion/extras.js";

/** Markup that is ready to be written. Anything else is text, and is escaped. */
export class Xml {
  constructor(readonly markup: string) {}
}

type Content = Xml | string | number | false | null | undefined | readonly Content[];

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

/** XML 1.0 has no way to write these, not even as references. */
// eslint-disable-next-line no-control-regex
export const withoutControls = (text: string) => text.replace(/[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g, " ");

function write(content: Content): string {
  if (content instanceof Xml) return content.markup;
  if (typeof content === "object" && content !== null) return content.map(write).join("");
  return content === false || content === null || content === undefined
    ? ""
    : escapeHtml(withoutControls(String(content)));
}

export function element(
  name: string,
  attributes: Record<string, string | number | boolean | undefined> = {},
  ...content: Content[]
): Xml {
  const given = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? "" : ` ${key}="${write(String(value))}"`,
  );
  const inner = write(content);
  return new Xml(`<${name}${given.join("")}${inner === "" ? "/>" : `>${inner}</${name}>`}`);
}

/** An element with no attributes. */
export const wrap = (name: string, ...content: Content[]) => element(name, {}, content);

export function extrasNode(extras: Record<string, unknown>): Xml {
  const comment = extrasComment(extras);
  return new Xml(comment === undefined ? "" : `<!-- ${comment} -->`);
}
