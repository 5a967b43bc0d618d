// Reads a tar archive that is packed with gzip, as a Moodle backup is. Nothing is ever written to disk.
import { gunzipSync } from "node:zlib";
import { extract } from "tar-stream";
import { messageOf } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import { formatNumber } from "../../wording.js";
import { UnreadableFile } from "../conversion/reading.js";
import { isSystemFile, MAX_ENTRIES, type UnpackBudget, type Zip } from "./read.js";

const TAR_SIGNATURE = { text: "ustar", offset: 257 };

export const isGzip = (bytes: Uint8Array) => bytes[0] === 0x1f && bytes[1] === 0x8b;

export async function openTarGzip(file: string, packed: Uint8Array, budget: UnpackBudget): Promise<Zip> {
  const unreadable = (message: string) => new UnreadableFile({ file }, "unreadable", message);
  const files: Zip = new Map();
  try {
    const tar = gunzipSync(packed, { maxOutputLength: Math.max(1, budget.bytes) });
    budget.bytes -= tar.length;
    if (!tar.toString("latin1", TAR_SIGNATURE.offset, TAR_SIGNATURE.offset + 8).startsWith(TAR_SIGNATURE.text))
      throw unreadable("this is a gzip file, but not a Moodle backup. Unpack it, and import the file that is inside.");
    const archive = extract();
    archive.end(tar);
    let count = 0;
    for await (const entry of archive) {
      if (++count > MAX_ENTRIES) throw unreadable(`the archive has more than ${formatNumber(MAX_ENTRIES)} files.`);
      const chunks: Buffer[] = [];
      for await (const chunk of entry) chunks.push(chunk as Buffer);
      const path = entry.header.name.replace(/^\.\//, "").normalize();
      if (entry.header.type === "file" && !isSystemFile(path)) files.set(path, () => Buffer.concat(chunks));
    }
  } catch (error) {
    if (error instanceof UnreadableFile) throw error;
    throw unreadable(
      (error as { code?: string }).code === "ERR_BUFFER_TOO_LARGE"
        ? `the archive unpacks to more than the limit of ${LIMITS.unpackedBytes / 2 ** 20} MB. In Moodle, back up only the quiz, or export the question bank as Moodle XML.`
        : `the archive is damaged: ${messageOf(error).replace(/\.$/, "")}. Download it again.`,
    );
  }
  return files;
}
