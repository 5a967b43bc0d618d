import { toParsedItem } from "../conversion/parsed-item.js";
import { toTitle, type ParsedItem, type SourceFile } from "../conversion/reading.js";
import { joinTexts } from "../conversion/rich-text.js";
import { requireRoomForElements } from "../xml/question-limit.js";
import { childElements, parseXml, textAt, WHOLE_QUESTION_COMMENT, type XmlElement } from "../xml/read.js";
import { isBrightspaceItem, readBrightspaceItem } from "./brightspace-12.js";
import { readMaterial } from "./material.js";
import { readItem12, readMetadata } from "./read-item-12.js";
import { addSection } from "./sections.js";

/** An item's topic is the title of the nearest enclosing group, bank or quiz that has a title. */
function findTopic(ancestors: readonly XmlElement[]): string | undefined {
  const titles = ancestors.map((ancestor) => {
    if (ancestor.name === "objectbank") return readMetadata(ancestor, "bank_title");
    return /^(?:main|root_section|default)$/i.test(ancestor.attributes.title ?? "")
      ? undefined
      : ancestor.attributes.title;
  });
  return toTitle(titles.findLast(Boolean));
}

const isSectionHead = ({ name, attributes: { view = "All" } }: XmlElement) =>
  name === "presentation_material" || (name === "rubric" && /^(?:all|candidate)$/i.test(view));

export function readQti12(text: string, source: SourceFile): ParsedItem[] {
  requireRoomForElements(text, source, "item");
  const entries: ParsedItem[] = [];
  const topicByParent = new Map<XmlElement, string | undefined>();
  const entriesBySection = new Map<XmlElement, ParsedItem[]>();
  parseXml(source.file, text, (element, ancestors) => {
    const place = { file: source.file, line: element.line };
    const parent = ancestors.at(-1)!;
    if (element.name === "sourcebank_ref") source.referencedQtiBanks.set(textAt(element) ?? "", place);
    if (element.name === "objectbank") source.includedQtiBanks.add(element.attributes.ident ?? "");
    if (element.name === "bankentry_item")
      source.referencedQtiBanks.set(element.attributes.sourcebank_ref ?? "", place);
    const head = element.name === "section" ? childElements(element).filter(isSectionHead) : [];
    if (head.length > 0)
      addSection(
        source,
        element,
        joinTexts(
          head.map((part) => readMaterial(part)),
          "\n",
        ),
        entriesBySection.get(element) ?? [],
      );
    if (element.name !== "item" && element.name !== WHOLE_QUESTION_COMMENT) return false;
    if (!topicByParent.has(parent)) topicByParent.set(parent, findTopic(ancestors));
    const origin = { place, id: element.attributes.ident, isWeakId: true, extras: element.extras };
    const readItem = isBrightspaceItem(element) ? readBrightspaceItem : readItem12;
    entries.push(
      toParsedItem(source, origin, (warn) => ({ topic: topicByParent.get(parent), ...readItem(element, warn) })),
    );
    for (const section of ancestors.filter(({ name }) => name === "section"))
      if (!entriesBySection.get(section)?.push(entries.at(-1)!)) entriesBySection.set(section, [entries.at(-1)!]);
    return true;
  });
  return entries;
}
