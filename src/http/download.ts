import type { Response } from "express";
import { shorten } from "../wording.js";

/** A client that takes none of a download for this long is disconnected. */
const MAX_STALL_MS = 300_000;

/** A reply that is a file or a stream, not JSON. */
export interface Download {
  mediaType: string;
  /** If set, the browser saves the file under this name instead of showing it. */
  filename?: string;
  content: Uint8Array | string | AsyncIterable<Uint8Array | string>;
  warnings?: readonly string[];
  /** The ids of the questions that the format cannot hold. */
  leftOut?: readonly string[];
  /** The ids of the questions whose scoring the format cannot hold. */
  scoredDifferently?: readonly string[];
  /** The characters that a PDF shows as empty boxes. */
  missingCharacters?: readonly string[];
}

/** A JSON list in ASCII. Each warning is shortened until the list fits the 4 KB that a proxy allows for all headers. */
function toWarningsHeader(warnings: readonly string[], maxLength = 400): string {
  const header = JSON.stringify(warnings.slice(0, 20).map((warning) => shorten(warning, maxLength))).replace(
    /[^ -~]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  return header.length <= 2000 ? header : toWarningsHeader(warnings, Math.floor(maxLength * 0.75));
}

/** Waits until the client has taken what was written, or has gone. */
function waitForClient(response: Response, maxStallMs: number): Promise<void> {
  return new Promise((resolve) => {
    const deadline = setTimeout(() => response.destroy(), maxStallMs);
    function finish() {
      clearTimeout(deadline);
      response.off("drain", finish).off("close", finish);
      resolve();
    }
    response.on("drain", finish).on("close", finish);
  });
}

export async function sendDownload(
  response: Response,
  { mediaType, filename, content, warnings, leftOut, scoredDifferently, missingCharacters }: Download,
  maxStallMs = MAX_STALL_MS,
): Promise<void> {
  if (filename !== undefined) response.attachment(filename);
  if (leftOut?.length) response.set("Quizmint-Left-Out", String(leftOut.length));
  if (scoredDifferently?.length) response.set("Quizmint-Scored-Differently", String(scoredDifferently.length));
  if (missingCharacters?.length) response.set("Quizmint-Missing-Characters", String(missingCharacters.length));
  if (warnings?.length) response.set("Quizmint-Warnings", toWarningsHeader(warnings));
  // An uploaded SVG can contain scripts. They must not run when the file is opened on this service's origin.
  response.set("Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox");
  response.type(mediaType);
  if (typeof content === "string" || content instanceof Uint8Array) return void response.send(Buffer.from(content));

  // The headers go with the first chunk, so an early failure can still be sent as an error reply.
  for await (const chunk of content) {
    if (!response.destroyed && !response.write(chunk)) await waitForClient(response, maxStallMs);
    if (response.destroyed) return;
  }
  response.end();
}
