import { z } from "zod";
import { blueprintOfSize, blueprintSchema, type Blueprint } from "../assembly/blueprint.js";
import type { Design } from "../assembly/rules/design.js";
import { refuseIfArchived, type Bank } from "../banks/banks.js";
import { examNotFound } from "../banks/exam-slugs.js";
import { batchCalls } from "../db/batching.js";
import type { Db } from "../db/client.js";
import type { Exam as ExamRow, Prisma } from "../db/generated/client.js";
import { toPage, type Page, type PageQuery } from "../db/page.js";
import { QuizmintError } from "../errors.js";
import { phrase } from "../messages.js";
import { regradeFieldSchema } from "../scoring/score-changes.js";
import { labelSchema, slugSchema } from "../validation.js";
import { quote } from "../wording.js";
import { checkAvoidedExams } from "./avoid-exams.js";
import { expandShortcuts, shortcutsSchema } from "./shortcuts.js";

const examSchema = z.strictObject({ slug: slugSchema, title: labelSchema.optional(), ...blueprintSchema.shape });

export const newExamSchema = examSchema.extend(shortcutsSchema.shape);
export const examViewSchema = examSchema
  .extend({ title: z.string(), createdAt: z.iso.datetime(), regrade: regradeFieldSchema })
  .meta({ id: "Exam" });

export type Exam = z.output<typeof examViewSchema>;

function toExam({
  slug,
  title,
  blueprint,
  createdAt,
}: Pick<ExamRow, "slug" | "title" | "blueprint" | "createdAt">): Exam {
  return { slug, title, ...(blueprint as Blueprint), createdAt: createdAt.toISOString() };
}

const EXAM_COLUMNS = { slug: true, title: true, blueprint: true, createdAt: true };

/** Saves an exam, after checking that the bank can fill each section and that the rules are not clearly impossible. */
export async function createExam(db: Db, bank: Bank, fields: z.output<typeof newExamSchema>): Promise<Exam> {
  const { slug, title = slug, ...given } = fields;
  refuseIfArchived(bank);
  await checkAvoidedExams(db, bank, slug, given);
  const blueprint = await expandShortcuts(db, bank, given);
  const [row] = await db.exam.createManyAndReturn({
    data: { bankId: bank.id, slug, title, blueprint },
    skipDuplicates: true,
  });
  if (!row)
    throw new QuizmintError(
      "already-exists",
      phrase`The bank already has an exam ${quote(slug)}. Choose a different ${{ field: "slug" }}.`,
    );
  return toExam(row);
}

export async function getExam(db: Db, bank: Bank, slug: string): Promise<Exam> {
  const isSlug = slugSchema.safeParse(slug).success;
  const row = isSlug
    ? await db.exam.findUnique({ where: { bankId_slug: { bankId: bank.id, slug } }, select: EXAM_COLUMNS })
    : null;
  if (!row) throw examNotFound(bank, slug);
  return toExam(row);
}

/**
 * Locks an exam until the transaction ends, and returns its current state. Any code that must see all of the exam's
 * papers takes this lock. Take it before the bank's lock, so that a long search blocks only its own exam.
 */
export async function lockExam(tx: Db, bank: Bank, slug: string): Promise<{ exam: Exam; design: Design | undefined }> {
  if (!slugSchema.safeParse(slug).success) throw examNotFound(bank, slug);
  const [row] = await tx.$queryRaw<ExamRow[]>`
    SELECT slug, title, blueprint, design, created_at AS "createdAt" FROM exams WHERE bank_id = ${bank.id} AND slug = ${slug} FOR UPDATE`;
  if (!row) throw examNotFound(bank, slug);
  return { exam: toExam(row), design: (row.design ?? undefined) as Design | undefined };
}

export async function updateExam(
  tx: Db,
  bank: Bank,
  slug: string,
  data: { title?: string; blueprint?: Blueprint; design?: Design },
): Promise<Exam> {
  return toExam(
    await tx.exam.update({
      where: { bankId_slug: { bankId: bank.id, slug } },
      data: data as Prisma.ExamUpdateInput,
      select: EXAM_COLUMNS,
    }),
  );
}

export async function listExams(db: Db, bank: Bank, { limit, cursor }: PageQuery): Promise<Page<Exam>> {
  const rows = await db.exam.findMany({
    where: { bankId: bank.id, slug: { gt: cursor } },
    orderBy: { slug: "asc" },
    take: limit + 1,
    select: EXAM_COLUMNS,
  });
  return toPage(rows.map(toExam), limit, ({ slug }) => slug);
}

const getExamBatched = batchCalls<[Bank, string], Exam>(async (db, calls) =>
  new Array<Exam>(calls.length).fill(await getExam(db, ...calls[0]!)),
);

/**
 * Returns the blueprint for a request's `size` or `exam`. With `size`, `among` limits the pool to these question ids.
 */
export async function resolveBlueprint(
  db: Db,
  bank: Bank,
  { size, exam }: { size?: number; exam?: string },
  among?: string[],
): Promise<Blueprint> {
  if (exam !== undefined && size === undefined) return getExamBatched(db, `${bank.id} ${exam}`, [bank, exam]);
  if (size !== undefined && exam === undefined)
    return blueprintOfSize(size, among?.length === bank.slotCount ? undefined : among);
  throw new QuizmintError("invalid-request", `Give either a size or an exam${size === undefined ? "" : ", not both"}.`);
}
