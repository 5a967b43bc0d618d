import { LIMITS } from "../limits.js";
import { quote } from "../wording.js";
import { readAiken } from "./aiken.js";
import type { ReadOptions, TextFormat } from "./conversion/read-options.js";
import { UnreadableFile, warningAt, type ParsedBank, type ParsedFile, type SourceFile } from "./conversion/reading.js";
import { readCsv } from "./csv/read.js";
import { detectFormat, refuseIfForeign } from "./detect.js";
import { readGift } from "./gift/read.js";
import { createImageStore, type KnownImage } from "./images/image-store.js";
import { readJson } from "./json/read.js";
import { readMoodleXml } from "./moodle/read.js";
import { readQti12 } from "./qti/read-12.js";
import { readQti2 } from "./qti/read-2.js";
import { decodeText, withoutFence } from "./text/decode.js";
import { readXlsx } from "./xlsx/read.js";
import { WORKBOOK } from "./xlsx/sheets.js";
import { fileFinder, listMembers } from "./zip/members.js";
import { isZip, openZip, type Allowance, type Zip } from "./zip/read.js";

const MAX_ZIP_DEPTH = 3;

const READERS: Record<TextFormat, (text: string, source: SourceFile) => ParsedFile> = {
  csv: readCsv,
  json: readJson,
  gift: (text, source) => ({ format: "gift", entries: readGift(text, source) }),
  aiken: (text, source) => ({ format: "aiken", entries: readAiken(text, source) }),
  "moodle-xml": (text, source) => ({ format: "moodle-xml", entries: readMoodleXml(text, source) }),
  qti12: (text, source) => ({ format: "qti12", entries: readQti12(text, source) }),
  qti21: (text, source) => ({ format: "qti21", entries: readQti2(text, source) }),
};

/** A member of a zip in which nothing speaks of questions. */
class NoBank extends Error {}

/**
 * Reads a file of questions, in the format that its content shows. `known` are the images that the bank already has.
 * @throws UnreadableFile if the file as a whole cannot be understood.
 */
export async function readBank(
  file: string,
  bytes: Uint8Array,
  options: ReadOptions = {},
  known: readonly KnownImage[] = [],
): Promise<ParsedBank> {
  const images = createImageStore(known);
  const source: SourceFile = {
    file,
    options,
    notes: [],
    images,
    findFile: () => undefined,
    banksHeld: new Set(),
    banksDrawnFrom: new Map(),
  };
  const found = await readFile(bytes, source, { bytes: LIMITS.unpackedBytes }, 0);
  const absent = [...source.banksDrawnFrom]
    .filter(([id]) => !source.banksHeld.has(id))
    .map(([id, place]) =>
      warningAt(
        place,
        "left-out",
        `the quiz draws from the question bank ${quote(id)}, which is not in this file. In Canvas, export the whole course.`,
      ),
    );
  if (found.entries.length === 0) {
    throw new UnreadableFile(
      { file },
      "unreadable",
      `the file holds no questions.${absent[0] ? ` ${absent[0].message}` : ""}`,
    );
  }
  return { ...found, notes: [...source.notes, ...absent], images: images.added };
}

async function readFile(
  bytes: Uint8Array,
  source: SourceFile,
  allowance: Allowance,
  depth: number,
): Promise<ParsedFile> {
  const { file, options } = source;
  if (isZip(bytes)) {
    if (depth === MAX_ZIP_DEPTH)
      throw new UnreadableFile({ file }, "unreadable", `zips are nested more than ${MAX_ZIP_DEPTH} deep.`);
    const zip = await openZip(file, bytes, allowance);
    return zip.has(WORKBOOK)
      ? { format: "xlsx", entries: readXlsx(zip, source) }
      : readMembers(zip, source, allowance, depth + 1);
  }
  const notes: SourceFile["notes"] = [];
  let text: string, format: TextFormat | undefined;
  try {
    refuseIfForeign(file, bytes);
    text = withoutFence(decodeText(file, bytes, options.encoding, notes));
    format = (depth === 0 ? options.format : undefined) ?? detectFormat(file, text);
  } catch (error) {
    throw depth > 0 &&
      !/\.(?:csv|tsv|gift|json)$/i.test(file) &&
      error instanceof UnreadableFile &&
      !error.problem.option
      ? new NoBank()
      : error;
  }
  if (!format && depth > 0 && !/\.[ct]sv$/i.test(file)) throw new NoBank();
  source.notes.push(...notes);
  return READERS[format ?? "csv"](text, source);
}

async function readMembers(zip: Zip, source: SourceFile, allowance: Allowance, depth: number): Promise<ParsedFile> {
  const { paths, isPackage } = listMembers(source.file, zip);
  const find = fileFinder(zip);
  const found: ParsedFile[] = [];
  for (const path of paths) {
    const member = { ...source, file: `${source.file}/${path}`, findFile: (name: string) => find(path, name) };
    const bytes = zip.get(path)!();
    try {
      found.push(await readFile(bytes, member, allowance, depth));
    } catch (error) {
      if (error instanceof UnreadableFile) source.notes.push(error.problem);
      else if (!(error instanceof NoBank)) throw error;
      else if (!isPackage)
        source.notes.push(warningAt({ file: member.file }, "ignored", "no questions were found in this file."));
    }
  }
  const entries = found.flatMap((member) => member.entries);
  const formats = new Set(found.flatMap((member) => (member.entries.length > 0 ? member.format : [])));
  const failure = source.notes.find(({ severity }) => severity === "error");
  if (entries.length === 0 && failure) throw new UnreadableFile(failure);
  return { format: formats.size === 1 ? [...formats][0]! : "zip", entries };
}
