// Records the sections of a QTI test, with the text that stands at the head of each.
import { posix } from "node:path";
import { decodeName } from "../../questions/html.js";
import { toParsedItem } from "../conversion/parsed-item.js";
import { Description, type ParsedItem, type SourceFile } from "../conversion/reading.js";
import { isEmpty, type TextOrHtml } from "../conversion/rich-text.js";
import type { XmlElement } from "../xml/read.js";

/** The name of the file that an element refers to, as the locations of its questions have it. */
export const resolveHref = ({ file }: SourceFile, { attributes }: XmlElement) =>
  posix.join(posix.dirname(file), decodeName(attributes.href ?? ""));

/** `members` has the section's entries, or the names of the files that they are in. */
export function addSection(
  source: SourceFile,
  section: XmlElement,
  head: TextOrHtml,
  members: (ParsedItem | string)[],
): void {
  const readHead = () => {
    throw new Description(head);
  };
  const text = isEmpty(head)
    ? undefined
    : toParsedItem(source, { place: { file: source.file, line: section.line } }, readHead);
  if (text && "severity" in text && !source.descriptions.has(text)) source.problems.push(text);
  source.sections.push({ text, members });
}
