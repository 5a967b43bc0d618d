// Finds the parts of a Word file: the document, and the styles, lists, notes and pictures that it refers to.
import { isUtf8 } from "node:buffer";
import { posix } from "node:path";
import { decodeName } from "../../questions/html.js";
import { decodeText } from "../text/decode.js";
import { childElements, parseXml, type ElementHandler, type XmlElement } from "../xml/read.js";
import type { Zip } from "../zip/read.js";

const PIECE_BYTES = 2 ** 16;

export interface Relationship {
  /** The last word of the relationship's type, such as "styles" or "image". */
  type: string;
  /** A path in the zip. It is undefined for a link to something outside the file, which is never fetched. */
  path?: string;
}

/** Some programs name the main part document2.xml. */
export function findDocumentPath(zip: Zip): string | undefined {
  if (zip.has("word/document.xml")) return "word/document.xml";
  return [...zip.keys()].find((path) => /^word\/document\d*\.xml$/i.test(path));
}

export const isDocx = (zip: Zip) => findDocumentPath(zip) !== undefined;

function* decodeInPieces(bytes: Buffer): Generator<string> {
  const decoder = new TextDecoder();
  for (let start = 0; start < bytes.length; start += PIECE_BYTES)
    yield decoder.decode(bytes.subarray(start, start + PIECE_BYTES), { stream: true });
}

export function parsePart(
  zip: Zip,
  file: string,
  path: string | undefined,
  onElement?: ElementHandler,
): XmlElement | undefined {
  const bytes = zip.get(path ?? "")?.();
  if (!bytes?.length) return undefined;
  const isUsual = bytes.subarray(0, 8).includes("<?xml") && isUtf8(bytes);
  const xml = isUsual ? decodeInPieces(bytes) : decodeText(file, bytes, undefined, []);
  return parseXml(`${file}/${path!}`, xml, onElement);
}

/** The relationships of one part, by id. */
export function readRelationships(zip: Zip, file: string, part: string): Map<string, Relationship> {
  const folder = posix.dirname(part);
  const list = parsePart(zip, file, `${folder}/_rels/${posix.basename(part)}.rels`);
  return new Map(
    childElements(list).map(({ attributes: { Id = "", Type = "", Target = "", TargetMode } }) => {
      const written = posix.resolve("/", folder, Target.replaceAll("\\", "/")).slice(1);
      const path = TargetMode === "External" ? undefined : zip.has(written) ? written : decodeName(written);
      return [Id, { type: posix.basename(Type), path }];
    }),
  );
}
