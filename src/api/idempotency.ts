import { createHash } from "node:crypto";
import type { Request } from "express";
import type { IdempotentRequest } from "../db/idempotency.js";
import { QuizmintError } from "../errors.js";
import { bearerOf } from "../http/guards.js";
import type { ParsedCall, Route } from "./route.js";

/** What identifies a request that has an Idempotency-Key, on a route that takes one. */
export function readIdempotency(route: Route, request: Request, call: ParsedCall): IdempotentRequest | undefined {
  const key = route.idempotent && idempotencyKeyOf(request);
  if (key === undefined) return undefined;
  return {
    bankId: call.bank?.id ?? 0,
    caller: call.caller.id,
    key,
    requestHash: hashCall(route, call),
    sealWith: route.idempotent === "secret" ? bearerOf(request) : undefined,
  };
}

/** The request's Idempotency-Key, which may be bare or a quoted string of RFC 8941. */
function idempotencyKeyOf(request: Request): string | undefined {
  const header = request.get("Idempotency-Key");
  if (header === undefined) return undefined;
  const key = /^"(.*)"$/.exec(header)?.[1]?.replace(/\\(["\\])/g, "$1") ?? header;
  if (/^[ -~]{1,255}$/.test(key)) return key;
  throw new QuizmintError("invalid-request", "The Idempotency-Key must be 1 to 255 printable ASCII characters.");
}

/** Equal for requests that mean the same: parsing has put their fields in one order. */
function hashCall({ name }: Route, { params, query, body }: ParsedCall): string {
  return createHash("sha256")
    .update(JSON.stringify([name, params, query]))
    .update(body instanceof Uint8Array ? body : JSON.stringify(body ?? null))
    .digest("hex");
}
