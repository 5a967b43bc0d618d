import { createHash, randomBytes } from "node:crypto";

export const makeToken = () => randomBytes(32).toString("base64url");

/** The hash that is stored instead of a token. A token has 256 random bits, so a fast hash is as safe as a slow one. */
export const hashToken = (token: string) => createHash("sha256").update(token).digest("hex");
