import type { Block, Paragraph, Run } from "../typed/document.js";
import type { XmlElement } from "../xml/read.js";
import { countPieces, type DocumentContext } from "./context.js";
import type { ListItem } from "./numbering.js";
import { paragraphStyleId, readParagraphProperties } from "./properties.js";
import { formatRun, readContent, type Content, type RunReader } from "./runs.js";
import { applyRunProperties, toStyle, type CellFormat } from "./styles.js";
import { decodeSymbols, PRIVATE_SYMBOL } from "./symbols.js";
import { child } from "./xml.js";

const BODY_TEXT_LEVEL = 9;
const CODE_STYLE = /^(?:source ?code|code(?: ?block)?)$/i;

const isEmpty = ({ runs, floating, textBoxes, lost }: Content) =>
  runs.length + floating.length + textBoxes.length + lost.length === 0;

/** Returns the paragraph, followed by the content of its text boxes. */
export function readParagraph(element: XmlElement, context: DocumentContext, cell?: CellFormat): Block[] {
  const { styles } = context;
  const own = child(element, "pPr");
  const style = styles.find("paragraph", paragraphStyleId(own));
  const properties = Object.assign({}, style.paragraph, readParagraphProperties(own, styles.theme));
  const content: Content = { runs: [], floating: [], textBoxes: [], lost: [] };
  const reader: RunReader = {
    context,
    content,
    inherited: Object.assign({}, styles.defaults, cell?.run, style.run),
    background: [properties.shading, cell?.shading].find(Boolean),
  };
  const place = { file: context.source.file, line: ++context.paragraphCount };
  readContent(element, reader);
  countPieces(context, 1 + content.runs.length);

  // The end of a paragraph is a character too, which can be deleted or hidden.
  const mark = child(own, "rPr");
  const isMarkDeleted = (child(mark, "del") ?? child(mark, "moveFrom")) !== undefined;
  if (isMarkDeleted && isEmpty(content)) return [];
  const before = context.unfinished;
  const item = before ? undefined : context.countItem(properties.numId ?? 0, properties.level, style.id);
  // A table of contents repeats the headings, with numbers that would look like those of questions.
  if (/^toc \d$/i.test(style.name) || (isEmpty(content) && formatRun(reader, mark).vanish)) return [];

  const runs = content.runs.concat(content.floating);
  const paragraph: Paragraph = before ?? { kind: "paragraph", place, runs };
  if (before) for (const run of runs) before.runs.push(run);
  if (content.lost.length > 0) paragraph.lost = [...new Set([...(paragraph.lost ?? []), ...content.lost])];
  if (item?.label)
    paragraph.list = { id: String(properties.numId), level: item.level, label: writeLabel(item, mark, reader) };
  const { outlineLevel = BODY_TEXT_LEVEL } = properties;
  if (outlineLevel >= 0 && outlineLevel < BODY_TEXT_LEVEL) paragraph.heading = outlineLevel + 1;
  if (CODE_STYLE.test(style.name)) paragraph.isCode = true;
  context.unfinished = undefined;
  const boxes = content.textBoxes.flatMap(context.readBlocks);
  if (isMarkDeleted) context.unfinished = paragraph;
  return before ? boxes : [paragraph, ...boxes];
}

/** A label looks like the end of its paragraph, unless its list says otherwise. */
function writeLabel(item: ListItem, mark: XmlElement | undefined, reader: RunReader): Run {
  const properties = applyRunProperties(formatRun(reader, mark), item.run, reader.context.styles);
  const text = decodeSymbols(properties.caps ? item.label.toUpperCase() : item.label, properties.font);
  return Object.assign(toStyle(properties, reader.background), { text: text.replace(PRIVATE_SYMBOL, "•") });
}
