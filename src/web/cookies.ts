// A browser has one secret token, which is its session once it has signed in. Its forms and notices are tied to that.
import { timingSafeEqual } from "node:crypto";
import { parse } from "cookie";
import type { Request, Response } from "express";
import { SESSION_MS } from "../access/sessions.js";
import { decrypt, encrypt } from "../encryption.js";
import { QuizmintError } from "../errors.js";
import { hashToken, makeToken } from "../tokens.js";

/** Shown once, on the page that follows an action. */
export interface Notice {
  text: string;
  secret?: string;
}

export function openCookies(request: Request, response: Response, publicUrl: string | undefined) {
  // Believing this header is safe without a trusted proxy: it can only make the cookies stricter.
  const secure = (publicUrl ?? request.get("X-Forwarded-Proto") ?? "").startsWith("https");
  const [SESSION, NOTICE] = ["quizmint", "quizmint-notice"].map((name) => (secure ? `__Host-${name}` : name)) as [
    string,
    string,
  ];
  const options = { httpOnly: true, sameSite: "lax", secure } as const;
  const sent = parse(request.get("Cookie") ?? "");

  let token = sent[SESSION] ?? "";
  function setToken(fresh = makeToken()): void {
    response.cookie(SESSION, (token = fresh), { ...options, maxAge: SESSION_MS });
  }
  if (token.length < 40) setToken();
  const csrf = () => hashToken(`form ${token}`);

  return {
    token: () => token,
    setToken,
    csrf,
    refuseIfForged(given: string): void {
      const isOwn = ["same-origin", "none", undefined].includes(request.get("Sec-Fetch-Site"));
      if (isOwn && timingSafeEqual(Buffer.from(hashToken(given)), Buffer.from(hashToken(csrf())))) return;
      throw new QuizmintError(
        "forbidden",
        "This form is out of date, or came from another site. Go back, reload the page, and try again.",
      );
    },
    setNotice: (notice: Notice) =>
      void response.cookie(NOTICE, encrypt(JSON.stringify(notice), token), { ...options, maxAge: 60_000 }),
    takeNotice(): Notice | undefined {
      const sealed = sent[NOTICE];
      if (sealed === undefined) return undefined;
      response.clearCookie(NOTICE, options);
      const json = sealed.length > 40 ? decrypt(sealed, token) : undefined;
      return json === undefined ? undefined : (JSON.parse(json) as Notice);
    },
  };
}
