import express, { type Request, type RequestHandler, type Response } from "express";
import { isUtf8 } from "node:buffer";
import { messageOf, QuizmintError } from "../errors.js";
import { findTooDeepLine } from "../json-depth.js";
import { LIMITS } from "../limits.js";

function createBodyReader(limit: number, subject: string): (request: Request, response: Response) => Promise<Buffer> {
  const read: RequestHandler = express.raw({ type: () => true, limit });
  const tooLarge = () =>
    new QuizmintError("too-large", `${subject} is larger than the limit of ${limit / 2 ** 20} MB.`);
  return async (request, response) => {
    // Check the declared length first, because the parser would receive the whole body before rejecting it.
    if (Number(request.headers["content-length"]) > limit) throw tooLarge();
    const failure = await new Promise<unknown>((done) => void read(request, response, done));
    if (failure instanceof Error) throw "status" in failure && failure.status === 413 ? tooLarge() : failure;
    return (request.body as Buffer | undefined) ?? Buffer.alloc(0);
  };
}

const readFileBytes = createBodyReader(LIMITS.uploadBytes, "The upload");
const readJsonBytes = createBodyReader(LIMITS.jsonBytes, "The body");

export async function readUpload(request: Request, response: Response): Promise<Buffer> {
  const bytes = await readFileBytes(request, response);
  if (request.is("multipart") && /^--.+\r\ncontent-/i.test(bytes.toString("latin1", 0, 200))) {
    throw new QuizmintError(
      "invalid-request",
      "Send the file itself as the request body, not as part of a form. With curl, use --data-binary @FILE.",
    );
  }
  return bytes;
}

/** Parses the body as JSON, whatever its content type says. An empty body is treated as {}. */
export async function readJson(request: Request, response: Response): Promise<unknown> {
  const bytes = await readJsonBytes(request, response);
  if (!isUtf8(bytes)) throw new QuizmintError("invalid-request", "The body must be JSON in UTF-8.");
  const json = new TextDecoder().decode(bytes);
  if (findTooDeepLine(json) !== undefined)
    throw new QuizmintError(
      "invalid-request",
      `The body is nested more than ${LIMITS.nestingDepth} deep, which is the limit.`,
    );
  try {
    return JSON.parse(json || "{}");
  } catch (error) {
    throw new QuizmintError("invalid-request", `The body is not valid JSON: ${messageOf(error)}.`);
  }
}
