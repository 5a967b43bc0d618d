import { constants } from "node:os";
import { messageOf, systemErrorCode } from "../errors.js";

/** The SQLSTATE codes after which the same transaction can succeed if it is tried again. */
const RETRYABLE_CODES = new Set([
  "40001", // serialization_failure
  "40P01", // deadlock_detected
]);

/**
 * The codes that mean that the database cannot be reached. The SQLSTATEs stand for a connection exception (08…), a
 * server that is starting or stopping (57P0…) and too many connections (53300). The other codes come from Prisma (P…)
 * and from Node (E…).
 */
const UNAVAILABLE_CODES =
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
  // A unique violation on these keys means that a random code or set was already taken. The next attempt draws new
  // ones.
  return (
    RETRYABLE_CODES.has(originalCode) ||
    (originalCode === "23505" && /questionnaires_bank_id_(code|index)_key/.test(originalMessage))
  );
}

/** Whether Prisma rolled a transaction back because it ran for too long. Its code also stands for other failures. */
export function isTransactionExpired(error: unknown): boolean {
  return systemErrorCode(error) === "P2028" && messageOf(error).includes("expired transaction");
}

/** Whether PostgreSQL reported that its disk is full. */
export function isDatabaseDiskFull(error: unknown): boolean {
  return (driverCause(error).originalCode ?? systemErrorCode(error)) === "53100";
}

/** Whether this process could not write a file because the disk, or the user's quota on it, is full. */
export function isOutOfSpace(error: unknown): boolean {
  // Node has no name for EDQUOT, and gives only its number.
  const { errno } = (error ?? {}) as { errno?: number };
  return systemErrorCode(error) === "ENOSPC" || errno === -constants.errno.EDQUOT;
}

/** Whether an error means that the database cannot be reached just now. */
export function isUnavailable(error: unknown): boolean {
  const { originalCode = "", kind = "" } = driverCause(error);
  return (
    UNAVAILABLE_CODES.test(originalCode) ||
    UNAVAILABLE_CODES.test(systemErrorCode(error) ?? "") ||
    /^(DatabaseNotReachable|ConnectionClosed|SocketTimeout)$/.test(kind) ||
    /Connection terminated|connection error and is not queryable|timeout expired/.test(messageOf(error))
  );
}
