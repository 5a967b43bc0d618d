import { messageOf, systemCode } from "../errors.js";

/** SQLSTATEs after which the same transaction can succeed. */
const RETRYABLE = new Set([
  "40001", // serialization_failure
  "40P01", // deadlock_detected
]);

/** Connection exceptions, a server that is starting or stopping, too many connections, and Prisma's and Node's own. */
const UNAVAILABLE =
  /^(08...|57P0[1-3]|53300|P1001|P1002|P1008|P1017|P2024|P2028|ECONNREFUSED|ECONNRESET|EPIPE|ETIMEDOUT|ENOTFOUND|EAI_AGAIN)$/;

interface DriverCause {
  originalCode?: string;
  originalMessage?: string;
  kind?: string;
}

function driverCause(error: unknown): DriverCause {
  const failure = error as { cause?: DriverCause; meta?: { driverAdapterError?: { cause?: DriverCause } } } | undefined;
  return failure?.meta?.driverAdapterError?.cause ?? failure?.cause ?? {};
}

export function isRetryable(error: unknown): boolean {
  const { originalCode = "", originalMessage = "" } = driverCause(error);
  // A random code or set was taken; the next attempt draws others.
  return (
    RETRYABLE.has(originalCode) ||
    (originalCode === "23505" && /questionnaires_bank_id_(code|index)_key/.test(originalMessage))
  );
}

/** Whether an error means that the database cannot be reached just now. */
export function isUnavailable(error: unknown): boolean {
  const { originalCode = "", kind = "" } = driverCause(error);
  return (
    UNAVAILABLE.test(originalCode) ||
    UNAVAILABLE.test(systemCode(error) ?? "") ||
    /^(DatabaseNotReachable|ConnectionClosed|SocketTimeout)$/.test(kind) ||
    /Connection terminated|connection error and is not queryable|timeout expired/.test(messageOf(error))
  );
}
