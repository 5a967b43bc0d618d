// The only way by which Quizmint calls out.
import type { z } from "zod";
import { messageOf, QuizmintError } from "../errors.js";
import { version } from "../package-root.js";
import { explain, validate } from "../validation.js";
import { quote, shorten } from "../wording.js";

export const CALL_MS = 10_000;
const MOST_BYTES = 10 * 2 ** 20;

export interface PlatformResponse {
  url: string;
  status: number;
  headers: Headers;
  text: string;
}

export const failedCall = (message: string) => new QuizmintError("platform-failed", message);

/** Follows no redirect, since that could lead anywhere. */
export async function requestPlatform(
  origins: readonly string[],
  url: string,
  init: { method?: string; headers?: Record<string, string>; body?: string | URLSearchParams } = {},
): Promise<PlatformResponse> {
  const origin = URL.parse(url)?.origin;
  if (origin === undefined || !origins.includes(origin))
    throw failedCall(`${quote(origin ?? url)} is not one of the platform's registered addresses.`);
  try {
    const headers = { Accept: "application/json", "User-Agent": `Quizmint/${version}`, ...init.headers };
    const response = await fetch(url, { ...init, headers, redirect: "manual", signal: AbortSignal.timeout(CALL_MS) });
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
      if ((size += chunk.length) > MOST_BYTES) throw new Error(`its answer is over ${MOST_BYTES / 2 ** 20} MB`);
      chunks.push(chunk);
    }
    return { url, status: response.status, headers: response.headers, text: Buffer.concat(chunks).toString() };
  } catch (error) {
    throw failedCall(`The call to ${origin} failed: ${messageOf((error as Error).cause ?? error)}.`);
  }
}

export function requireSuccess({ url, status, text }: PlatformResponse): void {
  if (status >= 200 && status < 300) return;
  const { origin, pathname } = new URL(url);
  throw failedCall(
    `${origin}${pathname} answered ${status}. ${shorten(text.replace(/[\s\p{Cc}]+/gu, " ").trim(), 200)}`.trim(),
  );
}

export function readJsonResponse<T>(answer: PlatformResponse, schema: z.ZodType<T>): T {
  requireSuccess(answer);
  let json: unknown;
  try {
    json = JSON.parse(answer.text);
  } catch {
    throw failedCall(`${new URL(answer.url).origin} did not answer with JSON.`);
  }
  const result = validate(schema, json);
  if ("errors" in result) throw failedCall(`In the platform's answer, ${explain(result.errors, "the whole")}`);
  return result.value;
}
