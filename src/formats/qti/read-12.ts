import { toParsedItem } from "../conversion/parsed-item.js";
import { titleOf, type ParsedItem, type SourceFile } from "../conversion/reading.js";
import { parseXml, valueAt, WHOLE, type XmlElement } from "../xml/read.js";
import { metadataOf, readItem12 } from "./read-item-12.js";

/** The title of the nearest group, bank or quiz that has one. */
function topicOf(ancestors: readonly XmlElement[]): string | undefined {
  const titles = ancestors.map((holder) => {
    if (holder.name === "objectbank") return metadataOf(holder, "bank_title");
    return /^(?:main|root_section|default)$/i.test(holder.attributes.title ?? "") ? undefined : holder.attributes.title;
  });
  return titleOf(titles.findLast(Boolean));
}

export function readQti12(text: string, source: SourceFile): ParsedItem[] {
  const entries: ParsedItem[] = [];
  const topics = new Map<XmlElement, string | undefined>();
  parseXml(source.file, text, (element, ancestors) => {
    const place = { file: source.file, line: element.line };
    const parent = ancestors.at(-1)!;
    if (element.name === "sourcebank_ref") source.banksDrawnFrom.set(valueAt(element) ?? "", place);
    if (element.name === "objectbank") source.banksHeld.add(element.attributes.ident ?? "");
    if (element.name === "bankentry_item") source.banksDrawnFrom.set(element.attributes.sourcebank_ref ?? "", place);
    if (element.name !== "item" && element.name !== WHOLE) return false;
    if (!topics.has(parent)) topics.set(parent, topicOf(ancestors));
    const origin = { place, id: element.attributes.ident, isWeakId: true, extras: element.extras };
    entries.push(toParsedItem(source, origin, () => ({ topic: topics.get(parent), ...readItem12(element) })));
    return true;
  });
  return entries;
}
