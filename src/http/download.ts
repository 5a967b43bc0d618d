import { pipeline } from "node:stream/promises";
import type { Response } from "express";
import { systemErrorCode } from "../errors.js";

/** A reply that is a file or a stream, not JSON. */
export interface Download {
  mediaType: string;
  /** If set, the browser saves the file under this name instead of showing it. */
  filename?: string;
  content: Uint8Array | string | AsyncIterable<Uint8Array | string>;
  /** The ids of the questions that the format cannot hold. */
  leftOut?: readonly string[];
  /** The ids of the questions whose scoring the format cannot hold. */
  scoredDifferently?: readonly string[];
}

export async function sendDownload(
  response: Response,
  { mediaType, filename, content, leftOut, scoredDifferently }: Download,
): Promise<void> {
  if (filename !== undefined) response.attachment(filename);
  if (leftOut?.length) response.set("Quizmint-Left-Out", String(leftOut.length));
  if (scoredDifferently?.length) response.set("Quizmint-Scored-Differently", String(scoredDifferently.length));
  // An uploaded SVG can contain scripts. They must not run when the file is opened on this service's origin.
  response.set("Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox");
  response.type(mediaType);
  if (typeof content === "string" || content instanceof Uint8Array) return void response.send(Buffer.from(content));

  // Wait for the first chunk before sending any headers, so that an early failure can still be sent as an error reply.
  const chunks = content[Symbol.asyncIterator]();
  const first = await chunks.next();
  if (!first.done) response.write(first.value);
  await pipeline({ [Symbol.asyncIterator]: () => chunks }, response).catch((error: unknown) => {
    if (systemErrorCode(error) !== "ERR_STREAM_PREMATURE_CLOSE") throw error;
  });
}
