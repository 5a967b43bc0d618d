import { LIMITS } from "../limits.js";
import { quote } from "../wording.js";
import { readBlackboard } from "./blackboard/read.js";
import { readBrightspaceCsv } from "./brightspace/csv.js";
import { attachDescriptions } from "./conversion/descriptions.js";
import { tooManyQuestionsError } from "./conversion/question-limit.js";
import type { ReadOptions, TextFormat } from "./conversion/read-options.js";
import { UnreadableFile, warningAt, type ParsedBank, type ParsedFile, type SourceFile } from "./conversion/reading.js";
import { readCsv } from "./csv/read.js";
import { chooseFallbackFormat, detectFormat } from "./detect.js";
import { isDocx, readDocx } from "./docx/read.js";
import { readGift } from "./gift/read.js";
import { readH5p } from "./h5p/read.js";
import { createImageStore, type KnownImage } from "./images/image-store.js";
import { readJson } from "./json/read.js";
import { readYaml } from "./json/yaml.js";
import { readMarkdown } from "./markdown/read.js";
import { readMoodleBackup } from "./moodle-backup/read.js";
import { readMoodleXml } from "./moodle/read.js";
import { readQti12 } from "./qti/read-12.js";
import { readQti2 } from "./qti/read-2.js";
import { decodeText, removeCodeFence } from "./text/decode.js";
import { splitChoicesFromText } from "./typed/choices-in-text.js";
import { readDocument } from "./typed/read-document.js";
import { readTypedText } from "./typed/read-text.js";
import { openWorkbook } from "./xlsx/open.js";
import { readWorkbook } from "./xlsx/read.js";
import { rejectUnsupportedFileType, UnsupportedFile } from "./unsupported.js";
import { createFileFinder, listQuestionFiles } from "./zip/members.js";
import { isZip, openZip, type UnpackBudget, type Zip } from "./zip/read.js";
import { isGzip, openTarGzip } from "./zip/tar.js";

const MAX_ZIP_DEPTH = 3;

const READERS: Record<TextFormat, (text: string, source: SourceFile) => ParsedFile> = {
  csv: readCsv,
  json: readJson,
  yaml: readYaml,
  gift: (text, source) => ({ format: "gift", entries: readGift(text, source) }),
  aiken: (text, source) => readTypedText(text, source, true),
  text: (text, source) => readTypedText(text, source, false),
  markdown: (text, source) => ({ format: "markdown", entries: readDocument(readMarkdown(text, source), source) }),
  "moodle-xml": (text, source) => ({ format: "moodle-xml", entries: readMoodleXml(text, source) }),
  qti12: (text, source) => ({ format: "qti12", entries: readQti12(text, source) }),
  qti21: (text, source) => ({ format: "qti21", entries: readQti2(text, source) }),
  qti30: (text, source) => ({ format: "qti30", entries: readQti2(text, source) }),
  blackboard: (text, source) => ({ format: "blackboard", entries: readBlackboard(text, source) }),
  brightspace: (text, source) => ({ format: "brightspace", entries: readBrightspaceCsv(text, source) }),
  "moodle-backup": (text, source) => ({ format: "moodle-backup", entries: readMoodleBackup(text, source) }),
  h5p: (text, source) => ({ format: "h5p", entries: readH5p(text, source) }),
};

/** Thrown for a file inside a zip that does not look like a file of questions, such as a README. */
class NotAQuestionFile extends Error {}

/**
 * Detects the format of a file of questions and reads it. `knownImages` are the images that the bank already has.
 * @throws UnreadableFile if the file as a whole cannot be understood.
 */
export async function readBank(
  file: string,
  bytes: Uint8Array,
  options: ReadOptions = {},
  knownImages: readonly KnownImage[] = [],
): Promise<ParsedBank> {
  const images = createImageStore(knownImages);
  const source: SourceFile = {
    file,
    upload: { file, questionCount: 0 },
    options,
    problems: [],
    images,
    passages: new Map(),
    descriptions: new Map(),
    ownPassages: new Set(),
    sections: [],
    findFile: () => undefined,
    splitChoicesFromText,
    includedQtiBanks: new Set(),
    referencedQtiBanks: new Map(),
  };
  const parsed = await readFile(bytes, source, { bytes: LIMITS.unpackedBytes }, 0);
  const missingBankWarnings = [...source.referencedQtiBanks]
    .filter(([id]) => !source.includedQtiBanks.has(id))
    .map(([id, place]) =>
      warningAt(
        place,
        "left-out",
        `the quiz draws from the question bank ${quote(id)}, which is not in this file. To include that bank, export the whole course from Canvas.`,
      ),
    );
  if (parsed.entries.length > LIMITS.questionsPerBank) throw tooManyQuestionsError(source);
  if (parsed.entries.length === 0) {
    throw new UnreadableFile(
      { file },
      "unreadable",
      `no questions were found in the file.${missingBankWarnings[0] ? ` ${missingBankWarnings[0].message}` : ""}`,
    );
  }
  // A backup lists its questions in the order in which they were made, so nothing shows what a description is for.
  if (parsed.format === "moodle-backup") source.descriptions.clear();
  const entries = attachDescriptions(parsed.entries, source);
  return {
    ...parsed,
    entries,
    passages: [...source.passages.values()],
    notes: [...source.problems, ...missingBankWarnings],
    images: images.added,
  };
}

async function readFile(
  bytes: Uint8Array,
  source: SourceFile,
  budget: UnpackBudget,
  depth: number,
): Promise<ParsedFile> {
  const { file, options } = source;
  if (isZip(bytes) || isGzip(bytes)) {
    if (depth === MAX_ZIP_DEPTH)
      throw new UnreadableFile(
        { file },
        "unreadable",
        `zip files are nested more than ${MAX_ZIP_DEPTH} deep. Unzip them, and import the files that are inside.`,
      );
    const zip = await (isZip(bytes) ? openZip : openTarGzip)(file, bytes, budget);
    if (isDocx(zip)) return { format: "docx", entries: readDocument(readDocx(zip, source), source) };
    const workbook = openWorkbook(zip, source);
    return workbook ? readWorkbook(workbook, source) : readZipEntries(zip, source, budget, depth + 1);
  }
  const oldWorkbook = openWorkbook(bytes, source);
  if (oldWorkbook) return readWorkbook(oldWorkbook, source);
  const encodingWarnings: SourceFile["problems"] = [];
  let text: string, format: TextFormat | undefined;
  try {
    rejectUnsupportedFileType(file, bytes);
    text = removeCodeFence(decodeText(file, bytes, options.encoding, encodingWarnings));
    format = (depth === 0 ? options.format : undefined) ?? detectFormat(file, text);
  } catch (error) {
    throw depth > 0 &&
      !/\.(?:csv|tsv|gift|json)$/i.test(file) &&
      error instanceof UnreadableFile &&
      !error.problem.option
      ? new NotAQuestionFile(undefined, { cause: error })
      : error;
  }
  if (!format && depth > 0 && !/\.[ct]sv$/i.test(file)) throw new NotAQuestionFile();
  source.problems.push(...encodingWarnings);
  return READERS[format ?? chooseFallbackFormat(file, text)](text, source);
}

async function readZipEntries(zip: Zip, source: SourceFile, budget: UnpackBudget, depth: number): Promise<ParsedFile> {
  const { paths, isPackage } = listQuestionFiles(source.file, zip);
  const findInZip = createFileFinder(zip);
  const parsed: ParsedFile[] = [];
  let firstUnsupported: UnsupportedFile | undefined;
  for (const path of paths) {
    const innerFile = { ...source, file: `${source.file}/${path}`, findFile: (name: string) => findInZip(path, name) };
    const bytes = zip.get(path)!();
    try {
      parsed.push(await readFile(bytes, innerFile, budget, depth));
    } catch (error) {
      if (error instanceof UnreadableFile) source.problems.push(error.problem);
      else if (!(error instanceof NotAQuestionFile)) throw error;
      else if (error.cause instanceof UnsupportedFile && !isPackage) {
        firstUnsupported ??= error.cause;
        source.problems.push({ ...error.cause.problem, severity: "warning", code: "ignored" });
      } else if (!isPackage)
        source.problems.push(warningAt({ file: innerFile.file }, "ignored", "no questions were found in this file."));
    }
  }
  const entries = parsed.flatMap((result) => result.entries);
  const formats = new Set(parsed.flatMap((result) => (result.entries.length > 0 ? result.format : [])));
  const failure = source.problems.find(({ severity }) => severity === "error");
  if (entries.length === 0 && failure) throw new UnreadableFile(failure);
  if (entries.length === 0 && firstUnsupported) throw firstUnsupported;
  return { format: formats.size === 1 ? [...formats][0]! : "zip", entries };
}
