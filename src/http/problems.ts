// Every failure leaves as an RFC 9457 problem.
import { randomUUID } from "node:crypto";
import { STATUS_CODES } from "node:http";
import type { ErrorRequestHandler, Response } from "express";
import type { Logger } from "pino";
import { z } from "zod";
import { isUnavailable } from "../db/failures.js";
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
    code: z.enum(Object.keys(STATUS_BY_CODE)).describe("Stable. Branch on this, not on the detail."),
    detail: z.string().describe("What happened, where, and what to do."),
    parts: z
      .array(messagePartSchema)
      .optional()
      .describe("The detail in parts, if it names a field, a time or a remedy. Use them to word it in your own way."),
  })
  .meta({ id: "Problem" });

function toRefusal(error: unknown, log: Logger): QuizmintError {
  if (error instanceof QuizmintError) return error;
  // Express and its body parser mark the faults that are the client's.
  const { status = 500 } = error as { status?: number };
  if (status >= 400 && status < 500) {
    return new QuizmintError("invalid-request", `The request cannot be read: ${messageOf(error)}.`);
  }
  if (isUnavailable(error)) {
    log.warn({ cause: messageOf(error) }, "the database is unavailable");
    return new QuizmintError("unavailable", "The database cannot be reached just now. Try again in a moment.");
  }
  const errorId = randomUUID();
  // The stack alone: a driver's error also carries the values of its query.
  log.error({ errorId, stack: error instanceof Error ? error.stack : String(error) }, "a request failed");
  return new QuizmintError("internal", `Something went wrong on our side. The log has it as ${errorId}.`, { errorId });
}

/** Sets the status and the headers of a failure, and leaves its body to `send`. */
export function errorHandler(
  log: Logger,
  send: (refusal: QuizmintError, response: Response) => void,
): ErrorRequestHandler {
  return (error: unknown, _request, response, _next) => {
    const refusal = toRefusal(error, log);
    // A download that fails midway must not look complete.
    if (response.headersSent || response.destroyed) return void response.destroy();
    if (refusal.code === "unavailable") response.set("Retry-After", "2");
    response.removeHeader("Content-Disposition");
    send(refusal, response.status(STATUS_BY_CODE[refusal.code]));
  };
}

export function sendProblem({ code, message, parts, details }: QuizmintError, response: Response): void {
  const status = STATUS_BY_CODE[code];
  if (code === "unauthenticated") response.set("WWW-Authenticate", "Bearer");
  response.type("application/problem+json");
  response.json({ ...details, type: "about:blank", title: STATUS_CODES[status], status, code, detail: message, parts });
}
