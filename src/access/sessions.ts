import type { Db } from "../db/client.js";
import { countAttempt, MINUTE_MS, resetAttempts } from "../db/expiring-store.js";
import { QuizmintError } from "../errors.js";
import { hashToken, makeToken } from "../tokens.js";
import { isPassword } from "./passwords.js";
import { findUserRow, toUser, type User } from "./users.js";

export const SESSION_MS = 7 * 24 * 60 * MINUTE_MS;
const THROTTLE_MINUTES = 15;

/** The user with this name and password. Attempts are counted before the check, so that many at once gain nothing. */
export async function verifyUser(db: Db, name: string, password: string, address: string): Promise<User> {
  const row = await findUserRow(db, name);
  const who = row?.name ?? name.trim().toLowerCase();
  // The narrowest limit is the lowest, so that one guesser cannot lock a user out everywhere.
  const limits = Object.entries({ [`both ${address} ${who}`]: 5, [`address ${address}`]: 100, [`name ${who}`]: 100 });
  for (const [key, most] of limits) {
    if ((await countAttempt(db, key, THROTTLE_MINUTES * MINUTE_MS)) <= most) continue;
    throw new QuizmintError("rate-limited", `Too many attempts. Wait ${THROTTLE_MINUTES} minutes, and try again.`);
  }
  if (!(await isPassword(password, row?.passwordHash)) || !row || row.disabled) {
    throw new QuizmintError("unauthenticated", "The name or the password is wrong.");
  }
  for (const [place, [key]] of limits.entries()) await resetAttempts(db, key, place === 0 ? "all" : "last");
  return toUser(row);
}

/** Gives the token for the browser's cookie. */
export async function startSession(db: Db, user: User): Promise<string> {
  const token = makeToken();
  await db.session.create({
    data: { hash: hashToken(token), userId: user.id, expiresAt: new Date(Date.now() + SESSION_MS) },
  });
  return token;
}

export async function findSessionUser(db: Db, token: string): Promise<User | undefined> {
  const session = await db.session.findFirst({
    where: { hash: hashToken(token), expiresAt: { gt: new Date() } },
    include: { user: true },
  });
  return session && !session.user.disabled ? toUser(session.user) : undefined;
}

export async function endSession(db: Db, token: string): Promise<void> {
  await db.session.deleteMany({ where: { hash: hashToken(token) } });
}
