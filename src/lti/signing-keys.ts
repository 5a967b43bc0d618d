import { randomUUID } from "node:crypto";
import {
  calculateJwkThumbprint,
  exportJWK,
  generateKeyPair,
  importJWK,
  SignJWT,
  type JWK,
  type JWTPayload,
} from "jose";
import type { Db } from "../db/client.js";
import { inTransaction } from "../db/transaction.js";

export const ALGORITHM = "RS256";
const RETIRED_KEY_LIFETIME_MS = 86_400_000;
/**
 * Tokens are backdated, because a platform whose clock is slightly behind would reject a token issued in its future.
 */
const BACKDATED_SECONDS = 5;

async function generateKey() {
  const jwk = await exportJWK((await generateKeyPair(ALGORITHM, { extractable: true })).privateKey);
  return { kid: await calculateJwkThumbprint(jwk), jwk: jwk as Record<string, string> };
}

/**
 * Returns the key that signs tokens, and creates the first key when it is needed. If several processes create one at
 * once, a unique index keeps only one of them.
 */
async function getCurrentKey(db: Db): Promise<{ kid: string; jwk: JWK }> {
  const key = await db.signingKey.findFirst({ where: { retiredAt: null } });
  if (key) return { kid: key.kid, jwk: key.jwk as JWK };
  await db.signingKey.createMany({ data: await generateKey(), skipDuplicates: true });
  return getCurrentKey(db);
}

/** Starts signing with a new key. Earlier keys stay published for a day, unless `revoke` is true. */
export async function rotateKey(db: Db, { revoke }: { revoke: boolean }): Promise<{ kid: string }> {
  const data = await generateKey();
  await inTransaction(db, async (tx) => {
    await tx.signingKey.updateMany({ where: { retiredAt: null }, data: { retiredAt: new Date() } });
    await tx.signingKey.deleteMany({
      where: { retiredAt: revoke ? { not: null } : { lt: new Date(Date.now() - RETIRED_KEY_LIFETIME_MS) } },
    });
    await tx.signingKey.createMany({ data, skipDuplicates: true });
  });
  return { kid: (await getCurrentKey(db)).kid };
}

export async function publicKeys(db: Db): Promise<{ keys: JWK[] }> {
  const retired = await db.signingKey.findMany({
    where: { retiredAt: { gt: new Date(Date.now() - RETIRED_KEY_LIFETIME_MS) } },
  });
  const keys = [await getCurrentKey(db), ...retired].map(({ kid, jwk }) => {
    const { kty, n, e } = jwk as JWK;
    return { kty, n, e, kid, alg: ALGORITHM, use: "sig" };
  });
  return { keys };
}

export async function signToken(db: Db, claims: JWTPayload): Promise<string> {
  const { kid, jwk } = await getCurrentKey(db);
  const iat = Math.floor(Date.now() / 1000) - BACKDATED_SECONDS;
  return new SignJWT({ ...claims, iat, exp: iat + 300, jti: randomUUID() })
    .setProtectedHeader({ alg: ALGORITHM, typ: "JWT", kid })
    .sign(await importJWK(jwk, ALGORITHM));
}
