// The ledger records only the slug of each questionnaire's exam. These checks let it validate a slug without importing
// the exams layer.
import type { Db } from "../db/client.js";
import { QuizmintError } from "../errors.js";
import { slugSchema } from "../validation.js";
import { quote } from "../wording.js";
import type { Bank } from "./banks.js";

export function examNotFound(bank: Bank, slug: string): QuizmintError {
  return new QuizmintError("not-found", `The bank ${quote(bank.slug)} has no exam ${quote(slug)}.`);
}

export async function requireExamSlug(db: Db, bank: Bank, slug: string): Promise<void> {
  const exists = slugSchema.safeParse(slug).success && (await db.exam.count({ where: { bankId: bank.id, slug } })) > 0;
  if (!exists) throw examNotFound(bank, slug);
}
