import { pipeline } from "node:stream/promises";
import type { Response } from "express";
import { systemCode } from "../errors.js";

/** An answer that is not JSON. */
export interface Download {
  mediaType: string;
  /** Set for a file that a browser should save, not show. */
  filename?: string;
  content: Uint8Array | string | AsyncIterable<Uint8Array | string>;
  /** The ids of the questions that the format cannot hold. */
  leftOut?: readonly string[];
}

export async function sendDownload(
  response: Response,
  { mediaType, filename, content, leftOut }: Download,
): Promise<void> {
  if (filename !== undefined) response.attachment(filename);
  if (leftOut?.length) response.set("Quizmint-Left-Out", String(leftOut.length));
  // An uploaded SVG can hold scripts, which must not run when it is opened on our origin.
  response.set("Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox");
  response.type(mediaType);
  if (typeof content === "string" || content instanceof Uint8Array) return void response.send(Buffer.from(content));

  // Until the first piece is there, a failure can still be answered as a problem.
  const pieces = content[Symbol.asyncIterator]();
  const first = await pieces.next();
  if (!first.done) response.write(first.value);
  await pipeline({ [Symbol.asyncIterator]: () => pieces }, response).catch((error: unknown) => {
    if (systemCode(error) !== "ERR_STREAM_PREMATURE_CLOSE") throw error;
  });
}
