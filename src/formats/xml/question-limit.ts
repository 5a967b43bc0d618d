import { requireRoomForQuestions, roomForQuestions } from "../conversion/question-limit.js";
import type { SourceFile } from "../conversion/reading.js";
import { parseXml, type XmlElement } from "./read.js";

/**
 * Refuses a document with too many questions before any is converted, which takes far longer than counting them. The
 * document is parsed for this only if its text has that many tags of the name.
 */
export function requireRoomForElements(
  text: string,
  source: SourceFile,
  name: string,
  isQuestion: (element: XmlElement) => boolean = () => true,
): void {
  const endTag = new RegExp(`[/:]${name}>`, "g");
  for (let tags = 0; tags <= roomForQuestions(source); tags++) if (!endTag.test(text)) return;
  let count = 0;
  parseXml(source.file, text, (element) => {
    if (element.name === name && isQuestion(element)) requireRoomForQuestions(source, ++count);
    return true;
  });
}
