import { PassThrough, Readable } from "node:stream";
import yazl from "yazl";

export type Chunk = string | Uint8Array;

/** One file of a zip. `content` is not called until the zip is ready to write that file. */
export type ZipEntry = [path: string, content: () => Iterable<Chunk> | AsyncIterable<Chunk>];

export function writeZip(entries: Iterable<ZipEntry>): AsyncIterable<Uint8Array> {
  const zip = new yazl.ZipFile();
  const output = zip.outputStream.pipe(new PassThrough());
  zip.on("error", (error: Error) => output.destroy(error));
  for (const [path, content] of entries) {
    zip.addReadStreamLazy(path, (callback) => {
      callback(
        null,
        Readable.from(content(), { objectMode: false }).on("error", (error) => output.destroy(error)),
      );
    });
  }
  zip.end();
  return output;
}

/** Turns an image's name, which may contain any characters, into a safe path inside a zip. */
export function toImagePath(name: string): string {
  return name
    .split(/[\\/]/)
    .map((part) => part.replace(/^\.*$|[:*?"<>|]/g, "_"))
    .join("/");
}
