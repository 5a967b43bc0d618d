import { timingSafeEqual } from "node:crypto";
import { z } from "zod";
import { getBank } from "../banks/banks.js";
import { shareReads } from "../db/batching.js";
import type { Db } from "../db/client.js";
import type { ApiKey as Row } from "../db/generated/client.js";
import { parseNumberCursor, toPage, type Page, type PageQuery } from "../db/page.js";
import { inTransaction } from "../db/transaction.js";
import { QuizmintError } from "../errors.js";
import { hashToken, makeToken } from "../tokens.js";
import { labelSchema, slugSchema } from "../validation.js";
import { quote } from "../wording.js";
import { ROLES, type Caller, type Role } from "./roles.js";

const FIRST_KEY_LOCK_ID = 0x716b6579;

export const newKeySchema = z.strictObject({
  name: labelSchema.describe("A name for the key. The ledger records this name with everything that the key issues."),
  role: z.enum(ROLES),
  banks: z
    .array(slugSchema)
    .min(1)
    .max(1000)
    .nullish()
    .describe("The slugs of the banks that the key may use. If you leave this out, it may use all banks."),
});

export const apiKeySchema = z
  .object({
    id: z.int(),
    name: z.string(),
    role: z.enum(ROLES),
    banks: z.array(z.string()).nullable(),
    prefix: z.string().describe("The first characters of the key, which help you to recognise it."),
    createdAt: z.iso.datetime(),
    revokedAt: z.iso.datetime().nullable(),
  })
  .meta({ id: "ApiKey" });

export type ApiKey = z.output<typeof apiKeySchema>;

function toApiKey({ id, name, role, banks, prefix, createdAt, revokedAt }: Row): ApiKey {
  const times = { createdAt: createdAt.toISOString(), revokedAt: revokedAt?.toISOString() ?? null };
  return { id, name, role: role as Role, banks: banks.length > 0 ? banks : null, prefix, ...times };
}

/** Creates an API key. This is the only time that the key itself is returned, because only its hash is stored. */
export async function createKey(
  db: Db,
  { name, role, banks }: z.output<typeof newKeySchema>,
): Promise<ApiKey & { key: string }> {
  const slugs = [...new Set(banks)];
  for (const slug of slugs) await getBank(db, slug);
  const key = `qm_${makeToken()}`;
  const row = await db.apiKey.create({
    data: { name, role, banks: slugs, hash: hashToken(key), prefix: key.slice(0, 9) },
  });
  return { ...toApiKey(row), key };
}

/**
 * Creates an admin key if there has never been one. If several processes start at once, only one of them creates it.
 */
export async function createFirstAdminKey(db: Db): Promise<string | undefined> {
  return inTransaction(db, async (tx) => {
    await tx.$executeRaw`SELECT pg_advisory_xact_lock(${FIRST_KEY_LOCK_ID})`;
    if (await tx.apiKey.findFirst({ where: { role: "admin" } })) return undefined;
    return (await createKey(tx, { name: "admin", role: "admin" })).key;
  });
}

export async function listKeys(db: Db, { limit, cursor }: PageQuery): Promise<Page<ApiKey>> {
  const rows = await db.apiKey.findMany({
    where: { id: { gt: parseNumberCursor(cursor) } },
    orderBy: { id: "asc" },
    take: limit + 1,
  });
  return toPage(rows.map(toApiKey), limit, ({ id }) => id);
}

export async function revokeKey(db: Db, idText: string): Promise<ApiKey> {
  const id = /^\d{1,9}$/.test(idText) ? Number(idText) : 0;
  await db.apiKey.updateMany({ where: { id, revokedAt: null }, data: { revokedAt: new Date() } });
  const row = await db.apiKey.findUnique({ where: { id } });
  if (!row) throw new QuizmintError("not-found", `There is no API key with the id ${quote(idText)}.`);
  return toApiKey(row);
}

const findByHash = shareReads((db, hash) => db.apiKey.findUnique({ where: { hash } }));

/**
 * Finds the caller that an API key belongs to. Nothing is cached, so a revoked key stops working at once in every
 * process.
 */
export async function authenticate(db: Db, key: string, configuredAdminKey?: string): Promise<Caller> {
  const hash = hashToken(key);
  if (
    configuredAdminKey !== undefined &&
    timingSafeEqual(Buffer.from(hash), Buffer.from(hashToken(configuredAdminKey)))
  ) {
    return { id: "configured", actor: "admin (configured key)", role: "admin", banks: null };
  }
  const row = await findByHash(db, hash);
  if (!row || row.revokedAt)
    throw new QuizmintError(
      "unauthenticated",
      `This API key ${row ? "was revoked" : "is not known. Check that you copied the whole key"}.`,
    );
  const { id, name, role, banks } = toApiKey(row);
  return { id: `key ${id}`, actor: `${name} (key ${id})`, role, banks };
}
