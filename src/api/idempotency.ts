import { createHash } from "node:crypto";
import type { Request } from "express";
import { QuizmintError } from "../errors.js";
import type { AnyCall, Route } from "./route.js";

/** The request's Idempotency-Key, which may be bare or a quoted string of RFC 8941. */
export function idempotencyKeyOf(request: Request): string | undefined {
  const header = request.get("Idempotency-Key");
  if (header === undefined) return undefined;
  const key = /^"(.*)"$/.exec(header)?.[1]?.replace(/\\(["\\])/g, "$1") ?? header;
  if (/^[ -~]{1,255}$/.test(key)) return key;
  throw new QuizmintError("invalid-request", "The Idempotency-Key must be 1 to 255 printable ASCII characters.");
}

/** Equal for requests that mean the same: parsing has put their fields in one order. */
export function hashCall({ name }: Route, { params, query, body }: AnyCall): string {
  return createHash("sha256")
    .update(JSON.stringify([name, params, query]))
    .update(body instanceof Uint8Array ? body : JSON.stringify(body ?? null))
    .digest("hex");
}
