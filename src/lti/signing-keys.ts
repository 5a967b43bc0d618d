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
const RETIRED_FOR_MS = 86_400_000;
/** A platform whose clock is a little behind would refuse a token from the future. */
const BACKDATED_SECONDS = 5;

async function makeKey() {
  const jwk = await exportJWK((await generateKeyPair(ALGORITHM, { extractable: true })).privateKey);
  return { kid: await calculateJwkThumbprint(jwk), jwk: jwk as Record<string, string> };
}

/** The first is made when it is first needed. A unique index lets only one process's count. */
async function currentKey(db: Db): Promise<{ kid: string; jwk: JWK }> {
  const key = await db.signingKey.findFirst({ where: { retiredAt: null } });
  if (key) return { kid: key.kid, jwk: key.jwk as JWK };
  await db.signingKey.createMany({ data: await makeKey(), skipDuplicates: true });
  return currentKey(db);
}

/** Signs with a new key from now on. The earlier ones stay published for a day, unless they are revoked. */
export async function rotateKey(db: Db, { revoke }: { revoke: boolean }): Promise<{ kid: string }> {
  const data = await makeKey();
  await inTransaction(db, async (tx) => {
    await tx.signingKey.updateMany({ where: { retiredAt: null }, data: { retiredAt: new Date() } });
    await tx.signingKey.deleteMany({
      where: { retiredAt: revoke ? { not: null } : { lt: new Date(Date.now() - RETIRED_FOR_MS) } },
    });
    await tx.signingKey.createMany({ data, skipDuplicates: true });
  });
  return { kid: (await currentKey(db)).kid };
}

export async function publicKeys(db: Db): Promise<{ keys: JWK[] }> {
  const retired = await db.signingKey.findMany({ where: { retiredAt: { gt: new Date(Date.now() - RETIRED_FOR_MS) } } });
  const keys = [await currentKey(db), ...retired].map(({ kid, jwk }) => {
    const { kty, n, e } = jwk as JWK;
    return { kty, n, e, kid, alg: ALGORITHM, use: "sig" };
  });
  return { keys };
}

export async function signToken(db: Db, claims: JWTPayload): Promise<string> {
  const { kid, jwk } = await currentKey(db);
  const iat = Math.floor(Date.now() / 1000) - BACKDATED_SECONDS;
  return new SignJWT({ ...claims, iat, exp: iat + 300, jti: randomUUID() })
    .setProtectedHeader({ alg: ALGORITHM, typ: "JWT", kid })
    .sign(await importJWK(jwk, ALGORITHM));
}
