// LTI dynamic registration. An admin's invitation gives the address of the LMS. Quizmint fetches the configuration only
// from that address, so the person who opens the invitation cannot make it call another one.
import { z } from "zod";
import { getBank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { expiringStore, MINUTE_MS } from "../db/expiring-store.js";
import { QuizmintError } from "../errors.js";
import { requiredText } from "../validation.js";
import { CLAIM, SCOPE } from "./claims.js";
import { readJsonReply, requestPlatform } from "./platform-requests.js";
import { createPlatform, newPlatformSchema, originSchema, urlSchema, type Platform } from "./platforms.js";

export const invitationSchema = newPlatformSchema
  .pick({ name: true, banks: true })
  .extend({ address: originSchema.describe("The address of the LMS, such as https://moodle.example.edu.") });
const invitations = expiringStore<z.output<typeof invitationSchema>>("invitation", 7 * 24 * 60 * MINUTE_MS);

const configurationSchema = z.object({
  issuer: requiredText(500),
  authorization_endpoint: urlSchema,
  token_endpoint: urlSchema,
  jwks_uri: urlSchema,
  registration_endpoint: urlSchema,
  authorization_server: requiredText(2000).nullish(),
});
const registeredSchema = z.object({
  client_id: requiredText(255),
  deployment_id: requiredText(255).nullish(),
  [CLAIM.tool]: z.object({ deployment_id: requiredText(255).nullish() }).optional(),
});

export const toolUrls = (origin: string) => ({
  login: `${origin}/lti/login`,
  launch: `${origin}/lti/launch`,
  jwks: `${origin}/lti/jwks`,
});

/** Returns the registration URL to enter in the LMS. The URL works once, and expires after a week. */
export async function invitePlatform(
  db: Db,
  origin: string,
  invitation: z.output<typeof invitationSchema>,
): Promise<string> {
  for (const slug of invitation.banks) await getBank(db, slug);
  return `${origin}/lti/register/${await invitations.add(db, invitation)}`;
}

function describeTool(origin: string): object {
  const { login, launch, jwks } = toolUrls(origin);
  return {
    application_type: "web",
    response_types: ["id_token"],
    grant_types: ["implicit", "client_credentials"],
    token_endpoint_auth_method: "private_key_jwt",
    client_name: "Quizmint",
    logo_uri: `${origin}/assets/logo.svg`,
    initiate_login_uri: login,
    redirect_uris: [launch],
    jwks_uri: jwks,
    scope: Object.values(SCOPE).join(" "),
    [CLAIM.tool]: {
      domain: new URL(origin).host,
      target_link_uri: launch,
      description: "An exam with a different paper for each student.",
      claims: ["iss", "sub", "name", "given_name", "family_name", "email"],
      messages: [
        {
          type: "LtiDeepLinkingRequest",
          target_link_uri: launch,
          label: "Quizmint exam",
          placements: ["ContentArea", "assignment_selection", "link_selection"],
        },
      ],
      // Canvas shares a student number and an email only at this level.
      "https://canvas.instructure.com/lti/privacy_level": "public",
    },
  };
}

export async function registerPlatform(
  db: Db,
  origin: string,
  token: string,
  configurationUrl: string,
  bearer: string | undefined,
): Promise<Platform> {
  const invitation = await invitations.take(db, token);
  if (!invitation)
    throw new QuizmintError(
      "forbidden",
      "This registration address has been used, or is more than a week old. Ask Quizmint's admin for a new one.",
    );
  const { name, banks, address } = invitation;
  try {
    const headers: Record<string, string> = bearer === undefined ? {} : { Authorization: `Bearer ${bearer}` };
    const lms = readJsonReply(await requestPlatform([address], configurationUrl, { headers }), configurationSchema);
    const request = {
      method: "POST",
      headers: { ...headers, "Content-Type": "application/json" },
      body: JSON.stringify(describeTool(origin)),
    };
    const origins = [...new Set([address, new URL(lms.registration_endpoint).origin])];
    const registered = readJsonReply(
      await requestPlatform(origins, lms.registration_endpoint, request),
      registeredSchema,
    );
    const deployment = registered[CLAIM.tool]?.deployment_id ?? registered.deployment_id;
    return await createPlatform(db, {
      name,
      banks,
      origins,
      issuer: lms.issuer,
      clientId: registered.client_id,
      deployments: deployment ? [deployment] : [],
      authUrl: lms.authorization_endpoint,
      tokenUrl: lms.token_endpoint,
      jwksUrl: lms.jwks_uri,
      tokenAudience: lms.authorization_server,
    });
  } catch (error) {
    // The invitation is restored, so that the admin can try again with the same URL.
    await invitations.put(db, token, invitation);
    throw error;
  }
}
