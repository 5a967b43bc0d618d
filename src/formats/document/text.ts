// Turns the bytes of a document into the text that a reader sees in it.
import { QuizmintError } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import { formatNumber } from "../../wording.js";
import { UnreadableFile } from "../conversion/reading.js";
import { decodeText } from "../text/decode.js";
import { isZip } from "../zip/read.js";
import { htmlDocumentToText } from "./html.js";
import { pdfToText } from "./pdf.js";
import { wordToText } from "./word.js";

const startOf = (bytes: Uint8Array) => Buffer.from(bytes.subarray(0, 1024)).toString("latin1").replaceAll("\0", "");
const isPdf = (bytes: Uint8Array) => /%PDF-\d/.test(startOf(bytes));
const isHtml = (filename: string, bytes: Uint8Array) =>
  /\.x?html?$/i.test(filename) ||
  (!/\.txt$/i.test(filename) &&
    /^[^\w<]*<(?:!doctype|!--|\?xml|(?:html|head|meta|body|div|p|h\d|ol|table)\b)/i.test(startOf(bytes)));

export const isPlainText = (filename: string, bytes: Uint8Array) =>
  !isPdf(bytes) && !isZip(bytes) && !isHtml(filename, bytes);

function decode(filename: string, bytes: Uint8Array): string {
  try {
    if (!isZip(bytes) && !startOf(bytes).startsWith("{\\rtf")) return decodeText(filename, bytes, undefined, []);
  } catch (error) {
    if (!(error instanceof UnreadableFile)) throw error;
  }
  throw new QuizmintError(
    "invalid-file",
    `${filename} cannot be read as text, HTML, PDF or Word (.docx). Save it in one of those formats, or paste its text.`,
  );
}

async function extractText(filename: string, bytes: Uint8Array): Promise<string> {
  const wordText = isZip(bytes) ? await wordToText(filename, bytes) : undefined;
  if (wordText !== undefined) return wordText;
  if (isPdf(bytes)) return pdfToText(filename, bytes);
  const text = decode(filename, bytes);
  return isHtml(filename, bytes) ? htmlDocumentToText(text) : text;
}

export async function documentToText(filename: string, bytes: Uint8Array): Promise<string> {
  const text = await extractText(filename, bytes);
  if (text.trim() === "") throw new QuizmintError("invalid-file", `${filename} has no text.`);
  if (text.length <= LIMITS.checkedCharacters) return text;
  throw new QuizmintError(
    "too-large",
    `${filename} has more than ${formatNumber(LIMITS.checkedCharacters)} characters of text, which is the limit. ` +
      "Give one paper at a time.",
  );
}
