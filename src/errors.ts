import { toWorded, type Message, type MessagePart, type Worded } from "./messages.js";

/** The codes of all the errors that Quizmint reports. They never change, so programs may rely on them. */
export type ErrorCode =
  | "invalid-request"
  | "invalid-code"
  | "invalid-index"
  | "invalid-file"
  | "invalid-setting"
  | "unknown-question"
  | "too-few-questions"
  | "limit-exceeded"
  | "too-large"
  | "unauthenticated"
  | "forbidden"
  | "not-found"
  | "method-not-allowed"
  | "already-exists"
  | "already-issued"
  | "already-answered"
  | "ambiguous-candidate"
  | "voided"
  | "no-browser"
  | "duplicate-question"
  | "bank-archived"
  | "exhausted"
  | "rules-unmet"
  | "idempotency-key-reused"
  | "rate-limited"
  | "platform-failed"
  | "unavailable"
  | "internal";

/** An error whose message has parts that the API, the pages and the command line can each put in their own words. */
export class WordedError extends Error implements Worded {
  readonly parts?: MessagePart[];

  constructor(content: Message) {
    const { message, parts } = toWorded(content);
    super(message);
    this.parts = parts;
  }
}

/** An error that the user can act on. The message says what happened, where, and what to do. */
export class QuizmintError extends WordedError {
  override readonly name = "QuizmintError";

  constructor(
    readonly code: ErrorCode,
    message: Message,
    /** Details for programs to read, such as `remaining`. They must be plain JSON. */
    readonly details: Readonly<Record<string, unknown>> = {},
  ) {
    super(message);
  }
}

/** The `code` of an error from Node or a driver, such as "ENOENT". */
export function systemErrorCode(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null | undefined)?.code;
  return typeof code === "string" ? code : undefined;
}

export function messageOf(error: unknown): string {
  // A refused connection to "localhost" is an AggregateError with no message of its own.
  if (error instanceof AggregateError && error.message === "") return messageOf(error.errors[0]);
  return error instanceof Error ? error.message : String(error);
}
