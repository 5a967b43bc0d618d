import { createHash, randomBytes } from "node:crypto";

export const makeToken = () => randomBytes(32).toString("base64url");

/** What is stored in a token's place. A token is 256 random bits, so a fast hash is as safe as a slow one. */
export const hashToken = (token: string) => createHash("sha256").update(token).digest("hex");
