// The texts of QTI 1.2.
import { escapeHtml } from "../../questions/html.js";
import { Html, inMoodleFormat, joinRich, type Rich } from "../conversion/rich-text.js";
import { elementsOf, markupOf, textOf, type XmlElement } from "../xml/read.js";

/** All that an element shows. A response within it shows as what `forResponse` gives. */
export function materialOf(
  element: XmlElement | undefined,
  forResponse: (response: XmlElement) => Rich = () => "",
): Rich {
  const parts = elementsOf(element).map((child): Rich => {
    const { name, attributes } = child;
    if (/^response_(?!label)/.test(name)) return forResponse(child);
    if (name === "mattext" || name === "matemtext" || name === "mat_formattedtext") {
      if (elementsOf(child).length > 0) return new Html(markupOf(child.children));
      const type = attributes.texttype ?? attributes.type;
      return inMoodleFormat(textOf(child), type === undefined ? "" : /html/i.test(type) ? "html" : "plain");
    }
    if (name === "matimage") {
      const src = attributes.uri ?? `data:${attributes.imagtype ?? "image/jpeg"};base64,${textOf(child)}`;
      return new Html(`<p><img src="${escapeHtml(src)}"></p>`);
    }
    if (name === "mataudio" || name === "matvideo") return new Html(`<${name.slice(3)}></${name.slice(3)}>`);
    if (name === "math") return new Html(markupOf([child]));
    if (name === "matbreak") return "\n";
    return name === "altmaterial" || name.startsWith("render_") ? "" : materialOf(child, forResponse);
  });
  return joinRich(parts);
}
