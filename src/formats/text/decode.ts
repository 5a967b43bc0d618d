// The one place where the bytes of a file become text.
import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { phrase, setOption } from "../../messages.js";
import { quote } from "../../wording.js";
import { UnreadableFile, warningAt, type Problem } from "../conversion/reading.js";
import { guessCodePage } from "./code-page.js";

const BYTE_ORDER_MARKS: [hex: string, encoding: string][] = [
  ["efbbbf", "utf-8"],
  ["fffe0000", "utf-32le"],
  ["0000feff", "utf-32be"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
];

function detectUtfFromStart(bytes: Buffer): string | undefined {
  const start = bytes.toString("hex", 0, 4);
  const fromMark = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1];
  if (fromMark) return fromMark;
  // UTF-16 without a byte-order mark is recognised by the zero byte in each ASCII character.
  const sample = bytes.subarray(0, 2000);
  const countZeros = (parity: number) =>
    sample.filter((byte, position) => byte === 0 && position % 2 === parity).length;
  if (countZeros(1) > sample.length / 16 + 4 * countZeros(0)) return "utf-16le";
  return countZeros(0) > sample.length / 16 + 4 * countZeros(1) ? "utf-16be" : undefined;
}

/** Whether the bytes are text that is not Unicode. */
export const needsCodePage = (bytes: Buffer) => !detectUtfFromStart(bytes) && !isUtf8(bytes) && !isMostlyUtf8(bytes);

function lineNumberAt(text: string, offset: number): number {
  let line = 1;
  for (let newline = text.indexOf("\n"); newline !== -1 && newline < offset; newline = text.indexOf("\n", newline + 1))
    line++;
  return line;
}

/**
 * Decodes a file, and turns every line ending into "\n". If the code page had to be guessed, adds a warning that quotes
 * one word, so that the user can check the guess.
 */
export function decodeText(
  file: string,
  data: Uint8Array,
  chosenEncoding: string | undefined,
  problems: Problem[],
): string {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  const details = { option: "encoding" };
  if (chosenEncoding !== undefined && !iconv.encodingExists(chosenEncoding)) {
    throw new UnreadableFile(
      { file },
      "unreadable",
      `${quote(chosenEncoding)} is not a known encoding. Try windows-1252 or utf-8.`,
      details,
    );
  }
  const knownEncoding =
    detectUtfFromStart(bytes) ??
    chosenEncoding ??
    (isUtf8(bytes) || isMostlyUtf8(bytes) ? "utf-8" : readXmlDeclaredEncoding(bytes));
  const encoding = knownEncoding ?? guessCodePage(bytes);
  const text = iconv
    .decode(bytes, encoding)
    // eslint-disable-next-line no-control-regex -- DOS programs end a file with Ctrl+Z.
    .replace(/^\ufeff+|\x1a$/g, "")
    .replace(/\r\r?\n|\r/g, "\n");

  if (text.includes("\0")) {
    throw new UnreadableFile(
      { file, line: lineNumberAt(text, text.indexOf("\0")) },
      "unreadable",
      "this file contains binary data, not text. Save it as CSV, XLSX or plain text.",
    );
  }
  if (text.includes("\ufffd") && !/^utf-(16|32)/i.test(encoding) && !isUtf8(bytes)) {
    const message = phrase`some characters on this line are not valid in the encoding ${encoding}. Save the file as UTF-8.${setOption("encoding", { goal: "To read it in another encoding instead" })}`;
    throw new UnreadableFile(
      { file, line: lineNumberAt(text, text.indexOf("\ufffd")) },
      "unreadable",
      message,
      details,
    );
  }
  const sampleWord = knownEncoding === undefined && /[^\s,;"]{0,20}[^\0-\x7f][^\s,;"]{0,20}/.exec(text);
  if (sampleWord) {
    const message = phrase`the file is not Unicode, so Quizmint guessed that its encoding is ${encoding}. Check that ${quote(sampleWord[0])} is spelled correctly.${setOption("encoding", { goal: "If it is wrong" })}`;
    problems.push(warningAt({ file, line: lineNumberAt(text, sampleWord.index) }, "assumed", message, details));
  }
  return text;
}

/**
 * Whether the file is UTF-8 with a few invalid bytes. Reading such a file in a code page would garble the valid text.
 */
function isMostlyUtf8(bytes: Buffer): boolean {
  let balance = 0;
  for (const [character] of bytes.toString("utf8").matchAll(/[^\0-\x7f]/gu)) balance += character === "\ufffd" ? -1 : 1;
  return balance > 0;
}

/**
 * The encoding that an XML declaration names. A UTF encoding is ignored, because a file that was saved again in another
 * encoding often still declares UTF-8.
 */
function readXmlDeclaredEncoding(bytes: Buffer): string | undefined {
  const name = /^\s*<\?xml[^>]*encoding=["']([\w-]+)/.exec(bytes.toString("latin1", 0, 200))?.[1];
  if (name === undefined || /^utf/i.test(name) || !iconv.encodingExists(name)) return undefined;
  return /^(?:iso-8859-1|latin1|us-ascii)$/i.test(name) ? "windows-1252" : name;
}

/** Removes the Markdown code fence around text that was copied from a chat or a README. Line numbers do not change. */
export function removeCodeFence(text: string): string {
  const opening = /^\s*```\w*(?=\n)/.exec(text)?.[0];
  return opening && text.trimEnd().endsWith("\n```")
    ? text
        .trimEnd()
        .slice(0, -3)
        .replace(/```\w*/, "")
    : text;
}
