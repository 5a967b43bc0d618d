// Turns every error into an HTTP reply in the "problem details" format of RFC 9457.
import { randomUUID } from "node:crypto";
import { STATUS_CODES } from "node:http";
import type { ErrorRequestHandler, Response } from "express";
import type { Logger } from "pino";
import { z } from "zod";
import { diskFullError, type DiskMonitor } from "../db/disk.js";
import { isOutOfSpace, isUnavailable } from "../db/failures.js";
import { messageOf, QuizmintError, type ErrorCode } from "../errors.js";
import { messagePartSchema } from "../messages.js";

export const STATUS_BY_CODE: Record<ErrorCode, number> = {
  "invalid-request": 400,
  "invalid-code": 400,
  "invalid-index": 400,
  unauthenticated: 401,
  forbidden: 403,
  "not-found": 404,
  "method-not-allowed": 405,
  "already-exists": 409,
  "ambiguous-candidate": 409,
  "already-issued": 409,
  "duplicate-question": 409,
  "bank-archived": 409,
  "already-answered": 409,
  voided: 409,
  exhausted: 409,
  "rules-unmet": 409,
  "too-large": 413,
  "invalid-file": 422,
  "unknown-question": 422,
  "too-few-questions": 422,
  "limit-exceeded": 422,
  "idempotency-key-reused": 422,
  "rate-limited": 429,
  "invalid-setting": 500,
  internal: 500,
  "no-browser": 501,
  "platform-failed": 502,
  unavailable: 503,
};

export const problemDetailsSchema = z
  .looseObject({
    type: z.string(),
    title: z.string(),
    status: z.int(),
    code: z
      .enum(Object.keys(STATUS_BY_CODE))
      .describe(
        "A name for the kind of error, which never changes. Programs should test this, and not the text in detail.",
      ),
    detail: z.string().describe("A message for people that says what happened, where, and what to do."),
    parts: z
      .array(messagePartSchema)
      .optional()
      .describe(
        "The same message as detail, split into parts. It is present if the message names a field, a time or an " +
          "option to set. Use it to word the message for your own interface.",
      ),
  })
  .meta({ id: "Problem" });

function toQuizmintError(error: unknown, log: Logger, disk: DiskMonitor | undefined): QuizmintError {
  if (error instanceof QuizmintError) return error;
  // Express and its body parser put a 4xx status on the errors that the client caused.
  const { status = 500 } = error as { status?: number };
  if (status >= 400 && status < 500) {
    return new QuizmintError("invalid-request", `The request cannot be read: ${messageOf(error)}.`);
  }
  if (disk?.noteFailure(error)) {
    log.error({ cause: messageOf(error) }, "the database's disk is full");
    return diskFullError();
  }
  if (isOutOfSpace(error)) {
    log.error({ cause: messageOf(error) }, "the server's disk is full");
    return new QuizmintError(
      "unavailable",
      "The server's disk is full. Ask its admin to free some space, and try again.",
      { reason: "disk-full" },
    );
  }
  if (isUnavailable(error)) {
    log.warn({ cause: messageOf(error) }, "the database is unavailable");
    return new QuizmintError("unavailable", "The database cannot be reached just now. Try again in a moment.");
  }
  const errorId = randomUUID();
  // Log only the stack, because a database driver's error object also contains the values of its query.
  log.error({ errorId, stack: error instanceof Error ? error.stack : String(error) }, "a request failed");
  return new QuizmintError(
    "internal",
    `Something went wrong in Quizmint. Give its admin this error id, which is in the log: ${errorId}.`,
    { errorId },
  );
}

/** Creates the Express error handler. It sets the status and the headers, and calls `send` to write the body. */
export function errorHandler(
  log: Logger,
  send: (problem: QuizmintError, response: Response) => void,
): ErrorRequestHandler {
  return (error: unknown, request, response, _next) => {
    const problem = toQuizmintError(error, log, request.app.locals.disk as DiskMonitor | undefined);
    // If a download fails partway, close the connection so that the partial file does not look complete.
    if (response.headersSent || response.destroyed) return void response.destroy();
    if (problem.code === "unavailable") response.set("Retry-After", "2");
    response.removeHeader("Content-Disposition");
    send(problem, response.status(STATUS_BY_CODE[problem.code]));
  };
}

export function sendProblem({ code, message, parts, details }: QuizmintError, response: Response): void {
  const status = STATUS_BY_CODE[code];
  if (code === "unauthenticated") response.set("WWW-Authenticate", "Bearer");
  response.type("application/problem+json");
  response.json({ ...details, type: "about:blank", title: STATUS_CODES[status], status, code, detail: message, parts });
}
