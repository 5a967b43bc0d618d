import { toWorded, type Message, type MessagePart, type Worded } from "./messages.js";

/** The stable names of everything that Quizmint refuses. Programs may branch on them. */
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

/** An error whose message each way in can word for itself. */
export class WordedError extends Error implements Worded {
  readonly parts?: MessagePart[];

  constructor(given: Message) {
    const { message, parts } = toWorded(given);
    super(message);
    this.parts = parts;
  }
}

/** A refusal that the user can act on. The message says what happened, where, and what to do. */
export class QuizmintError extends WordedError {
  override readonly name = "QuizmintError";

  constructor(
    readonly code: ErrorCode,
    message: Message,
    /** Facts for programs, such as `remaining`. They must be plain JSON. */
    readonly details: Readonly<Record<string, unknown>> = {},
  ) {
    super(message);
  }
}

/** The `code` of an error from Node or a driver, such as "ENOENT". */
export function systemCode(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null | undefined)?.code;
  return typeof code === "string" ? code : undefined;
}

export function messageOf(error: unknown): string {
  // A refused connection to "localhost" is an AggregateError with no message of its own.
  if (error instanceof AggregateError && error.message === "") return messageOf(error.errors[0]);
  return error instanceof Error ? error.message : String(error);
}
