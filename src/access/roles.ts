import { QuizmintError } from "../errors.js";
import { quote } from "../wording.js";

export const ROLES = ["admin", "author", "platform"] as const;
export type Role = (typeof ROLES)[number];

/** Who may do what. */
export const PERMISSIONS = {
  /** Issue, check and register sets; read banks, exams, the ledger and questionnaires. */
  use: ["admin", "author", "platform"],
  /** Read and change a bank's questions, images and exams; create and archive banks; void. */
  edit: ["admin", "author"],
  /** Manage API keys and platforms. */
  administer: ["admin"],
} as const satisfies Record<string, readonly Role[]>;

export type Permission = keyof typeof PERMISSIONS;

/** Whoever made a request. */
export interface Caller {
  /** Stable and unique. */
  id: string;
  /** How the ledger names them. */
  actor: string;
  role: Role;
  /** The slugs that they are limited to, or null for all banks. */
  banks: string[] | null;
}

export function requirePermission(caller: Caller, permission: Permission): void {
  const roles: readonly Role[] = PERMISSIONS[permission];
  if (roles.includes(caller.role)) return;
  throw new QuizmintError(
    "forbidden",
    `This needs the role ${roles.join(" or ")}, but the key has the role ${caller.role}.`,
  );
}

/** Says the same whether or not the bank exists. */
export function requireBank(caller: Caller, slug: string): void {
  if (caller.banks === null || caller.banks.includes(slug)) return;
  throw new QuizmintError("forbidden", `This key is limited to other banks: ${caller.banks.map(quote).join(", ")}.`);
}

/** Guards what reaches beyond any one bank, by which a limited key could widen its own reach. */
export function requireAllBanks(caller: Caller): void {
  if (caller.banks === null) return;
  throw new QuizmintError("forbidden", "This needs a key for all banks, but this one is limited to some.");
}
