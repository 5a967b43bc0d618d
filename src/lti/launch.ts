// Starts the OIDC login, and verifies the LTI launch that follows it.
import { createRemoteJWKSet, customFetch, errors, jwtVerify } from "jose";
import { LRUCache } from "lru-cache";
import { z } from "zod";
import type { Db } from "../db/client.js";
import { expiringStore, MINUTE_MS } from "../db/expiring-store.js";
import { QuizmintError } from "../errors.js";
import { makeToken } from "../tokens.js";
import { describeFieldErrors, requiredText, storableText, validate } from "../validation.js";
import { quote } from "../wording.js";
import { CLAIM } from "./claims.js";
import { requestPlatform, requireSuccess } from "./platform-requests.js";
import { getPlatform, getPlatformByIssuer, getPlatformOrigins, urlSchema, type Platform } from "./platforms.js";
import { toolUrls } from "./registration.js";
import { namesSchema, sourcedIdSchema, subSchema } from "./services.js";
import { ALGORITHM } from "./signing-keys.js";

export const LOGIN_MS = 10 * MINUTE_MS;
const CLOCK_TOLERANCE_SECONDS = 30;
const logins = expiringStore<{ platformId: number; nonce: string }>("login", LOGIN_MS);

export const loginSchema = z.object({
  iss: requiredText(500),
  login_hint: z.string().min(1),
  client_id: requiredText(255).optional(),
  lti_message_hint: z.string().optional(),
});

/** Starts a login. Returns its state, and the platform's URL to which the browser must be redirected. */
export async function startLogin(
  db: Db,
  origin: string,
  login: z.output<typeof loginSchema>,
): Promise<{ state: string; url: string }> {
  const { id, clientId, authUrl } = await getPlatformByIssuer(db, login.iss, login.client_id);
  const nonce = makeToken();
  const state = await logins.add(db, { platformId: id, nonce });
  const url = new URL(authUrl);
  const request = {
    scope: "openid",
    response_type: "id_token",
    response_mode: "form_post",
    prompt: "none",
    client_id: clientId,
    redirect_uri: toolUrls(origin).launch,
    login_hint: login.login_hint,
    lti_message_hint: login.lti_message_hint,
    state,
    nonce,
  };
  for (const [name, value] of Object.entries(request)) if (value !== undefined) url.searchParams.set(name, value);
  return { state, url: url.href };
}

const launchSchema = namesSchema.extend({
  sub: subSchema,
  [CLAIM.version]: z.literal("1.3.0"),
  [CLAIM.messageType]: z.enum(["LtiResourceLinkRequest", "LtiDeepLinkingRequest"]),
  [CLAIM.deployment]: requiredText(255),
  [CLAIM.roles]: z.array(z.string()),
  [CLAIM.resourceLink]: z.object({ id: requiredText(255), title: storableText(2000).nullish() }).nullish(),
  [CLAIM.custom]: z.record(z.string(), z.unknown()).catch({}),
  [CLAIM.lis]: z.object({ person_sourcedid: sourcedIdSchema }).optional().catch(undefined),
  [CLAIM.presentation]: z.object({ return_url: urlSchema }).optional().catch(undefined),
  [CLAIM.grades]: z.object({ lineitem: urlSchema.nullish() }).nullish(),
  [CLAIM.roster]: z.object({ context_memberships_url: urlSchema }).nullish(),
  [CLAIM.linking]: z
    .object({
      deep_link_return_url: urlSchema,
      accept_types: z.array(z.string()),
      data: storableText(20_000).nullish(),
    })
    .nullish(),
});
export type Launch = z.output<typeof launchSchema>;

const keySets = new LRUCache<string, ReturnType<typeof createRemoteJWKSet>>({ max: 200 });

/**
 * Returns the platform's public keys. They are cached for ten minutes, and fetched again at once for an unknown key id.
 */
function getPlatformKeys(platform: Platform) {
  const { jwksUrl } = platform;
  async function fetchKeys(): Promise<Response> {
    const reply = await requestPlatform(getPlatformOrigins(platform), jwksUrl);
    requireSuccess(reply);
    return new Response(reply.text);
  }
  if (!keySets.has(jwksUrl))
    keySets.set(jwksUrl, createRemoteJWKSet(new URL(jwksUrl), { cooldownDuration: 0, [customFetch]: fetchKeys }));
  return keySets.get(jwksUrl)!;
}

const launchError = (cause: string) => new QuizmintError("unauthenticated", `This launch was refused: ${cause}`);

/**
 * Verifies a launch. The login and its nonce are consumed even if the launch is invalid, so neither can be replayed.
 */
export async function verifyLaunch(
  db: Db,
  state: string,
  idToken: string,
): Promise<{ platform: Platform; launch: Launch }> {
  const login = await logins.take(db, state);
  if (!login)
    throw launchError(
      "its state is unknown, was already used or has expired. Open the activity again from your course.",
    );
  const platform = await getPlatform(db, login.platformId);
  const { issuer, clientId, deployments, disabled } = platform;
  if (disabled) throw launchError("the platform is disabled in Quizmint. Ask Quizmint's admin to enable it.");

  const expected = {
    algorithms: [ALGORITHM],
    issuer,
    audience: clientId,
    requiredClaims: ["exp"],
    maxTokenAge: "1h",
    clockTolerance: CLOCK_TOLERANCE_SECONDS,
  };
  const { payload } = await jwtVerify(idToken, getPlatformKeys(platform), expected).catch((error: unknown) => {
    throw error instanceof errors.JOSEError || error instanceof TypeError ? launchError(`${error.message}.`) : error;
  });
  if ((payload.azp ?? ([payload.aud].flat().length === 1 && clientId)) !== clientId)
    throw launchError(`its "azp" claim is not Quizmint's client id.`);
  if (payload.nonce !== login.nonce)
    throw launchError("its nonce does not match this login. Open the activity again from your course.");

  const result = validate(launchSchema, payload);
  if ("errors" in result) throw launchError(describeFieldErrors(result.errors, "its token"));
  const launch = result.value;
  if (!deployments.includes(launch[CLAIM.deployment]))
    throw launchError(
      `the deployment ${quote(launch[CLAIM.deployment])} is not registered. Ask Quizmint's admin to add it.`,
    );
  const requiredClaim = launch[CLAIM.messageType] === "LtiDeepLinkingRequest" ? CLAIM.linking : CLAIM.resourceLink;
  if (!launch[requiredClaim]) throw launchError(`it lacks the claim ${requiredClaim}.`);
  return { platform, launch };
}

/**
 * Returns the origins from which the platform's pages may post this launch. Canvas has a separate origin for each
 * school, so the origins of the URLs in the launch's signed claims are included.
 */
export function launchOrigins(platform: Platform, launch: Launch): string[] {
  const signedUrls = [
    launch[CLAIM.presentation]?.return_url,
    launch[CLAIM.linking]?.deep_link_return_url,
    launch[CLAIM.grades]?.lineitem,
  ];
  return [...getPlatformOrigins(platform), ...signedUrls.flatMap((url) => (url ? new URL(url).origin : []))];
}
