// To an author, the banks of others do not exist.
import { callerOf, type User } from "../access/users.js";
import { findBank, readAllBanks, type Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { QuizmintError } from "../errors.js";

export function requireOwnBank(user: User, bank: Bank | null): Bank {
  if (bank && (callerOf(user).banks?.includes(bank.slug) ?? true)) return bank;
  throw new QuizmintError("not-found", "This is in none of your banks.");
}

export async function getOwnBank(db: Db, user: User, slug: string): Promise<Bank> {
  return requireOwnBank(user, await findBank(db, slug));
}

export async function readOwnBanks(db: Db, user: User, archived = false): Promise<Bank[]> {
  return readAllBanks(db, { archived, only: callerOf(user).banks ?? undefined });
}

/** For showing: those that share a title have their slugs beside it. */
export async function listOwnBanks(db: Db, user: User, archived = false): Promise<Bank[]> {
  const banks = await readOwnBanks(db, user, archived);
  const lastOf = new Map(banks.map((bank) => [bank.title, bank]));
  const shared = new Set(banks.filter((bank) => lastOf.get(bank.title) !== bank).map(({ title }) => title));
  return banks.map((bank) => (shared.has(bank.title) ? { ...bank, title: `${bank.title} (${bank.slug})` } : bank));
}

/** Two authors may well give their banks one name. */
export async function freeSlug(db: Db, wanted: string): Promise<string> {
  let slug = wanted;
  for (let number = 2; await findBank(db, slug); number++) slug = `${wanted.slice(0, 56)}-${number}`;
  return slug;
}
