import { z } from "zod";
import { getBank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import type { Platform } from "../db/generated/client.js";
import { QuizmintError } from "../errors.js";
import { labelSchema, requiredText, slugSchema } from "../validation.js";
import { quote } from "../wording.js";

export type { Platform };

export const urlSchema = requiredText(2000).refine(
  (text) => /^https?:\/\//.test(text) && URL.canParse(text),
  "must be an http or https address",
);
export const originSchema = urlSchema.overwrite((url) => URL.parse(url)?.origin ?? url);

const editableFields = {
  name: labelSchema.describe("A name for the LMS, which is shown in Quizmint."),
  authUrl: urlSchema.describe("The URL at which the LMS accepts OIDC authentication requests."),
  tokenUrl: urlSchema.describe("The URL at which the LMS gives out OAuth 2 access tokens."),
  jwksUrl: urlSchema.describe("The URL of the LMS's public keys (its JWKS)."),
  tokenAudience: requiredText(2000)
    .nullable()
    .describe("The audience to use in a request for an access token. Set it only if it differs from tokenUrl."),
  deployments: z
    .array(requiredText(255))
    .max(1000)
    .describe("The LTI deployment ids from which launches are accepted."),
  origins: z
    .array(originSchema)
    .max(100)
    .describe("Any other origins at which the LMS has its grade and roster services."),
  banks: z.array(slugSchema).max(1000).describe("The slugs of the banks that instructors of this LMS may use."),
};
export const newPlatformSchema = z
  .strictObject({ ...editableFields, issuer: requiredText(500), clientId: requiredText(255) })
  .partial({ tokenAudience: true, origins: true });
export const platformChangeSchema = z.strictObject({ ...editableFields, disabled: z.boolean() }).partial();
export const platformSchema = z
  .object({ ...newPlatformSchema.required().shape, id: z.int(), disabled: z.boolean() })
  .meta({ id: "Platform" });

export async function createPlatform(db: Db, fields: z.output<typeof newPlatformSchema>): Promise<Platform> {
  for (const slug of fields.banks) await getBank(db, slug);
  const [platform] = await db.platform.createManyAndReturn({
    data: { ...fields, origins: fields.origins ?? [] },
    skipDuplicates: true,
  });
  if (!platform)
    throw new QuizmintError("already-exists", `${quote(fields.issuer)} is already registered with this client id.`);
  return platform;
}

export async function listPlatforms(db: Db): Promise<Platform[]> {
  return db.platform.findMany({ orderBy: { id: "asc" } });
}

export async function getPlatform(db: Db, id: string | number): Promise<Platform> {
  const platform = /^\d{1,9}$/.test(String(id)) ? await db.platform.findUnique({ where: { id: Number(id) } }) : null;
  if (!platform) throw new QuizmintError("not-found", `There is no platform ${quote(String(id))}.`);
  return platform;
}

export async function changePlatform(
  db: Db,
  id: string,
  data: z.output<typeof platformChangeSchema>,
): Promise<Platform> {
  for (const slug of data.banks ?? []) await getBank(db, slug);
  return db.platform.update({ where: { id: (await getPlatform(db, id)).id }, data });
}

/**
 * Finds the platform for a login. The client id is optional in a login. Without it, only one platform may match the
 * issuer.
 */
export async function getPlatformByIssuer(db: Db, issuer: string, clientId: string | undefined): Promise<Platform> {
  const [platform, other] = await db.platform.findMany({ where: { issuer, clientId, disabled: false }, take: 2 });
  if (platform && !other) return platform;
  const cause = other
    ? "is registered several times, and did not send a client id to say which registration it means"
    : `is not registered${clientId === undefined ? "" : ` with the client id ${quote(clientId)}`}`;
  throw new QuizmintError("unauthenticated", `The platform ${quote(issuer)} ${cause}.`);
}

/** Returns every origin that is registered for the platform. */
export function getPlatformOrigins({ issuer, authUrl, tokenUrl, jwksUrl, origins }: Platform): string[] {
  return [issuer, authUrl, tokenUrl, jwksUrl, ...origins].flatMap((url) =>
    /^https?:/.test(url) ? (URL.parse(url)?.origin ?? []) : [],
  );
}

export function requireBankAccess(platform: Platform, slug: string): void {
  if (platform.disabled) throw new QuizmintError("forbidden", `${quote(platform.name)} is disabled in Quizmint.`);
  if (!platform.banks.includes(slug))
    throw new QuizmintError(
      "forbidden",
      `Quizmint's admin has not let ${quote(platform.name)} use the bank ${quote(slug)}. Ask the admin for ` +
        "access to this bank.",
    );
}
