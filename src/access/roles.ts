import { QuizmintError } from "../errors.js";
import { quote } from "../wording.js";

export const ROLES = ["admin", "author", "platform"] as const;
export type Role = (typeof ROLES)[number];

/** The roles that have each permission. */
export const PERMISSIONS = {
  /** Issue, check and register sets; read banks, exams, the ledger and questionnaires. */
  use: ["admin", "author", "platform"],
  /** Read and change a bank's questions, images and exams; create and archive banks; void. */
  edit: ["admin", "author"],
  /** Manage API keys and platforms. */
  administer: ["admin"],
} as const satisfies Record<string, readonly Role[]>;

export type Permission = keyof typeof PERMISSIONS;

/** The API key or the user that made a request. */
export interface Caller {
  /** An id that is unique among keys and users, and never changes. */
  id: string;
  /** The name that the ledger records for the caller's actions. */
  actor: string;
  role: Role;
  /** The slugs of the banks that the caller may use, or null for all banks. */
  banks: string[] | null;
}

export function requirePermission(caller: Caller, permission: Permission): void {
  const roles: readonly Role[] = PERMISSIONS[permission];
  if (roles.includes(caller.role)) return;
  throw new QuizmintError(
    "forbidden",
    `This action needs the role ${roles.join(" or ")}, but the key has the role ${caller.role}.`,
  );
}

/** Throws unless the caller may use this bank. The error does not reveal whether the bank exists. */
export function requireBank(caller: Caller, slug: string): void {
  if (caller.banks === null || caller.banks.includes(slug)) return;
  throw new QuizmintError(
    "forbidden",
    `This key may not use this bank. It is limited to these banks: ${caller.banks.map(quote).join(", ")}.`,
  );
}

/**
 * Throws unless the caller may use all banks. It guards actions with which a limited key could widen its own access.
 */
export function requireAllBanks(caller: Caller): void {
  if (caller.banks === null) return;
  throw new QuizmintError("forbidden", "This action needs a key for all banks, but this key is limited to some banks.");
}
