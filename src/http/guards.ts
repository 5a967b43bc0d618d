import type { Request, RequestHandler, Response } from "express";
import { ipKeyGenerator, rateLimit } from "express-rate-limit";
import { authenticate } from "../access/keys.js";
import type { Caller } from "../access/roles.js";
import type { Db } from "../db/client.js";
import { QuizmintError } from "../errors.js";
import { formatNumber } from "../wording.js";
import type { ApiSettings } from "./settings.js";

export const readBearerToken = (request: Request) => /^Bearer +(\S+)$/i.exec(request.get("Authorization") ?? "")?.[1];
export const getCaller = (response: Response) => response.locals.caller as Caller;

export function requireKey(db: Db, { adminKey }: ApiSettings): RequestHandler {
  return async (request, response, next) => {
    response.set("Cache-Control", "no-store");
    const key = readBearerToken(request);
    if (key === undefined)
      throw new QuizmintError("unauthenticated", 'Send an API key as "Authorization: Bearer KEY".');
    response.locals.caller = await authenticate(db, key, adminKey);
    next();
  };
}

export function limitRate({ rateLimit: limit }: ApiSettings, by: "key" | "address"): RequestHandler {
  if (limit === 0) return (_request, _response, next) => next();
  const message =
    `This ${by} may make ${formatNumber(limit)} requests a minute, and has reached that limit. Wait for the ` +
    "number of seconds in the Retry-After header.";
  return rateLimit({
    windowMs: 60_000,
    limit,
    standardHeaders: "draft-7",
    legacyHeaders: false,
    validate: false,
    keyGenerator: (request, response) => (by === "key" ? getCaller(response).id : ipKeyGenerator(request.ip ?? "")),
    handler: (_request, _response, next) => next(new QuizmintError("rate-limited", message)),
  });
}
