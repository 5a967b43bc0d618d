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

function markedEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString("hex", 0, 4);
  const marked = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1];
  if (marked) return marked;
  // Without a mark, UTF-16 shows in the zero byte of each ASCII character.
  const sample = bytes.subarray(0, 2000);
  const zeros = (parity: number) => sample.filter((byte, place) => byte === 0 && place % 2 === parity).length;
  if (zeros(1) > sample.length / 16 + 4 * zeros(0)) return "utf-16le";
  return zeros(0) > sample.length / 16 + 4 * zeros(1) ? "utf-16be" : undefined;
}

function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at !== -1 && at < offset; at = text.indexOf("\n", at + 1)) line++;
  return line;
}

/** The text of a file, with "\n" for every line end. A guessed code page is noted, with a word to check it by. */
export function decodeText(file: string, data: Uint8Array, chosen: string | undefined, notes: Problem[]): string {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  const option = { option: "encoding" };
  if (chosen !== undefined && !iconv.encodingExists(chosen)) {
    throw new UnreadableFile(
      { file },
      "unreadable",
      `${quote(chosen)} is not a known encoding. Try windows-1252 or utf-8.`,
      option,
    );
  }
  const known =
    markedEncoding(bytes) ?? chosen ?? (isUtf8(bytes) || isMostlyUtf8(bytes) ? "utf-8" : declaredEncoding(bytes));
  const encoding = known ?? guessCodePage(bytes);
  const text = iconv
    .decode(bytes, encoding)
    // eslint-disable-next-line no-control-regex -- DOS programs end a file with Ctrl+Z.
    .replace(/^\ufeff+|\x1a$/g, "")
    .replace(/\r\r?\n|\r/g, "\n");

  if (text.includes("\0")) {
    throw new UnreadableFile(
      { file, line: lineAt(text, text.indexOf("\0")) },
      "unreadable",
      "this is binary data, not text.",
    );
  }
  if (text.includes("\ufffd") && !/^utf-(16|32)/i.test(encoding) && !isUtf8(bytes)) {
    const what = phrase`some bytes here are not ${encoding}. Save the file as UTF-8.${setOption("encoding", { goal: "To name its code page instead" })}`;
    throw new UnreadableFile({ file, line: lineAt(text, text.indexOf("\ufffd")) }, "unreadable", what, option);
  }
  const word = known === undefined && /[^\s,;"]{0,20}[^\0-\x7f][^\s,;"]{0,20}/.exec(text);
  if (word) {
    const what = phrase`the file is not Unicode, and was read as ${encoding}. Check that ${quote(word[0])} is right.${setOption("encoding", { goal: "If it is wrong" })}`;
    notes.push(warningAt({ file, line: lineAt(text, word.index) }, "assumed", what, option));
  }
  return text;
}

/** UTF-8 with a few stray bytes. Reading it as a code page would garble all the rest. */
function isMostlyUtf8(bytes: Buffer): boolean {
  let balance = 0;
  for (const [character] of bytes.toString("utf8").matchAll(/[^\0-\x7f]/gu)) balance += character === "\ufffd" ? -1 : 1;
  return balance > 0;
}

/** What an XML declaration says. It often says UTF-8 of a file that has been saved again in another encoding. */
function declaredEncoding(bytes: Buffer): string | undefined {
  const name = /^\s*<\?xml[^>]*encoding=["']([\w-]+)/.exec(bytes.toString("latin1", 0, 200))?.[1];
  if (name === undefined || /^utf/i.test(name) || !iconv.encodingExists(name)) return undefined;
  return /^(?:iso-8859-1|latin1|us-ascii)$/i.test(name) ? "windows-1252" : name;
}

/** Text that was copied from a chat or a README may still have Markdown's fence around it. Lines keep their numbers. */
export function withoutFence(text: string): string {
  const opening = /^\s*```\w*(?=\n)/.exec(text)?.[0];
  return opening && text.trimEnd().endsWith("\n```")
    ? text
        .trimEnd()
        .slice(0, -3)
        .replace(/```\w*/, "")
    : text;
}
