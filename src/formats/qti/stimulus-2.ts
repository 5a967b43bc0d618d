// Since QTI 2.2, an item may refer to a stimulus: a passage or a figure in a file of its own, shared by several items.
import { decodeName } from "../../questions/html.js";
import { quote } from "../../wording.js";
import type { SourceFile, Warn } from "../conversion/reading.js";
import { decodeText } from "../text/decode.js";
import { childElements, findChild, parseXml, type XmlElement } from "../xml/read.js";
import { renameToQti2 } from "./names-3.js";

/** Returns the body of each stimulus that the item refers to. */
export function findStimuli(item: XmlElement, source: SourceFile, warn: Warn): XmlElement[] {
  return childElements(item, "assessmentStimulusRef").flatMap(({ attributes: { href = "" } }) => {
    const bytes = source.findFile(decodeName(href));
    const root =
      bytes &&
      parseXml(href, decodeText(href, bytes, undefined, []), (element) => {
        renameToQti2(element);
        return false;
      });
    const body = findChild(root, "stimulusBody");
    if (!body)
      warn(
        `the question is about the text in ${quote(href)}, which did not come with it. Import the whole package as a zip.`,
      );
    return body ? { ...body, name: "div", attributes: {} } : [];
  });
}
