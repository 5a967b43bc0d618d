// Reads a zip in memory. Nothing is ever written to disk.
import { crc32, inflateRawSync } from "node:zlib";
import yauzl from "yauzl";
import { messageOf } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import { formatNumber, quote } from "../../wording.js";
import { UnreadableFile } from "../conversion/reading.js";

export const MAX_ENTRIES = 2 * LIMITS.questionsPerBank;
const UTF8_NAMES_FLAG = 0x800;
const [STORED, DEFLATED] = [0, 8];

/** Maps the path of each file to a function that unpacks it. */
export type Zip = Map<string, () => Buffer>;

/** How many more bytes one upload may unpack. Zips inside the upload share the same budget. */
export interface UnpackBudget {
  bytes: number;
}

export const isZip = (bytes: Uint8Array) => /^504b0(304|506)/.test(Buffer.from(bytes.subarray(0, 4)).toString("hex"));

/** Whether the operating system or an office program put this file beside the user's own. */
export const isSystemFile = (path: string) => /(?:^|\/)(?:__MACOSX\/|\._|\.DS_Store$|~\$|Thumbs\.db$)/.test(path);

export async function openZip(file: string, data: Uint8Array, budget: UnpackBudget): Promise<Zip> {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  const unreadable = (message: string) => new UnreadableFile({ file }, "unreadable", message);
  const zip: Zip = new Map();
  try {
    const archive = await yauzl.fromBufferPromise(bytes, { decodeStrings: false });
    if (archive.entryCount > MAX_ENTRIES)
      throw unreadable(`the zip has more than ${formatNumber(MAX_ENTRIES)} files. Split it into smaller zips.`);
    for await (const entry of archive.eachEntry()) {
      const path = decodeEntryPath(entry);
      if (yauzl.validateFileName(path) !== null)
        throw unreadable(
          `the zip has the path ${quote(path)}, which leads outside it. Create the zip again from a folder.`,
        );
      budget.bytes -= entry.uncompressedSize;
      if (budget.bytes < 0)
        throw unreadable(
          `the zip unpacks to more than the limit of ${LIMITS.unpackedBytes / 2 ** 20} MB. Split it into smaller files.`,
        );
      if (entry.isEncrypted()) throw unreadable("the zip is protected by a password. Save it without one.");
      if (path.endsWith("/") || isSystemFile(path)) continue;
      const { fileDataStart } = await archive.readLocalFileHeaderPromise(entry, { minimal: true });
      const packed = bytes.subarray(fileDataStart, fileDataStart + entry.compressedSize);
      zip.set(path, () => unpack(packed, entry, (reason) => unreadable(`${quote(path)} in the zip ${reason}.`)));
    }
  } catch (error) {
    throw error instanceof UnreadableFile
      ? error
      : unreadable(`the zip is damaged: ${messageOf(error).replace(/\.$/, "")}.`);
  }
  return zip;
}

/** macOS writes names in UTF-8, but does not set the flag that says so. */
function decodeEntryPath({ generalPurposeBitFlag: flags, fileNameRaw: raw, extraFields }: yauzl.Entry): string {
  const isUtf8 = !raw.toString().includes("\ufffd");
  return yauzl
    .getFileNameLowLevel(isUtf8 ? flags | UTF8_NAMES_FLAG : flags, raw, extraFields, false)
    .replace(/^\.\//, "")
    .normalize();
}

function unpack(packed: Buffer, entry: yauzl.Entry, unreadable: (reason: string) => Error): Buffer {
  const { compressionMethod: method, uncompressedSize: size } = entry;
  if (method !== STORED && method !== DEFLATED)
    throw unreadable(
      "uses a compression method that Quizmint cannot read. Create the zip again with the standard method, Deflate",
    );
  try {
    // With one chunk for the whole file, its bytes are not in memory twice.
    const limits = { maxOutputLength: Math.max(1, size), chunkSize: size + 64 };
    // The budget was charged with the size that the zip declares. That size may be false, so it is enforced here.
    const bytes = method === STORED ? packed : inflateRawSync(packed, limits);
    if (bytes.length === size && crc32(bytes) === entry.crc32) return bytes;
  } catch {
    // Data that cannot be unpacked gets the same error as data with the wrong size or checksum.
  }
  throw unreadable("is damaged, or larger than it claims. Create the zip again");
}
