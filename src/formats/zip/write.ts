// Writes a zip as a stream. The libraries that were tried either need every entry before they start, and then take
// quadratic time, or cannot write more than 65,535 entries, which a QTI 2.1 package of a large bank has.
import { pipeline, Readable } from "node:stream";
import { crc32, createDeflateRaw, deflateRawSync } from "node:zlib";
import { QuizmintError } from "../../errors.js";
import { paceItems, type Items } from "../../time-slicing.js";

export type Chunk = string | Uint8Array;

/** One file of a zip. `content` is not called until the zip is ready to write that file. */
export type ZipEntry = [path: string, content: () => Items<Chunk>];

const [MAX_16, MAX_32] = [0xffff, 0xffffffff];
const [UTF8_NAME, SIZES_FOLLOW] = [0x800, 0x8];
const [VERSION, ZIP64_VERSION, MADE_ON_UNIX, DEFLATE] = [20, 45, 3 << 8, 8];
const REGULAR_FILE = 0o100664 * 2 ** 16;
/** A smaller file is compressed in one step, which is several times faster than a stream. */
const SMALL_FILE_BYTES = 64 * 1024;

/** Little-endian numbers, each given as its length in bytes and its value. */
function pack(...fields: [length: 2 | 4 | 8, value: number][]): Buffer {
  const bytes = Buffer.allocUnsafe(fields.reduce((sum, [length]) => sum + length, 0)).fill(0);
  fields.reduce((at, [length, value]) => (bytes.writeUIntLE(value, at, Math.min(length, 6)), at + length), 0);
  return bytes;
}

function toDosTime(now: Date): number {
  const date = ((now.getFullYear() - 1980) << 9) | ((now.getMonth() + 1) << 5) | now.getDate();
  return date * 2 ** 16 + ((now.getHours() << 11) | (now.getMinutes() << 5) | (now.getSeconds() >> 1));
}

async function* deflate(chunks: AsyncGenerator<Uint8Array>): AsyncGenerator<Uint8Array> {
  const start: Uint8Array[] = [];
  for (let length = 0; length < SMALL_FILE_BYTES; length += start.at(-1)!.length) {
    const next = await chunks.next();
    if (next.done) {
      yield deflateRawSync(Buffer.concat(start));
      return;
    }
    start.push(next.value);
  }
  async function* all() {
    yield* start;
    yield* chunks;
  }
  // An error of either stream is thrown by the loop that reads the last one.
  yield* pipeline(Readable.from(all(), { objectMode: false }), createDeflateRaw(), () => undefined);
}

/** Yields one file with its header, and returns its record for the zip's directory. */
async function* writeEntry(
  [path, content]: ZipEntry,
  offset: number,
  time: number,
): AsyncGenerator<Uint8Array, Buffer> {
  const name = Buffer.from(path);
  let [crc, size, packedSize] = [0, 0, 0];
  const sums = () => pack([4, crc], [4, packedSize], [4, size]);
  const header = (version: number, extraLength: number) => [
    pack([2, version], [2, UTF8_NAME | SIZES_FOLLOW], [2, DEFLATE], [4, time]),
    sums(),
    pack([2, name.length], [2, extraLength]),
  ];
  async function* readContent() {
    for await (const chunk of content()) {
      const bytes = typeof chunk === "string" ? Buffer.from(chunk) : chunk;
      if (bytes.length === 0) continue;
      crc = crc32(bytes, crc);
      size += bytes.length;
      if (size >= MAX_32)
        throw new QuizmintError("limit-exceeded", `${path} would be over 4 GB. Export less, or use another format.`);
      yield bytes;
    }
  }
  yield Buffer.concat([pack([4, 0x04034b50]), ...header(VERSION, 0), name]);
  for await (const bytes of deflate(readContent())) {
    packedSize += bytes.length;
    yield bytes;
  }
  yield Buffer.concat([pack([4, 0x08074b50]), sums()]);

  const isFar = offset >= MAX_32;
  const extra = isFar ? pack([2, 1], [2, 8], [8, offset]) : pack();
  return Buffer.concat([
    pack([4, 0x02014b50], [2, MADE_ON_UNIX | ZIP64_VERSION]),
    ...header(isFar ? ZIP64_VERSION : VERSION, extra.length),
    pack([2, 0], [2, 0], [2, 0], [4, REGULAR_FILE], [4, Math.min(offset, MAX_32)]),
    name,
    extra,
  ]);
}

/** The records that end a zip, and say where its directory is. */
function writeEnd(count: number, start: number, size: number): Buffer {
  const shortCount = Math.min(count, MAX_16);
  const end = Buffer.concat([
    pack([4, 0x06054b50], [4, 0], [2, shortCount], [2, shortCount]),
    pack([4, size], [4, Math.min(start, MAX_32)], [2, 0]),
  ]);
  if (count < MAX_16 && start < MAX_32) return end;
  return Buffer.concat([
    pack([4, 0x06064b50], [8, 44], [2, MADE_ON_UNIX | ZIP64_VERSION], [2, ZIP64_VERSION], [8, 0]),
    pack([8, count], [8, count], [8, size], [8, start]),
    pack([4, 0x07064b50], [4, 0], [8, start + size], [4, 1]),
    end,
  ]);
}

/** Only the directory stays in memory, which is about 70 bytes for each file. */
export async function* writeZip(entries: Items<ZipEntry>): AsyncGenerator<Uint8Array> {
  const time = toDosTime(new Date());
  const directory: Buffer[] = [];
  let records: Buffer[] = [];
  let unsent: Uint8Array[] = [];
  let [count, offset, sent] = [0, 0, 0];
  for await (const entry of paceItems(entries)) {
    const file = writeEntry(entry, offset, time);
    try {
      let step;
      while (!(step = await file.next()).done) {
        unsent.push(step.value);
        offset += step.value.length;
        if (offset - sent < SMALL_FILE_BYTES) continue;
        yield Buffer.concat(unsent);
        [unsent, sent] = [[], offset];
      }
      records.push(step.value);
    } finally {
      await file.return(pack());
    }
    if (++count % 1000 > 0) continue;
    directory.push(Buffer.concat(records));
    records = [];
  }
  directory.push(Buffer.concat(records));
  yield Buffer.concat(unsent);
  yield* directory;
  yield writeEnd(
    count,
    offset,
    directory.reduce((sum, { length }) => sum + length, 0),
  );
}

/** Turns an image's name, which may contain any characters, into a safe path inside a zip. */
export function toImagePath(name: string): string {
  return name
    .split(/[\\/]/)
    .map((part) => part.replace(/^\.*$|[:*?"<>|]/g, "_"))
    .join("/");
}
