// Users are the people who sign in to the web pages.
import { z } from "zod";
import { getBank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { expiringStore, MINUTE_MS } from "../db/expiring-store.js";
import type { User as Row } from "../db/generated/client.js";
import { inTransaction } from "../db/transaction.js";
import { QuizmintError } from "../errors.js";
import { invalidFieldsError, labelSchema, slugSchema } from "../validation.js";
import { quote } from "../wording.js";
import { hashPassword, passwordSchema } from "./passwords.js";
import type { Caller } from "./roles.js";

const USERS_LOCK_ID = 0x71757372;
export const USER_ROLES = ["author", "admin"] as const;

export const newUserSchema = z.strictObject({
  name: labelSchema.toLowerCase(),
  password: passwordSchema,
  role: z.enum(USER_ROLES),
  banks: z.array(slugSchema).default([]),
});
export const userChangeSchema = z.strictObject({
  password: passwordSchema.optional(),
  role: z.enum(USER_ROLES).optional(),
  banks: z.array(slugSchema).optional(),
  disabled: z.boolean().optional(),
});

export type User = Pick<Row, "id" | "name" | "banks" | "disabled"> & { role: (typeof USER_ROLES)[number] };

export function toUser({ id, name, role, banks, disabled }: Row): User {
  return { id, name, role: role as User["role"], banks, disabled };
}

export function toCaller({ id, name, role, banks }: User): Caller {
  return { id: `user ${id}`, actor: name, role, banks: role === "admin" ? null : banks };
}

export async function createUser(db: Db, { password, ...fields }: z.output<typeof newUserSchema>): Promise<User> {
  for (const slug of fields.banks) await getBank(db, slug);
  const data = { ...fields, passwordHash: await hashPassword(password) };
  const [row] = await db.user.createManyAndReturn({ data, skipDuplicates: true });
  if (!row) throw invalidFieldsError([{ field: "name", message: "is taken by another user" }], "the user");
  return toUser(row);
}

export async function listUsers(db: Db): Promise<User[]> {
  return (await db.user.findMany({ orderBy: { name: "asc" } })).map(toUser);
}

export async function findUserRow(db: Db, typedName: string): Promise<Row | null> {
  const name = newUserSchema.shape.name.safeParse(typedName).data;
  return name === undefined ? null : db.user.findUnique({ where: { name } });
}

export async function getUser(db: Db, name: string): Promise<User> {
  const row = await findUserRow(db, name);
  if (!row) throw new QuizmintError("not-found", `There is no user named ${quote(name)}.`);
  return toUser(row);
}

/** Changes a user. Setting a new password or disabling the user also ends all their sessions. */
export async function changeUser(
  db: Db,
  { id }: User,
  { password, ...fields }: z.output<typeof userChangeSchema>,
): Promise<User> {
  for (const slug of fields.banks ?? []) await getBank(db, slug);
  const passwordHash = password === undefined ? undefined : await hashPassword(password);
  return inTransaction(db, async (tx) => {
    await tx.$executeRaw`SELECT pg_advisory_xact_lock(${USERS_LOCK_ID})`;
    const countAdmins = () => tx.user.count({ where: { role: "admin", disabled: false } });
    const hadAdmin = (await countAdmins()) > 0;
    const row = await tx.user.update({ where: { id }, data: { ...fields, passwordHash } });
    if (hadAdmin && (await countAdmins()) === 0)
      throw new QuizmintError("invalid-request", "This is the last admin. Make another user an admin first.");
    if (passwordHash !== undefined || row.disabled) await tx.session.deleteMany({ where: { userId: id } });
    return toUser(row);
  });
}

/** Gives a user access to a bank. Authors get this for each bank that they create. */
export async function grantBank(db: Db, { id }: User, slug: string): Promise<void> {
  await db.user.updateMany({ where: { id, NOT: { banks: { has: slug } } }, data: { banks: { push: slug } } });
}

const setupTokens = expiringStore("setup", 24 * 60 * MINUTE_MS);

export async function needsSetup(db: Db): Promise<boolean> {
  return (await db.user.findFirst({ where: { role: "admin" }, select: { id: true } })) === null;
}

/** Creates a token with which the first admin can be set up. Returns undefined if there is already an admin. */
export async function makeSetupToken(db: Db): Promise<string | undefined> {
  return (await needsSetup(db)) ? setupTokens.add(db, {}) : undefined;
}

export async function requireSetupToken(db: Db, token: string): Promise<void> {
  if ((await needsSetup(db)) && (await setupTokens.get(db, token))) return;
  throw new QuizmintError(
    "forbidden",
    "This link has been used, or is more than a day old. If there is no admin yet, restart Quizmint, and it prints a new link.",
  );
}

export async function createFirstAdmin(
  db: Db,
  token: string,
  fields: Omit<z.output<typeof newUserSchema>, "role">,
): Promise<User> {
  return inTransaction(db, async (tx) => {
    await tx.$executeRaw`SELECT pg_advisory_xact_lock(${USERS_LOCK_ID})`;
    await requireSetupToken(tx, token);
    return createUser(tx, { ...fields, role: "admin" });
  });
}
