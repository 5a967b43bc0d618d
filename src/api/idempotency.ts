import { createHash } from "node:crypto";
import type { Request } from "express";
import type { IdempotentRequest } from "../db/idempotency.js";
import { QuizmintError } from "../errors.js";
import { readBearerToken } from "../http/guards.js";
import type { ParsedRequest, Route } from "./route.js";

/** Identifies a request for idempotency. Returns undefined if it has no Idempotency-Key, or its route accepts none. */
export function readIdempotency(route: Route, request: Request, parsed: ParsedRequest): IdempotentRequest | undefined {
  const key = route.idempotent && readIdempotencyKey(request);
  if (key === undefined) return undefined;
  return {
    bankId: parsed.bank?.id ?? 0,
    caller: parsed.caller.id,
    key,
    requestHash: hashRequest(route, parsed),
    encryptWith: route.idempotent === "secret" ? readBearerToken(request) : undefined,
  };
}

/** Reads the Idempotency-Key header. Its value may be plain text, or a quoted string as in RFC 8941. */
function readIdempotencyKey(request: Request): string | undefined {
  const header = request.get("Idempotency-Key");
  if (header === undefined) return undefined;
  const key = /^"(.*)"$/.exec(header)?.[1]?.replace(/\\(["\\])/g, "$1") ?? header;
  if (/^[ -~]{1,255}$/.test(key)) return key;
  throw new QuizmintError("invalid-request", "The Idempotency-Key must be 1 to 255 printable ASCII characters.");
}

/**
 * Hashes a request. The order of fields in the client's JSON does not matter, because parsing puts them in a fixed
 * order.
 */
function hashRequest({ name }: Route, { params, query, body }: ParsedRequest): string {
  return createHash("sha256")
    .update(JSON.stringify([name, params, query]))
    .update(body instanceof Uint8Array ? body : JSON.stringify(body ?? null))
    .digest("hex");
}
