// Detects the format of a file from its content.
import { quote } from "../wording.js";
import { looksLikeBlackboard } from "./blackboard/rows.js";
import { looksLikeBrightspace } from "./brightspace/csv.js";
import type { TextFormat } from "./conversion/read-options.js";
import { UnreadableFile } from "./conversion/reading.js";
import { hasEvenRows, hasHeader } from "./csv/read.js";
import { looksLikeYaml } from "./json/yaml.js";
import { looksLikeGift } from "./gift/detect.js";
import { looksLikeH5p } from "./h5p/read.js";
import { isTypedMarkdown } from "./markdown/detect.js";
import { readMarkdown } from "./markdown/read.js";
import { textToBlocks } from "./typed/lines.js";
import { outline } from "./typed/outline.js";
import { looksLikeAiken, looksTyped } from "./typed/read-text.js";
import { rejectUnsupportedText } from "./unsupported.js";

const FORMAT_BY_XML_ROOT: Partial<Record<string, TextFormat>> = {
  quiz: "moodle-xml",
  questestinterop: "qti12",
  assessmentItem: "qti21",
  assessmentTest: "qti21",
  "qti-assessment-item": "qti30",
  "qti-assessment-test": "qti30",
  question_categories: "moodle-backup",
};

/** The name of the root element, if the text is XML. A line of GIFT or Aiken may start with a tag too. */
function findXmlRoot(text: string): string | undefined {
  const start = text.slice(0, 20_000).trimStart();
  const root = start.startsWith("<")
    ? /<(?:[\w-]+:)?([\w-]+)/.exec(start.replace(/<!--[^]*?(?:-->|$)/g, ""))?.[1]
    : undefined;
  if (/^<(?:\?xml|!DOCTYPE)/i.test(start)) return /^<!DOCTYPE\s+(\w+)/im.exec(start)?.[1] ?? root ?? "";
  return root !== undefined && Object.hasOwn(FORMAT_BY_XML_ROOT, root) ? root : undefined;
}

/** Returns undefined if the text shows no sign of any format. It may still be a table without a header. */
export function detectFormat(file: string, text: string): TextFormat | undefined {
  const root = findXmlRoot(text);
  if (root !== undefined) {
    if (Object.hasOwn(FORMAT_BY_XML_ROOT, root)) return FORMAT_BY_XML_ROOT[root];
    throw new UnreadableFile(
      { file },
      "unreadable",
      `this XML file starts with the element ${quote(root)}, so it is not Moodle XML, the questions.xml of a Moodle backup, or QTI. Export the questions in one of those formats.`,
    );
  }
  const sample = text.slice(0, 20_000);
  if (/^\s*(?:\/\/.*[\r\n]\s*)?(?:\{\s*["}]|\[\s*[{["\]])/.test(sample))
    return looksLikeH5p(file, text) ? "h5p" : "json";
  rejectUnsupportedText(file, text);
  if (looksLikeBrightspace(sample)) return "brightspace";
  if (looksLikeBlackboard(text)) return "blackboard";
  if (isTypedMarkdown(file, sample)) return "markdown";
  if (looksLikeYaml(sample)) return "yaml";
  if (hasHeader(sample)) return "csv";
  if (looksLikeAiken(sample)) return "aiken";
  if (looksLikeGift(text.slice(0, 200_000))) return "gift";
  if (/\.gift$/i.test(file) && sample.includes("{")) return "gift";
  return !/\.(?:[ct]sv|gift)$/i.test(file) && !hasEvenRows(sample) && looksTyped(sample) ? "text" : undefined;
}

/**
 * The format of a text that shows no sign of any. If its lines do not divide into cells, it is not a table, and the
 * reader of typed exams can say best what its questions lack.
 */
export function chooseFallbackFormat(file: string, text: string): "csv" | "markdown" | "text" {
  if (/\.[ct]sv$/i.test(file)) return "csv";
  const sample = text.slice(0, 20_000);
  const lines = sample.split("\n").filter((line) => line.trim() !== "");
  const hasCells = [",", ";", "\t", "|"].some(
    (separator) => lines.filter((line) => line.trim().includes(separator)).length > lines.length / 2,
  );
  if (hasCells || hasEvenRows(sample)) return "csv";
  const isMarkdown = /\.(?:md|markdown)$/i.test(file) || /^#{2,6} /m.test(sample);
  const blocks = isMarkdown ? readMarkdown(sample, { file }) : textToBlocks(sample, file);
  if (outline(blocks).questions.length < 2) return "csv";
  return isMarkdown ? "markdown" : "text";
}
