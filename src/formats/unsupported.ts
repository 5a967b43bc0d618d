// Recognises the kinds of file that Quizmint cannot read, so that the refusal can name the kind and say what to do.
import { UnreadableFile } from "./conversion/reading.js";

/** Thrown for a file of a kind that is known, and is not read. */
export class UnsupportedFile extends UnreadableFile {
  constructor(file: string, description: string) {
    super({ file }, "unreadable", `this is ${description}.`);
  }
}

const SAVE_AS_DOCX = "Open it in Word or LibreOffice, save it as a Word document (.docx), and import that";
const PASTE_TEXT = "copy its questions and their answers into a Word document or a text file, and import that";

const OLD_OFFICE_SIGNATURE = "\xd0\xcf\x11\xe0";
/** All old Office files start alike. The name of the main stream inside tells them apart. */
const OLD_OFFICE_STREAMS: [name: string, description: string][] = [
  ["EncryptedPackage", "an Office file with a password. Save it without the password"],
  ["PowerPoint Document", `a PowerPoint presentation. To use it, ${PASTE_TEXT}`],
  ["WordDocument", `a Word 97-2003 document (.doc). ${SAVE_AS_DOCX}`],
];

const SIGNATURES: [signature: string, description: string][] = [
  [OLD_OFFICE_SIGNATURE, "an old Office file, or one with a password. Save it as .docx or .xlsx, without a password"],
  ["%PDF", `a PDF. Import the document that it was made from, or ${PASTE_TEXT}`],
  ["{\\rtf", `an RTF document. ${SAVE_AS_DOCX}`],
  ["\x1f\x8b", "a gzip file. Unpack it, and import the file that is inside"],
];

/**
 * Throws if the file is of a known type that cannot be read, such as a PDF. The default message gives advice for a file
 * of questions. For any other file, pass `customDescription`.
 */
export function rejectUnsupportedFileType(file: string, data: Uint8Array, customDescription?: string): void {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  const start = bytes.toString("latin1", 0, 8);
  const description =
    (start.startsWith(OLD_OFFICE_SIGNATURE)
      ? OLD_OFFICE_STREAMS.find(([name]) => bytes.includes(name, 0, "utf16le"))
      : undefined) ?? SIGNATURES.find(([signature]) => start.startsWith(signature));
  if (description) throw new UnsupportedFile(file, customDescription ?? description[1]);
}

const ZIPPED_DOCUMENTS: [path: string, description: string][] = [
  ["ppt/presentation.xml", `a PowerPoint presentation. To use it, ${PASTE_TEXT}`],
  ["META-INF/manifest.xml", "an OpenDocument file. Save it as .docx or .xlsx"],
  ["xl/workbook.bin", "a binary workbook. Save it as XLSX"],
  ["Index/Document.iwa", "a Numbers or Pages file. Export it as an Excel workbook or a Word document"],
];

/** Throws if the zip is a document of a program whose files cannot be read. */
export function rejectUnsupportedZip(file: string, zip: ReadonlyMap<string, () => Buffer>): void {
  if (zip.get("mimetype")?.().includes("opendocument.text"))
    throw new UnsupportedFile(file, `an OpenDocument text (.odt). ${SAVE_AS_DOCX}`);
  const description = ZIPPED_DOCUMENTS.find(([path]) => zip.has(path))?.[1];
  if (description) throw new UnsupportedFile(file, description);
}

const LATEX_STRUCTURE =
  /^\\(?:documentclass|usepackage|(?:sub)?section|question|item|element|begin\{(?:document|question|choices|enumerate|quiz|multi\}|ex\}|exercise|problem))/;

/** Other formats may hold formulas, or questions about LaTeX. In LaTeX itself, commands give the file its structure. */
function isLatex(lines: readonly string[]): boolean {
  const isCommand = (line: string) => /^\\[a-z]{2}/i.test(line);
  if (!lines.some((line) => LATEX_STRUCTURE.test(line))) return false;
  return isCommand(lines[0]!) || 2 * lines.filter(isCommand).length > lines.length;
}

/** Throws if the text is the source of a typesetting or exam program. */
export function rejectUnsupportedText(file: string, text: string): void {
  const lines = text
    .slice(0, 100_000)
    .split("\n")
    .map((line) => line.trim());
  const hasMetadata = (name: string) =>
    lines.some((line) => line.startsWith(`${name}:`) || line.replace(/^%+ ?/, "").startsWith(`\\${name}{`));
  if (hasMetadata("extype") && hasMetadata("exsolution"))
    throw new UnsupportedFile(
      file,
      "an exercise of R/exams. In R, convert it with exams2moodle(), and import the XML file that this writes",
    );
  if (isLatex(lines.filter((line) => line !== "" && !line.startsWith("%"))))
    throw new UnsupportedFile(
      file,
      "a LaTeX document. Convert it to Moodle XML, with amc2moodle for Auto Multiple Choice or with the LaTeX package moodle. Or typeset it with its answers, copy the text into a Word document or a text file, and import that",
    );
}
