// Tells a file's format by what it holds.
import { quote } from "../wording.js";
import { looksLikeAiken } from "./aiken.js";
import type { TextFormat } from "./conversion/read-options.js";
import { UnreadableFile } from "./conversion/reading.js";
import { hasHeader } from "./csv/read.js";
import { looksLikeGift } from "./gift/blocks.js";

const XML_ROOTS: Partial<Record<string, TextFormat>> = {
  quiz: "moodle-xml",
  questestinterop: "qti12",
  assessmentItem: "qti21",
  assessmentTest: "qti21",
};

const FOREIGN: [start: string, what: string][] = [
  ["\xd0\xcf\x11\xe0", "an old Office file, or one with a password. Save it as XLSX or CSV"],
  ["%PDF", "a PDF. Copy its questions into a spreadsheet, or into a text file in Aiken's layout"],
  ["{\\rtf", "an RTF document. Save it as plain text"],
  ["\x1f\x8b", "a gzip file, such as a Moodle backup. In Moodle, export the question bank as Moodle XML"],
];

/** `instead` takes the place of the advice, which is for a file of questions. */
export function refuseIfForeign(file: string, bytes: Uint8Array, instead?: string): void {
  const start = Buffer.from(bytes.subarray(0, 8)).toString("latin1");
  const what = FOREIGN.find(([signature]) => start.startsWith(signature))?.[1];
  if (what) throw new UnreadableFile({ file }, "unreadable", `this is ${instead ?? what}.`);
}

/** The name of the root element, if the text is XML. A line of GIFT or Aiken may start with a tag too. */
function xmlRootOf(text: string): string | undefined {
  const start = text.slice(0, 20_000).trimStart();
  const root = start.startsWith("<")
    ? /<(?:[\w-]+:)?([\w-]+)/.exec(start.replace(/<!--[^]*?(?:-->|$)/g, ""))?.[1]
    : undefined;
  if (/^<(?:\?xml|!DOCTYPE)/i.test(start)) return /^<!DOCTYPE\s+(\w+)/im.exec(start)?.[1] ?? root ?? "";
  return root !== undefined && Object.hasOwn(XML_ROOTS, root) ? root : undefined;
}

/** Undefined where nothing speaks for any format: that may still be a table without a header. */
export function detectFormat(file: string, text: string): TextFormat | undefined {
  const root = xmlRootOf(text);
  if (root !== undefined) {
    if (Object.hasOwn(XML_ROOTS, root)) return XML_ROOTS[root];
    throw new UnreadableFile(
      { file },
      "unreadable",
      `this XML starts with ${quote(root)}, so it is not Moodle XML, QTI 1.2 or a QTI 2 item.`,
    );
  }
  const sample = text.slice(0, 20_000);
  if (/^\s*(?:\/\/.*\s+)?(?:\{\s*["}]|\[\s*[{["\]])/.test(sample)) return "json";
  if (hasHeader(sample)) return "csv";
  if (looksLikeAiken(sample)) return "aiken";
  return looksLikeGift(sample) ? "gift" : undefined;
}
