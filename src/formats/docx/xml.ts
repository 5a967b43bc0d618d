// Reads the attributes and children of Word's XML. Names are compared without their prefixes, so the transitional and
// the strict form of the standard are read alike.
import type { XmlElement } from "../xml/read.js";

export function child(parent: XmlElement | undefined, name: string): XmlElement | undefined {
  if (parent) for (const node of parent.children) if (typeof node !== "string" && node.name === name) return node;
  return undefined;
}

export function attribute(element: XmlElement | undefined, name: string): string | undefined {
  for (const key in element?.attributes)
    if (key.endsWith(name) && (key.length === name.length || key[key.length - name.length - 1] === ":"))
      return element.attributes[key];
  return undefined;
}

export const valueOf = (element: XmlElement | undefined) => element?.attributes["w:val"] ?? attribute(element, "val");

export const childValue = (parent: XmlElement | undefined, name: string) => valueOf(child(parent, name));

export function childInteger(parent: XmlElement | undefined, name: string): number | undefined {
  const value = Number.parseInt(childValue(parent, name) ?? "", 10);
  return Number.isSafeInteger(value) ? value : undefined;
}

export const isTrue = (value: string | undefined) => value === "1" || value === "true" || value === "on";

/** A switch such as `<w:b/>` is on unless its value turns it off. */
export const isOn = (element: XmlElement | undefined) => element !== undefined && isTrue(valueOf(element) ?? "1");

/** Word writes newer content twice: once as it is, and once for older programs. Only one of the two is read. */
export function chooseAlternative(alternatives: XmlElement): XmlElement | undefined {
  const [choice, fallback] = [child(alternatives, "Choice"), child(alternatives, "Fallback")];
  const isUnderstood = /^(?:wp[sgc]|w14|wp14|a14)$/.test(attribute(choice, "Requires") ?? "");
  return isUnderstood ? choice : (fallback ?? choice);
}
