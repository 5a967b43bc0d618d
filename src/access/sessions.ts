import type { Db } from "../db/client.js";
import { countAttempt, MINUTE_MS, resetAttempts } from "../db/expiring-store.js";
import { QuizmintError } from "../errors.js";
import { hashToken, makeToken } from "../tokens.js";
import { verifyPassword } from "./passwords.js";
import { findUserRow, toUser, type User } from "./users.js";

export const SESSION_MS = 7 * 24 * 60 * MINUTE_MS;
const THROTTLE_MINUTES = 15;

/**
 * Returns the user with this name and password. Each attempt is counted before the password is checked, so that sending
 * many attempts at once does not get around the limits.
 */
export async function verifyUser(db: Db, name: string, password: string, address: string): Promise<User> {
  const row = await findUserRow(db, name);
  const userName = row?.name ?? name.trim().toLowerCase();
  // The limit for one name from one address is the lowest, so that one attacker cannot lock a user out everywhere.
  const limits = Object.entries({
    [`both ${address} ${userName}`]: 5,
    [`address ${address}`]: 100,
    [`name ${userName}`]: 100,
  });
  for (const [key, maxAttempts] of limits) {
    if ((await countAttempt(db, key, THROTTLE_MINUTES * MINUTE_MS)) <= maxAttempts) continue;
    throw new QuizmintError(
      "rate-limited",
      `There have been too many attempts to sign in. Wait ${THROTTLE_MINUTES} minutes, and try again.`,
    );
  }
  if (!(await verifyPassword(password, row?.passwordHash)) || !row || row.disabled) {
    throw new QuizmintError("unauthenticated", "The name or the password is wrong.");
  }
  for (const [position, [key]] of limits.entries()) await resetAttempts(db, key, position === 0 ? "all" : "last");
  return toUser(row);
}

/** Starts a session, and returns the token for the browser's cookie. */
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
