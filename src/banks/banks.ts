import { createHash } from "node:crypto";
import { parse as parsePath } from "node:path";
import { z } from "zod";
import type { Db } from "../db/client.js";
import type { Bank } from "../db/generated/client.js";
import { allPages, toPage, type Page, type PageQuery } from "../db/page.js";
import { QuizmintError } from "../errors.js";
import { phrase } from "../messages.js";
import { labelSchema, slugSchema } from "../validation.js";
import { quote } from "../wording.js";

export type { Bank };

export const newBankSchema = z.strictObject({ slug: slugSchema, title: labelSchema.optional() });
export const bankChangeSchema = z.strictObject({ title: labelSchema.optional(), archived: z.boolean().optional() });

export const bankViewSchema = z
  .object({
    slug: z.string().describe("The bank's short name, which is used in URLs."),
    title: z.string(),
    version: z.int().describe("A number that grows when the bank's questions, images or exam rules change."),
    questionCount: z.int().describe("The number of questions in the bank, including retired questions."),
    issuedCount: z.int().describe("The number of questionnaires in the bank's ledger."),
    archived: z.boolean().describe("An archived bank can be read, but it cannot be edited and it issues nothing."),
    createdAt: z.iso.datetime(),
  })
  .meta({ id: "Bank" });

export function viewBank(bank: Bank): z.output<typeof bankViewSchema> {
  return {
    slug: bank.slug,
    title: bank.title,
    version: bank.version,
    questionCount: bank.slotCount,
    issuedCount: Number(bank.issuedCount),
    archived: bank.archivedAt !== null,
    createdAt: bank.createdAt.toISOString(),
  };
}

/**
 * Returns the slug of the bank that a file is imported into by default. For example, "Física 1.csv" gives "fisica-1". A
 * path that is already a valid slug is returned unchanged.
 */
export function slugOfFile(path: string): string {
  return slugSchema.safeParse(path).success ? path : slugOfTitle(parsePath(path).name);
}

export function slugOfTitle(title: string): string {
  const name = title.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  const slug = name.replace(/[^a-z0-9_]+/g, "-").replace(/^[-_]+|-$/g, "");
  if (slug !== "" && slug.length <= 64 && !/(?![a-z0-9])[\p{L}\p{N}]/u.test(name)) return slug;
  // The title is too long, or has letters that a slug cannot hold. A hash keeps two such titles from getting one slug.
  return `${slug.slice(0, 55) || "bank"}-${createHash("sha256").update(name).digest("hex").slice(0, 8)}`;
}

/** Creates a bank and returns it. Returns undefined if another bank already has the slug. */
export async function insertBank(
  db: Db,
  { slug, title = slug }: z.output<typeof newBankSchema>,
): Promise<Bank | undefined> {
  return (await db.bank.createManyAndReturn({ data: { slug, title }, skipDuplicates: true }))[0];
}

export async function createBank(db: Db, fields: z.output<typeof newBankSchema>): Promise<Bank> {
  const bank = await insertBank(db, fields);
  if (!bank)
    throw new QuizmintError(
      "already-exists",
      phrase`There is already a bank ${quote(fields.slug)}. Choose a different ${{ field: "slug" }}.`,
    );
  return bank;
}

export async function findBank(db: Db, slug: string): Promise<Bank | null> {
  return slugSchema.safeParse(slug).success ? db.bank.findUnique({ where: { slug } }) : null;
}

export async function findBankById(db: Db, id: number): Promise<Bank | null> {
  return db.bank.findUnique({ where: { id } });
}

export async function getBank(db: Db, slug: string): Promise<Bank> {
  const bank = await findBank(db, slug);
  if (!bank) throw new QuizmintError("not-found", `There is no bank ${quote(slug)}.`);
  return bank;
}

/** Lists the active banks, or the archived banks if `archived` is true. `only` limits the list to the given slugs. */
export async function listBanks(
  db: Db,
  { limit, cursor, archived = false, only }: PageQuery & { archived?: boolean; only?: string[] },
): Promise<Page<Bank>> {
  const where = { slug: { gt: cursor, in: only }, archivedAt: archived ? { not: null } : null };
  return toPage(
    await db.bank.findMany({ where, orderBy: { slug: "asc" }, take: limit + 1 }),
    limit,
    (bank) => bank.slug,
  );
}

export async function readAllBanks(db: Db, filter: { archived: boolean; only?: string[] }): Promise<Bank[]> {
  const banks: Bank[] = [];
  for await (const page of allPages((query) => listBanks(db, { ...query, ...filter }))) banks.push(...page);
  return banks;
}

export async function changeBank(
  db: Db,
  bank: Bank,
  { title, archived }: z.output<typeof bankChangeSchema>,
): Promise<Bank> {
  const archivedAt = archived ? (bank.archivedAt ?? new Date()) : null;
  return db.bank.update({ where: { id: bank.id }, data: { title, ...(archived !== undefined && { archivedAt }) } });
}

export function refuseIfArchived(bank: Bank): void {
  if (bank.archivedAt === null) return;
  throw new QuizmintError(
    "bank-archived",
    `The bank ${quote(bank.slug)} is archived, so it can only be read. Restore the bank, then try again.`,
  );
}

/**
 * Locks the bank until the transaction ends, and returns its current row. Every edit and every append to the ledger
 * takes this lock, so they happen one after another. A paper is therefore never appended with a bank version that an
 * edit has already replaced.
 */
export async function lockBank(tx: Db, { id }: Bank): Promise<Bank> {
  const [bank] = await tx.$queryRaw<[Bank]>`
    SELECT id, slug, title, version, slot_count AS "slotCount", issued_count AS "issuedCount",
           created_at AS "createdAt", archived_at AS "archivedAt"
    FROM banks WHERE id = ${id} FOR NO KEY UPDATE`;
  refuseIfArchived(bank);
  return bank;
}

export async function countAllIssued(db: Db): Promise<number> {
  return Number((await db.bank.aggregate({ _sum: { issuedCount: true } }))._sum.issuedCount);
}
