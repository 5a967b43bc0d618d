import { randomBytes, scrypt, timingSafeEqual } from "node:crypto";
import { storableText } from "../validation.js";

/**
 * These scrypt settings use 32 MB of memory, in three passes. Each hash records its own settings, so they can be
 * raised.
 */
const SCRYPT_COSTS = { N: 2 ** 15, r: 8, p: 3 };

export const passwordSchema = storableText(500).min(10);

function deriveKey(password: string, salt: string, costs: typeof SCRYPT_COSTS): Promise<Buffer> {
  return new Promise((resolve, reject) =>
    scrypt(password.normalize("NFKC"), salt, 32, { ...costs, maxmem: 2 ** 29 }, (error, key) =>
      error ? reject(error) : resolve(key),
    ),
  );
}

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16).toString("hex");
  return [
    "scrypt",
    SCRYPT_COSTS.N,
    SCRYPT_COSTS.r,
    SCRYPT_COSTS.p,
    salt,
    (await deriveKey(password, salt, SCRYPT_COSTS)).toString("hex"),
  ].join("$");
}

/**
 * Checks a password against a stored hash. It takes just as long if there is no hash, so that the response time does
 * not reveal whether a user exists.
 */
export async function verifyPassword(password: string, storedHash: string | undefined): Promise<boolean> {
  if (storedHash === undefined) return deriveKey(password, "", SCRYPT_COSTS).then(() => false);
  const [, N, r, p, salt, hash] = storedHash.split("$");
  return timingSafeEqual(
    await deriveKey(password, salt!, { N: Number(N), r: Number(r), p: Number(p) }),
    Buffer.from(hash!, "hex"),
  );
}
