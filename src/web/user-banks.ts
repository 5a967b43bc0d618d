// Finds the banks that a user may use. Any other bank is reported as not found, so an author cannot learn that it
// exists.
import { toCaller, type User } from "../access/users.js";
import { findBank, readAllBanks, type Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { QuizmintError } from "../errors.js";

export function requireBankAccess(user: User, bank: Bank | null): Bank {
  if (bank && (toCaller(user).banks?.includes(bank.slug) ?? true)) return bank;
  throw new QuizmintError(
    "not-found",
    "What you asked for is in none of your banks. Check it for typing mistakes, or ask an admin for access.",
  );
}

export async function getUserBank(db: Db, user: User, slug: string): Promise<Bank> {
  return requireBankAccess(user, await findBank(db, slug));
}

export async function readUserBanks(db: Db, user: User, archived = false): Promise<Bank[]> {
  return readAllBanks(db, { archived, only: toCaller(user).banks ?? undefined });
}

/** Lists the user's banks for display. When banks have the same title, each gets its slug added: "Biology (bio-2)". */
export async function listUserBanksForDisplay(db: Db, user: User, archived = false): Promise<Bank[]> {
  const banks = await readUserBanks(db, user, archived);
  const lastByTitle = new Map(banks.map((bank) => [bank.title, bank]));
  const duplicateTitles = new Set(
    banks.filter((bank) => lastByTitle.get(bank.title) !== bank).map(({ title }) => title),
  );
  return banks.map((bank) =>
    duplicateTitles.has(bank.title) ? { ...bank, title: `${bank.title} (${bank.slug})` } : bank,
  );
}

/** Adds -2, -3 and so on until the slug is unused, because two authors may give their banks the same name. */
export async function findUnusedSlug(db: Db, wanted: string): Promise<string> {
  let slug = wanted;
  for (let number = 2; await findBank(db, slug); number++) slug = `${wanted.slice(0, 56)}-${number}`;
  return slug;
}
