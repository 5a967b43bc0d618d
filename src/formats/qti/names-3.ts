// QTI 3.0 has the model of QTI 2.2 under other names: <qti-simple-choice show-hide=""> for <simpleChoice showHide="">.
import type { XmlElement } from "../xml/read.js";

/** These only wrap content. The player of a media interaction is then left out, as any other video is. */
const WRAPPERS = new Set(["qti-content-body", "qti-media-interaction"]);

const toCamelCase = (name: string) => name.replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());

/** Gives an element of QTI 3.0 the names of QTI 2.2. Any other element, such as one of HTML, stays as it is. */
export function renameToQti2(element: XmlElement): void {
  if (WRAPPERS.has(element.name)) Object.assign(element, { name: "div", attributes: {} });
  if (!element.name.startsWith("qti-")) return;
  element.name = toCamelCase(element.name.slice("qti-".length));
  element.attributes = Object.fromEntries(
    Object.entries(element.attributes).map(([name, value]) => [toCamelCase(name), value]),
  );
}
