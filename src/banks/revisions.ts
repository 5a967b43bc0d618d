// Reads questions as they were at a given version of their bank, and writes the bank's next version.
import type { Db } from "../db/client.js";
import { Prisma } from "../db/generated/client.js";
import { toArrayLiteral } from "../db/parameters.js";
import { forgetCachedPlans } from "../db/transaction.js";
import { QuizmintError } from "../errors.js";
import { LIMITS } from "../limits.js";
import type { BankQuestion, Question } from "../questions/question.js";
import { formatNumber, plural } from "../wording.js";
import type { Bank } from "./banks.js";

const ROWS_PER_STATEMENT = 2000;

export interface StoredQuestion {
  id: string;
  slot: number;
  /** The name of the file that the question was imported from, if its row had no id. */
  source: string | null;
  content: Question;
}

/**
 * Builds the SQL that follows FROM: a bank's questions (alias `q`), each joined to its revision at this version (alias
 * `r`). The fragment ends in a WHERE clause, so the caller can append `AND …`.
 *
 * Each revision is looked up by its key. With a plain join, the planner would read all the revisions for each question
 * of a bank that its statistics do not know yet.
 */
export function questionsAtVersionSql(bankId: number, version: number): Prisma.Sql {
  return Prisma.sql`
    questions q, LATERAL (
      SELECT content FROM revisions WHERE bank_id = ${bankId} AND slot = q.slot AND from_version <= ${version}
      ORDER BY from_version DESC LIMIT 1) r
    WHERE q.bank_id = ${bankId}`;
}

/** Reads questions in slot order. `where` can use the aliases `q` (questions) and `r` (revisions). */
export async function readQuestions(
  db: Db,
  { id, version }: Pick<Bank, "id" | "version">,
  where: Prisma.Sql,
  limit: number = LIMITS.questionsPerBank,
): Promise<StoredQuestion[]> {
  // The JSON is selected as text and parsed here. Prisma would otherwise walk the parsed value a second time.
  const rows = await db.$queryRaw<(Omit<StoredQuestion, "content"> & { json: string })[]>`
    SELECT q.id, q.slot, q.source, r.content::text AS json FROM ${questionsAtVersionSql(id, version)} AND ${where}
    ORDER BY q.slot LIMIT ${limit}`;
  return rows.map(({ json, ...row }) => ({ ...row, content: JSON.parse(json) as Question }));
}

/** Yields every question in slot order, a page at a time. */
export async function* readQuestionPages(db: Db, bank: Bank): AsyncGenerator<StoredQuestion[]> {
  for (let start = 0; start < bank.slotCount; start += ROWS_PER_STATEMENT)
    yield await readQuestions(db, bank, Prisma.sql`q.slot >= ${start} AND q.slot < ${start + ROWS_PER_STATEMENT}`);
}

/** Yields the questions in these slots, a page at a time. */
export async function* readQuestionsInSlots(
  db: Db,
  bank: Pick<Bank, "id" | "version">,
  slots: readonly number[],
): AsyncGenerator<StoredQuestion[]> {
  for (let start = 0; start < slots.length; start += ROWS_PER_STATEMENT)
    yield await readQuestions(db, bank, inSlotsSql(slots.slice(start, start + ROWS_PER_STATEMENT)));
}

/** Reads every question, indexed by slot. It reads a page at a time, so that other requests can run in between. */
export async function readAllQuestions(db: Db, bank: Bank): Promise<StoredQuestion[]> {
  const all: StoredQuestion[] = [];
  for await (const page of readQuestionPages(db, bank)) all.push(...page);
  return all;
}

/**
 * Returns a cache key for one version of a bank. The slug and the creation time are included because one process can
 * use several databases, whose banks may have the same id.
 */
export function versionCacheKey({ id, slug, createdAt, version }: Bank): string {
  return `${id} ${slug} ${createdAt.getTime()} ${version}`;
}

export function inSlotsSql(slots: readonly number[]): Prisma.Sql {
  return Prisma.sql`q.slot = ANY(${toArrayLiteral(slots)}::int[])`;
}

export function toBankQuestion({ id, slot, content }: StoredQuestion): BankQuestion {
  return { id, slot, ...content };
}

export function toContent({ id, slot, ...content }: BankQuestion): Question {
  return content;
}

export interface QuestionChange extends StoredQuestion {
  fingerprint: string;
  /** For a new question that comes from a file, the digest of its row. */
  digest?: string;
}

export function requireRoomInBank(slotCount: number): void {
  if (slotCount <= LIMITS.questionsPerBank) return;
  throw new QuizmintError(
    "limit-exceeded",
    `This would give the bank ${plural(slotCount, "question")}, but a bank holds at most ` +
      `${formatNumber(LIMITS.questionsPerBank)}, including retired questions. Put the new questions in another ` +
      "bank.",
  );
}

/**
 * Stores changes as the bank's next version. The caller must hold the bank's lock. A change whose slot is
 * `bank.slotCount` or higher adds a new question. No mark changes: that takes a regrade.
 *
 * Several calls with the same `bank` add to the same version, if they only revise questions, and each only once.
 */
export async function writeVersion(
  tx: Db,
  bank: Bank,
  changes: readonly QuestionChange[],
  onProgress?: (done: number, total: number) => void,
): Promise<void> {
  if (changes.length === 0) return;
  const version = bank.version + 1;
  const slotCount = changes.reduce((count, { slot }) => Math.max(count, slot + 1), bank.slotCount);
  requireRoomInBank(slotCount);
  if (changes.length > 100) await forgetCachedPlans(tx);
  for (let start = 0; start < changes.length; start += ROWS_PER_STATEMENT) {
    const chunk = changes.slice(start, start + ROWS_PER_STATEMENT);
    const revised = chunk.flatMap(({ slot }) => (slot < bank.slotCount ? [slot] : []));
    await tx.$executeRaw`
      WITH change AS (
        SELECT * FROM jsonb_to_recordset(${JSON.stringify(chunk)}::jsonb)
          AS change(slot int, id text, source text, digest text, fingerprint text, content jsonb)
      ), added AS (
        INSERT INTO questions (bank_id, slot, id, source, digest)
        SELECT ${bank.id}, slot, id, source, digest FROM change WHERE slot >= ${bank.slotCount}
      ), ended AS (
        UPDATE revisions SET until_version = ${version}
        WHERE bank_id = ${bank.id} AND slot = ANY(${toArrayLiteral(revised)}::int[]) AND until_version IS NULL
      ), fingerprinted AS (
        INSERT INTO fingerprints (bank_id, fingerprint, slot)
        SELECT ${bank.id}, fingerprint, slot FROM change ON CONFLICT DO NOTHING
      )
      INSERT INTO revisions (bank_id, slot, from_version, content)
      SELECT ${bank.id}, slot, ${version}, content FROM change`;
    onProgress?.(start + chunk.length, changes.length);
  }
  await tx.bank.update({ where: { id: bank.id }, data: { version, slotCount } });
}
