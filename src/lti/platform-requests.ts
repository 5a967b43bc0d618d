// Every outgoing HTTP request of the service goes through this file.
import type { z } from "zod";
import { messageOf, QuizmintError } from "../errors.js";
import { version } from "../package-root.js";
import { describeFieldErrors, validate } from "../validation.js";
import { quote, shorten } from "../wording.js";

export const REQUEST_TIMEOUT_MS = 10_000;
const MAX_REPLY_BYTES = 10 * 2 ** 20;

export interface PlatformReply {
  url: string;
  status: number;
  headers: Headers;
  text: string;
}

export const platformError = (message: string) => new QuizmintError("platform-failed", message);

/**
 * Sends a request to `url`, which must be on one of `origins`. Redirects are not followed, as they could lead anywhere.
 */
export async function requestPlatform(
  origins: readonly string[],
  url: string,
  init: { method?: string; headers?: Record<string, string>; body?: string | URLSearchParams } = {},
): Promise<PlatformReply> {
  const origin = URL.parse(url)?.origin;
  if (origin === undefined || !origins.includes(origin))
    throw platformError(`${quote(origin ?? url)} is not one of the platform's registered addresses.`);
  try {
    const headers = { Accept: "application/json", "User-Agent": `Quizmint/${version}`, ...init.headers };
    const response = await fetch(url, {
      ...init,
      headers,
      redirect: "manual",
      signal: AbortSignal.timeout(REQUEST_TIMEOUT_MS),
    });
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
      if ((size += chunk.length) > MAX_REPLY_BYTES)
        throw new Error(`its reply is over ${MAX_REPLY_BYTES / 2 ** 20} MB`);
      chunks.push(chunk);
    }
    return { url, status: response.status, headers: response.headers, text: Buffer.concat(chunks).toString() };
  } catch (error) {
    throw platformError(`The call to ${origin} failed: ${messageOf((error as Error).cause ?? error)}.`);
  }
}

export function requireSuccess({ url, status, text }: PlatformReply): void {
  if (status >= 200 && status < 300) return;
  const { origin, pathname } = new URL(url);
  throw platformError(
    `${origin}${pathname} answered ${status}. ${shorten(text.replace(/[\s\p{Cc}]+/gu, " ").trim(), 200)}`.trim(),
  );
}

export function readJsonReply<T>(reply: PlatformReply, schema: z.ZodType<T>): T {
  requireSuccess(reply);
  let json: unknown;
  try {
    json = JSON.parse(reply.text);
  } catch {
    throw platformError(`The reply from ${new URL(reply.url).origin} is not JSON.`);
  }
  const result = validate(schema, json);
  if ("errors" in result)
    throw platformError(`In the platform's reply, ${describeFieldErrors(result.errors, "the body")}`);
  return result.value;
}
