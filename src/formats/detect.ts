// Detects the format of a file from its content.
import { quote } from "../wording.js";
import type { TextFormat } from "./conversion/read-options.js";
import { UnreadableFile } from "./conversion/reading.js";
import { hasHeader } from "./csv/read.js";
import { looksLikeGift } from "./gift/blocks.js";
import { looksLikeYaml } from "./json/yaml.js";
import { isTypedMarkdown, looksLikeAiken, looksTyped } from "./typed/read-text.js";

const FORMAT_BY_XML_ROOT: Partial<Record<string, TextFormat>> = {
  quiz: "moodle-xml",
  questestinterop: "qti12",
  assessmentItem: "qti21",
  assessmentTest: "qti21",
};

const UNSUPPORTED_FILE_TYPES: [signature: string, description: string][] = [
  ["\xd0\xcf\x11\xe0", "an old Office file, or one with a password. Save it as XLSX or CSV"],
  ["%PDF", "a PDF. Copy its questions into a spreadsheet, or into a text file in the Aiken format"],
  ["{\\rtf", "an RTF document. Save it as plain text"],
  ["\x1f\x8b", "a gzip file, such as a Moodle backup. In Moodle, export the question bank as Moodle XML"],
];

/**
 * Throws if the file is of a known type that cannot be read, such as a PDF. The default message gives advice for a file
 * of questions. For any other file, pass `customDescription`.
 */
export function rejectUnsupportedFileType(file: string, bytes: Uint8Array, customDescription?: string): void {
  const start = Buffer.from(bytes.subarray(0, 8)).toString("latin1");
  const description = UNSUPPORTED_FILE_TYPES.find(([signature]) => start.startsWith(signature))?.[1];
  if (description) throw new UnreadableFile({ file }, "unreadable", `this is ${customDescription ?? description}.`);
}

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
      `this XML file starts with the element ${quote(root)}, so it is not Moodle XML, QTI 1.2 or a QTI 2 item. Export the questions in one of those formats.`,
    );
  }
  const sample = text.slice(0, 20_000);
  if (/^\s*(?:\/\/.*[\r\n]\s*)?(?:\{\s*["}]|\[\s*[{["\]])/.test(sample)) return "json";
  if (isTypedMarkdown(file, sample)) return "markdown";
  if (looksLikeYaml(sample)) return "yaml";
  if (hasHeader(sample)) return "csv";
  if (looksLikeAiken(sample)) return "aiken";
  if (!/\.(?:[ct]sv|gift)$/i.test(file) && looksTyped(sample)) return "text";
  return looksLikeGift(sample) ? "gift" : undefined;
}
