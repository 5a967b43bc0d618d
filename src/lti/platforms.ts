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

const changeable = {
  name: labelSchema,
  authUrl: urlSchema.describe("Where it takes an OIDC authentication request."),
  tokenUrl: urlSchema,
  jwksUrl: urlSchema,
  tokenAudience: requiredText(2000).nullable().describe("The audience of a request for a token, if not tokenUrl."),
  deployments: z.array(requiredText(255)).max(1000),
  origins: z.array(originSchema).max(100).describe("Where else it has its grade and roster services."),
  banks: z.array(slugSchema).max(1000).describe("The banks that its instructors may use."),
};
export const newPlatformSchema = z
  .strictObject({ ...changeable, issuer: requiredText(500), clientId: requiredText(255) })
  .partial({ tokenAudience: true, origins: true });
export const platformChangeSchema = z.strictObject({ ...changeable, disabled: z.boolean() }).partial();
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

/** A login need not name its client, and then the issuer must be enough. */
export async function findPlatformOf(db: Db, issuer: string, clientId: string | undefined): Promise<Platform> {
  const [platform, other] = await db.platform.findMany({ where: { issuer, clientId, disabled: false }, take: 2 });
  if (platform && !other) return platform;
  const cause = other
    ? "is registered several times, and sent no client id"
    : `is not registered${clientId === undefined ? "" : ` with the client id ${quote(clientId)}`}`;
  throw new QuizmintError("unauthenticated", `The platform ${quote(issuer)} ${cause}.`);
}

/** All that is known to be the platform's own. */
export function originsOf({ issuer, authUrl, tokenUrl, jwksUrl, origins }: Platform): string[] {
  return [issuer, authUrl, tokenUrl, jwksUrl, ...origins].flatMap((url) =>
    /^https?:/.test(url) ? (URL.parse(url)?.origin ?? []) : [],
  );
}

export function requireBankOf(platform: Platform, slug: string): void {
  if (platform.disabled) throw new QuizmintError("forbidden", `${quote(platform.name)} is disabled in Quizmint.`);
  if (!platform.banks.includes(slug))
    throw new QuizmintError(
      "forbidden",
      `Quizmint's admin has not let ${quote(platform.name)} use the bank ${quote(slug)}.`,
    );
}
