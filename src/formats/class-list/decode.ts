// Decodes a class list. A few names are too little text to guess a code page from, so the headings decide if they can.
import iconv from "iconv-lite";
import { phrase, setOption } from "../../messages.js";
import { quote } from "../../wording.js";
import { problemAt, type Problem } from "../conversion/reading.js";
import { guessCodePage } from "../text/code-page.js";
import { decodeText, needsCodePage } from "../text/decode.js";
import { identifiesStudent, readHeading } from "./headings.js";
import { LANGUAGES } from "./languages.js";

const ENCODINGS = [...new Set(LANGUAGES.flatMap(({ encodings }) => encodings))];
/** These have their letters in the same places, so the wrong one still gives words that look real. */
const SIMILAR_ENCODINGS = ["windows-1252", "windows-1250", "iso-8859-2", "windows-1254"];

/** Counts the headings, read in this encoding, of the languages that are saved in it. */
function countEvidence(bytes: Buffer, encoding: string, guess: string): number {
  const cells = iconv.decode(bytes.subarray(0, 3000), encoding).split(/[,;\t|\r\n]/);
  return cells.filter((cell) => {
    const heading = readHeading(cell.trim());
    if (!identifiesStudent(heading) || !heading?.language?.encodings.includes(encoding)) return false;
    // A wrong encoding can turn a name into one short word, or a letter into a symbol that headings may contain.
    return /[^\0-\x7f]/.test(cell)
      ? /^[\p{L}\p{M} "'’.()/-]{2,}$/u.test(cell.trim())
      : SIMILAR_ENCODINGS.includes(guess) && cell.length > 3;
  }).length;
}

export function decodeClassList(file: string, data: Uint8Array, chosen: string | undefined, problems: Problem[]) {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  if (chosen !== undefined || !needsCodePage(bytes)) return decodeText(file, bytes, chosen, problems);
  const guess = guessCodePage(bytes);
  const encodings = ENCODINGS.includes(guess) ? [guess, ...ENCODINGS] : ENCODINGS;
  const evidence = encodings.map((encoding) => countEvidence(bytes, encoding, guess));
  const best = Math.max(...evidence);
  if (best > 0) return decodeText(file, bytes, encodings[evidence.indexOf(best)], problems);

  const warnings: Problem[] = [];
  const text = decodeText(file, bytes, undefined, warnings);
  const otherReadings = [...new Set(SIMILAR_ENCODINGS.map((encoding) => iconv.decode(bytes, encoding)))];
  if (SIMILAR_ENCODINGS.includes(guess) && otherReadings.length === 1) {
    problems.push(...warnings);
    return text;
  }
  const samples = [...new Set(text.match(/[^\s,;"]+/g))].filter((word) => /[^\0-\x7f]/.test(word)).slice(0, 4);
  const message = phrase`the file is not Unicode, so its encoding had to be guessed. In ${guess}, it has ${samples.map(quote).join(", ")}.${setOption("encoding", { goal: "If that spelling is right", value: guess })} If it is wrong, name another encoding, such as windows-1250 or gbk, or save the file as UTF-8.`;
  problems.push(problemAt({ file }, "doubtful", message, { option: "encoding", candidates: [guess] }));
  return text;
}
