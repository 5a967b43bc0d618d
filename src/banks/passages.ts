// Stores a bank's passages. Each change is a new version of the bank, so an issued paper keeps the passage that it had.
import { isDeepStrictEqual } from "node:util";
import { LRUCache } from "lru-cache";
import type { Db } from "../db/client.js";
import { Prisma } from "../db/generated/client.js";
import { toPage, type Page, type PageQuery } from "../db/page.js";
import { inTransaction } from "../db/transaction.js";
import { QuizmintError } from "../errors.js";
import { checkPassage, passageFingerprint, type BankPassage, type Passage } from "../questions/passage.js";
import { questionIdSchema } from "../questions/question.js";
import { invalidFieldsError, parse } from "../validation.js";
import { quote } from "../wording.js";
import { lockBank, type Bank } from "./banks.js";

const ROWS_PER_STATEMENT = 500;
const MAX_CACHED_LENGTH = 20_000_000;

type BankVersion = Pick<Bank, "id" | "version">;

async function readPassages(db: Db, bank: BankVersion, where: Prisma.Sql, limit?: number): Promise<BankPassage[]> {
  const rows = await db.$queryRaw<{ id: string; json: string }[]>`
    SELECT DISTINCT ON (id) id, content::text AS json FROM passages
    WHERE bank_id = ${bank.id} AND from_version <= ${bank.version} AND ${where}
    ORDER BY id, from_version DESC LIMIT ${limit ?? null}`;
  return rows.map(({ id, json }) => ({ id, ...(JSON.parse(json) as Passage) }));
}

/** Reads the passages with these ids, or all of them, as this version of the bank has them. */
export async function loadPassages(db: Db, bank: BankVersion, ids?: string[]): Promise<Map<string, BankPassage>> {
  const where = ids ? Prisma.sql`id = ANY(${ids}::text[])` : Prisma.sql`true`;
  const passages = ids?.length === 0 ? [] : await readPassages(db, bank, where);
  return new Map(passages.map((passage) => [passage.id, passage]));
}

export async function listPassages(db: Db, bank: Bank, { limit, cursor = "" }: PageQuery): Promise<Page<BankPassage>> {
  return toPage(await readPassages(db, bank, Prisma.sql`id > ${cursor}`, limit + 1), limit, ({ id }) => id);
}

export async function listPassageIds(db: Db, bank: Bank): Promise<string[]> {
  const rows = await db.$queryRaw<{ id: string }[]>`
    SELECT DISTINCT id FROM passages WHERE bank_id = ${bank.id} ORDER BY id`;
  return rows.map(({ id }) => id);
}

export async function findPassage(db: Db, bank: BankVersion, id: string | undefined): Promise<BankPassage | undefined> {
  const valid = questionIdSchema.safeParse(id);
  return valid.success ? (await loadPassages(db, bank, [valid.data])).get(valid.data) : undefined;
}

export async function getPassage(db: Db, bank: Bank, id: string): Promise<BankPassage> {
  const passage = await findPassage(db, bank, id);
  if (!passage) throw new QuizmintError("not-found", `The bank ${quote(bank.slug)} has no passage ${quote(id)}.`);
  return passage;
}

/** Adds the passage with this id, or replaces it. */
export async function putPassage(db: Db, bank: Bank, rawId: string, fields: unknown): Promise<BankPassage> {
  const id = parse(questionIdSchema, rawId, "the passage's id");
  const checked = checkPassage(fields);
  if ("errors" in checked) throw invalidFieldsError(checked.errors, "the passage");
  const passage = { id, ...checked.value };
  await inTransaction(db, async (tx) => {
    const locked = await lockBank(tx, bank);
    const copy = await tx.passage.findFirst({
      where: { bankId: bank.id, fingerprint: passageFingerprint(passage), id: { not: id } },
      select: { id: true },
    });
    if (copy) {
      throw new QuizmintError(
        "already-exists",
        `This passage is the same as ${quote(copy.id)}, or as an earlier wording of it. A second copy would allow ` +
          "the same questions to be issued twice. Use that passage instead.",
      );
    }
    if (!isDeepStrictEqual(passage, await findPassage(tx, locked, id))) await writePassages(tx, locked, [passage]);
  });
  return passage;
}

/** Stores passages as part of the bank's next version. The caller must hold the bank's lock. */
export async function writePassages(tx: Db, bank: Bank, passages: readonly BankPassage[]): Promise<void> {
  if (passages.length === 0) return;
  const version = bank.version + 1;
  for (let start = 0; start < passages.length; start += ROWS_PER_STATEMENT) {
    const data = passages.slice(start, start + ROWS_PER_STATEMENT).map(({ id, ...content }) => ({
      ...{ bankId: bank.id, id, fromVersion: version },
      ...{ fingerprint: passageFingerprint(content), content },
    }));
    await tx.passage.createMany({ data });
  }
  await tx.bank.update({ where: { id: bank.id }, data: { version } });
}

/** Maps the fingerprint of every wording that a passage of the bank has ever had to the passage's id. */
export async function loadPassageFingerprints(db: Db, bank: Bank): Promise<Map<string, string>> {
  const where = { bankId: bank.id, fromVersion: { lte: bank.version } };
  const rows = await db.passage.findMany({ where, select: { fingerprint: true, id: true } });
  return new Map(rows.map(({ fingerprint, id }) => [fingerprint, id]));
}

/** For each of these passages, the version of the bank since which it has had its present wording. */
export async function loadWordingVersions(db: Db, bank: Bank, ids: string[]): Promise<Map<string, number>> {
  if (ids.length === 0) return new Map();
  const rows = await db.$queryRaw<{ id: string; version: number }[]>`
    SELECT id, max(from_version) AS version FROM (
      SELECT id, from_version, fingerprint, lag(fingerprint) OVER (PARTITION BY id ORDER BY from_version) AS earlier
      FROM passages WHERE bank_id = ${bank.id} AND id = ANY(${ids}::text[])) wordings
    WHERE fingerprint IS DISTINCT FROM earlier GROUP BY id`;
  return new Map(rows.map(({ id, version }) => [id, version]));
}

/** Returns a function that reads a passage as a version of the bank has it. Papers tend to share their passages. */
export function createPassageLoader(db: Db, bank: Bank): (id: string, version: number) => Promise<BankPassage> {
  const cache = new LRUCache<string, BankPassage>({
    maxSize: MAX_CACHED_LENGTH,
    sizeCalculation: ({ text }) => 500 + text.length,
  });
  return async (id, version) => {
    const key = `${version} ${id}`;
    const passage = cache.get(key) ?? (await getPassage(db, { ...bank, version }, id));
    cache.set(key, passage);
    return passage;
  };
}
