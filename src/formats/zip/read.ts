// Reads a zip in memory. Nothing is ever written to disk.
import { crc32, inflateRawSync } from "node:zlib";
import yauzl from "yauzl";
import { messageOf } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import { formatNumber, quote } from "../../wording.js";
import { UnreadableFile } from "../conversion/reading.js";

const MAX_ENTRIES = 2 * LIMITS.questionsPerBank;
const UTF8_NAMES = 0x800;
const [STORED, DEFLATED] = [0, 8];

/** By path, a function that unpacks each file. */
export type Zip = Map<string, () => Buffer>;

/** What one upload may still unpack, shared with the zips inside it. */
export interface Allowance {
  bytes: number;
}

export const isZip = (bytes: Uint8Array) => /^504b0(304|506)/.test(Buffer.from(bytes.subarray(0, 4)).toString("hex"));

export async function openZip(file: string, data: Uint8Array, allowance: Allowance): Promise<Zip> {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  const refuse = (what: string) => new UnreadableFile({ file }, "unreadable", what);
  const zip: Zip = new Map();
  try {
    const archive = await yauzl.fromBufferPromise(bytes, { decodeStrings: false });
    if (archive.entryCount > MAX_ENTRIES) throw refuse(`the zip has more than ${formatNumber(MAX_ENTRIES)} files.`);
    for await (const entry of archive.eachEntry()) {
      const path = pathOf(entry);
      if (yauzl.validateFileName(path) !== null)
        throw refuse(`the zip has the path ${quote(path)}, which leads outside it.`);
      allowance.bytes -= entry.uncompressedSize;
      if (allowance.bytes < 0)
        throw refuse(`the zip unpacks to more than the limit of ${LIMITS.unpackedBytes / 2 ** 20} MB.`);
      if (entry.isEncrypted()) throw refuse("the zip is protected by a password. Save it without one.");
      if (/\/$|(?:^|\/)(?:__MACOSX\/|\._|\.DS_Store$|~\$|Thumbs\.db$)/.test(path)) continue;
      const { fileDataStart } = await archive.readLocalFileHeaderPromise(entry, { minimal: true });
      const packed = bytes.subarray(fileDataStart, fileDataStart + entry.compressedSize);
      zip.set(path, () => unpack(packed, entry, (why) => refuse(`${quote(path)} in the zip ${why}.`)));
    }
  } catch (error) {
    throw error instanceof UnreadableFile
      ? error
      : refuse(`the zip is damaged: ${messageOf(error).replace(/\.$/, "")}.`);
  }
  return zip;
}

/** macOS writes names in UTF-8 without saying so. */
function pathOf({ generalPurposeBitFlag: flags, fileNameRaw: raw, extraFields }: yauzl.Entry): string {
  const isUtf8 = !raw.toString().includes("\ufffd");
  return yauzl
    .getFileNameLowLevel(isUtf8 ? flags | UTF8_NAMES : flags, raw, extraFields, false)
    .replace(/^\.\//, "")
    .normalize();
}

function unpack(packed: Buffer, entry: yauzl.Entry, refuse: (why: string) => Error): Buffer {
  const { compressionMethod: method, uncompressedSize: size } = entry;
  if (method !== STORED && method !== DEFLATED) throw refuse("is packed by a method other than deflate");
  try {
    // The size that was counted against the limit is only a claim until here.
    const bytes = method === STORED ? packed : inflateRawSync(packed, { maxOutputLength: Math.max(1, size) });
    if (bytes.length === size && crc32(bytes) === entry.crc32) return bytes;
  } catch {
    // Refused below.
  }
  throw refuse("is damaged, or larger than it claims");
}
