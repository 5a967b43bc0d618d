import type { Block, Paragraph, Run } from "../typed/document.js";
import { childElements, textContent, type XmlElement } from "../xml/read.js";
import type { DocumentContext } from "./context.js";
import { paragraphStyleId, readParagraphProperties, readRunProperties } from "./properties.js";
import { applyRunProperties, toStyle, type CellFormat } from "./styles.js";
import { decodeSymbols } from "./symbols.js";
import { child } from "./xml.js";

export function readParagraph(element: XmlElement, context: DocumentContext, cell?: CellFormat): Block[] {
  const { styles } = context;
  const own = child(element, "pPr");
  const style = styles.find("paragraph", paragraphStyleId(own));
  const { numId = 0, level, outlineLevel = 9, shading } = { ...style.paragraph, ...readParagraphProperties(own, styles.theme) };
  const inherited = { ...styles.defaults, ...cell?.run, ...style.run };
  const format = (rPr?: XmlElement) => applyRunProperties(inherited, readRunProperties(rPr, styles.theme), styles);
  const readRuns = (parent: XmlElement): Run[] =>
    childElements(parent).flatMap((node) => {
      if (/^(?:pPr|del|moveFrom)$/.test(node.name)) return [];
      if (node.name !== "r") return readRuns(node);
      const properties = format(child(node, "rPr"));
      const text = childElements(node)
        .map((part) => (part.name === "t" ? textContent(part) : ({ tab: "\t", br: "\n" }[part.name] ?? "")))
        .join("");
      if (!text || properties.vanish) return [];
      return { ...toStyle(properties, shading ?? cell?.shading), text: decodeSymbols(text, properties.font) };
    });
  const place = { file: context.source.file, line: ++context.paragraphCount };
  const paragraph: Paragraph = { kind: "paragraph", place, runs: readRuns(element) };
  if (outlineLevel < 9) paragraph.heading = outlineLevel + 1;
  const item = context.countItem(numId, level, style.id);
  if (item?.label) {
    const properties = { ...format(child(own, "rPr")), ...item.run };
    const label = { ...toStyle(properties, shading), text: decodeSymbols(item.label, properties.font) };
    paragraph.list = { id: String(numId), level: item.level, label };
  }
  return [paragraph];
}
