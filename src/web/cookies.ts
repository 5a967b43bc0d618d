// Each browser has one secret token in a cookie. After sign-in, that token is the session token. The CSRF token of the
// browser's forms is derived from it, and notices are encrypted with it.
import { timingSafeEqual } from "node:crypto";
import { parse } from "cookie";
import type { Request, Response } from "express";
import { SESSION_MS } from "../access/sessions.js";
import { decrypt, encrypt } from "../encryption.js";
import { QuizmintError } from "../errors.js";
import { hashToken, makeToken } from "../tokens.js";

/** A flash message: it is shown once, on the page that follows an action. */
export interface Notice {
  text: string;
  /** A value for the user to copy, such as a new API key. */
  secret?: string;
}

export function createCookieJar(request: Request, response: Response, publicUrl: string | undefined) {
  // Trusting X-Forwarded-Proto is safe even without a trusted proxy, because it can only make the cookies stricter.
  const secure = (publicUrl ?? request.get("X-Forwarded-Proto") ?? "").startsWith("https");
  const [sessionCookie, noticeCookie] = ["quizmint", "quizmint-notice"].map((name) =>
    secure ? `__Host-${name}` : name,
  ) as [string, string];
  const options = { httpOnly: true, sameSite: "lax", secure } as const;
  const requestCookies = parse(request.get("Cookie") ?? "");

  let token = requestCookies[sessionCookie] ?? "";
  function setToken(newToken = makeToken()): void {
    response.cookie(sessionCookie, (token = newToken), { ...options, maxAge: SESSION_MS });
  }
  if (token.length < 40) setToken();
  const csrf = () => hashToken(`form ${token}`);

  return {
    token: () => token,
    setToken,
    csrf,
    verifyCsrfToken(postedToken: string): void {
      const isSameOrigin = ["same-origin", "none", undefined].includes(request.get("Sec-Fetch-Site"));
      if (isSameOrigin && timingSafeEqual(Buffer.from(hashToken(postedToken)), Buffer.from(hashToken(csrf())))) return;
      throw new QuizmintError(
        "forbidden",
        "This form has expired, or it was sent from another site. Go back, reload the page, and try again.",
      );
    },
    setNotice: (notice: Notice) =>
      void response.cookie(noticeCookie, encrypt(JSON.stringify(notice), token), { ...options, maxAge: 60_000 }),
    takeNotice(): Notice | undefined {
      const encrypted = requestCookies[noticeCookie];
      if (encrypted === undefined) return undefined;
      response.clearCookie(noticeCookie, options);
      const json = encrypted.length > 40 ? decrypt(encrypted, token) : undefined;
      return json === undefined ? undefined : (JSON.parse(json) as Notice);
    },
  };
}
