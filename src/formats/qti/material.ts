// Reads the <material> elements of QTI 1.2, which hold its texts and images.
import { escapeHtml } from "../../questions/html.js";
import { Html, joinTexts, parseMoodleText, type TextOrHtml } from "../conversion/rich-text.js";
import { childElements, serializeHtml, textContent, type XmlElement } from "../xml/read.js";

/** Returns everything that an element displays. A response inside it is replaced by the result of `renderResponse`. */
export function readMaterial(
  element: XmlElement | undefined,
  renderResponse: (response: XmlElement) => TextOrHtml = () => "",
): TextOrHtml {
  const parts = childElements(element).map((child): TextOrHtml => {
    const { name, attributes } = child;
    if (/^response_(?!label)/.test(name)) return renderResponse(child);
    if (name === "mattext" || name === "matemtext" || name === "mat_formattedtext") {
      if (childElements(child).length > 0) return new Html(serializeHtml(child.children));
      const type = attributes.texttype ?? attributes.type;
      return parseMoodleText(textContent(child), type === undefined ? "" : /html/i.test(type) ? "html" : "plain");
    }
    if (name === "matimage") {
      const src = attributes.uri ?? `data:${attributes.imagtype ?? "image/jpeg"};base64,${textContent(child)}`;
      return new Html(`<p><img src="${escapeHtml(src)}"></p>`);
    }
    if (name === "mataudio" || name === "matvideo") return new Html(`<${name.slice(3)}></${name.slice(3)}>`);
    if (name === "math") return new Html(serializeHtml([child]));
    if (name === "matbreak") return "\n";
    return name === "altmaterial" || name.startsWith("render_") ? "" : readMaterial(child, renderResponse);
  });
  return joinTexts(parts);
}
