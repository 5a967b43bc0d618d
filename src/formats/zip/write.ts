import { PassThrough, Readable } from "node:stream";
import yazl from "yazl";

export type Piece = string | Uint8Array;

/** A file of a zip. Its content is made only when its turn comes. */
export type Member = [path: string, content: () => Iterable<Piece> | AsyncIterable<Piece>];

export function writeZip(members: Iterable<Member>): AsyncIterable<Uint8Array> {
  const zip = new yazl.ZipFile();
  const output = zip.outputStream.pipe(new PassThrough());
  zip.on("error", (error: Error) => output.destroy(error));
  for (const [path, content] of members) {
    zip.addReadStreamLazy(path, (take) => {
      take(
        null,
        Readable.from(content(), { objectMode: false }).on("error", (error) => output.destroy(error)),
      );
    });
  }
  zip.end();
  return output;
}

/** A path in a zip for an image, whose name may be anything. */
export function pathOfImage(name: string): string {
  return name
    .split(/[\\/]/)
    .map((part) => part.replace(/^\.*$|[:*?"<>|]/g, "_"))
    .join("/");
}
