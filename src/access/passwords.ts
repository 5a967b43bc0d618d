import { randomBytes, scrypt, timingSafeEqual } from "node:crypto";
import { storableText } from "../validation.js";

/** 32 MB, three times over. Each hash names its own costs, so these can be raised. */
const COSTS = { N: 2 ** 15, r: 8, p: 3 };

export const passwordSchema = storableText(500).min(10);

function derive(password: string, salt: string, costs: typeof COSTS): Promise<Buffer> {
  return new Promise((resolve, reject) =>
    scrypt(password.normalize("NFKC"), salt, 32, { ...costs, maxmem: 2 ** 29 }, (error, key) =>
      error ? reject(error) : resolve(key),
    ),
  );
}

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16).toString("hex");
  return ["scrypt", COSTS.N, COSTS.r, COSTS.p, salt, (await derive(password, salt, COSTS)).toString("hex")].join("$");
}

/** Takes as long without a hash as with one, so that the time does not tell whether a user exists. */
export async function isPassword(password: string, stored: string | undefined): Promise<boolean> {
  if (stored === undefined) return derive(password, "", COSTS).then(() => false);
  const [, N, r, p, salt, hash] = stored.split("$");
  return timingSafeEqual(
    await derive(password, salt!, { N: Number(N), r: Number(r), p: Number(p) }),
    Buffer.from(hash!, "hex"),
  );
}
