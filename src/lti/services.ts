// Calls a platform's LTI services: Assignment and Grade Services (AGS), and Names and Role Provisioning Services
// (NRPS).
import { LRUCache } from "lru-cache";
import { z } from "zod";
import type { Db } from "../db/client.js";
import { LIMITS } from "../limits.js";
import { candidateEmailSchema, candidateIdSchema } from "../requests/candidate.js";
import { storableText } from "../validation.js";
import { formatNumber } from "../wording.js";
import { findLtiRole, MEDIA_TYPE, SCOPE } from "./claims.js";
import {
  platformError,
  readJsonReply,
  requestPlatform,
  requireSuccess,
  type PlatformReply,
} from "./platform-requests.js";
import { getPlatformOrigins, type Platform } from "./platforms.js";
import { signToken } from "./signing-keys.js";

const MAX_ROSTER_PAGES = 1000;
const tokenSchema = z.object({
  access_token: z.string().regex(/^[ -~]+$/),
  expires_in: z.coerce.number().default(3600),
});
const tokens = new LRUCache<string, string>({ max: 1000 });

async function requestToken(db: Db, platform: Platform, scope: string) {
  const { clientId, tokenUrl, tokenAudience } = platform;
  const body = new URLSearchParams({
    grant_type: "client_credentials",
    scope,
    client_assertion_type: "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
    client_assertion: await signToken(db, { iss: clientId, sub: clientId, aud: tokenAudience ?? tokenUrl }),
  });
  return readJsonReply(
    await requestPlatform(getPlatformOrigins(platform), tokenUrl, { method: "POST", body }),
    tokenSchema,
  );
}

async function callService(
  db: Db,
  platform: Platform,
  scope: string,
  url: string,
  init: Parameters<typeof requestPlatform>[2],
): Promise<PlatformReply> {
  const key = JSON.stringify([platform.tokenUrl, platform.clientId, scope]);
  const send = (token: string) =>
    requestPlatform(getPlatformOrigins(platform), url, {
      ...init,
      headers: { ...init?.headers, Authorization: `Bearer ${token}` },
    });
  const cachedToken = tokens.get(key);
  const first = cachedToken === undefined ? undefined : await send(cachedToken);
  if (first && first.status !== 401) return first;

  const { access_token: token, expires_in: seconds } = await requestToken(db, platform, scope);
  // The token is cached for 90% of its lifetime: 900 ms for each second.
  tokens.set(key, token, { ttl: Math.max(1, Math.floor(900 * seconds)) });
  return send(token);
}

export async function postScore(db: Db, platform: Platform, lineItem: string, score: object): Promise<void> {
  // Moodle's line item URLs have a query string, so "/scores" is added to the path and not to the end of the URL.
  const url = new URL(lineItem);
  url.pathname = `${url.pathname.replace(/\/$/, "")}/scores`;
  const request = { method: "POST", headers: { "Content-Type": MEDIA_TYPE.score }, body: JSON.stringify(score) };
  requireSuccess(await callService(db, platform, SCOPE.score, url.href, request));
}

export const subSchema = storableText(255).min(1);
export const namesSchema = z.object({
  name: z.string().nullish(),
  given_name: z.string().nullish(),
  family_name: z.string().nullish(),
  email: candidateEmailSchema.optional().catch(undefined),
});
/** An LMS may send an empty text for a user without a student number, or a variable such as $Person.sourcedId. */
export const sourcedIdSchema = candidateIdSchema
  .refine((id) => !id.startsWith("$"))
  .optional()
  .catch(undefined);

export interface Person {
  /** The user's id in the LMS (the OIDC subject). */
  sub: string;
  name: string;
  /** The id that the school gave the person, such as a student number. */
  sourcedId?: string;
  email?: string;
}

export function toPerson(
  sub: string,
  { name, given_name: given, family_name: family, email }: z.output<typeof namesSchema>,
  sourcedId?: string,
): Person {
  const clean = (text: string) =>
    text
      .replace(/[\s\p{Cc}]+/gu, " ")
      .slice(0, 100)
      .toWellFormed()
      .normalize()
      .trim();
  return { sub, name: clean(name ?? "") || clean(`${given ?? ""} ${family ?? ""}`) || "No name", sourcedId, email };
}

const rosterPageSchema = z.object({
  members: z.array(
    namesSchema.extend({
      user_id: subSchema,
      lis_person_sourcedid: sourcedIdSchema,
      roles: z.array(z.string()),
      status: z.string().nullish(),
    }),
  ),
});

/** Fetches every page of the course's roster, and returns the active students. */
export async function fetchRoster(db: Db, platform: Platform, first: string): Promise<Person[]> {
  const students = new Map<string, Person>();
  const seen = new Set<string>();
  for (let url: string | undefined = first; url !== undefined;) {
    if (seen.has(url) || seen.add(url).size > MAX_ROSTER_PAGES)
      throw platformError(
        "The pages of the platform's roster do not end, so Quizmint cannot read the list of students.",
      );
    const reply = await callService(db, platform, SCOPE.roster, url, { headers: { Accept: MEDIA_TYPE.roster } });
    for (const member of readJsonReply(reply, rosterPageSchema).members) {
      if (findLtiRole(member.roles) === "student" && (member.status ?? "Active") === "Active")
        students.set(member.user_id, toPerson(member.user_id, member, member.lis_person_sourcedid));
    }
    if (students.size > LIMITS.questionnairesPerRequest)
      throw platformError(
        `The course has over ${formatNumber(LIMITS.questionnairesPerRequest)} students, which is more than ` +
          "Quizmint can issue papers to at once.",
      );
    const next = /<([^<>]*)>[^<]*?\brel="?next\b/.exec(reply.headers.get("Link") ?? "")?.[1];
    url = next && (URL.parse(next, url)?.href ?? next);
  }
  return [...students.values()];
}
