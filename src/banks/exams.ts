import { z } from "zod";
import { blueprintOfSize, blueprintSchema, type Blueprint } from "../assembly/blueprint.js";
import type { Db } from "../db/client.js";
import type { Exam as ExamRow } from "../db/generated/client.js";
import { toPage, type Page, type PageQuery } from "../db/page.js";
import { QuizmintError } from "../errors.js";
import { labelSchema, slugSchema } from "../validation.js";
import { quote } from "../wording.js";
import { refuseIfArchived, type Bank } from "./banks.js";
import { loadSnapshot, spaceOf } from "./snapshot.js";

export const newExamSchema = z.strictObject({
  slug: slugSchema,
  title: labelSchema.optional(),
  ...blueprintSchema.shape,
});
export const examViewSchema = newExamSchema
  .extend({ title: z.string(), createdAt: z.iso.datetime() })
  .meta({ id: "Exam" });

export type Exam = z.output<typeof examViewSchema>;

function toExam({ slug, title, blueprint, createdAt }: ExamRow): Exam {
  return { slug, title, ...(blueprint as Blueprint), createdAt: createdAt.toISOString() };
}

/** Saves a blueprint, once it is clear that the bank can fill each of its sections. */
export async function createExam(db: Db, bank: Bank, fields: z.output<typeof newExamSchema>): Promise<Exam> {
  const { slug, title = slug, ...blueprint } = fields;
  refuseIfArchived(bank);
  spaceOf(await loadSnapshot(db, bank), blueprint);
  const [row] = await db.exam.createManyAndReturn({
    data: { bankId: bank.id, slug, title, blueprint },
    skipDuplicates: true,
  });
  if (!row)
    throw new QuizmintError("already-exists", `The bank already has an exam ${quote(slug)}. Pick another slug.`);
  return toExam(row);
}

export async function getExam(db: Db, bank: Bank, slug: string): Promise<Exam> {
  const isSlug = slugSchema.safeParse(slug).success;
  const row = isSlug ? await db.exam.findUnique({ where: { bankId_slug: { bankId: bank.id, slug } } }) : null;
  if (!row) throw new QuizmintError("not-found", `The bank ${quote(bank.slug)} has no exam ${quote(slug)}.`);
  return toExam(row);
}

export async function listExams(db: Db, bank: Bank, { limit, cursor }: PageQuery): Promise<Page<Exam>> {
  const rows = await db.exam.findMany({
    where: { bankId: bank.id, slug: { gt: cursor } },
    orderBy: { slug: "asc" },
    take: limit + 1,
  });
  return toPage(rows.map(toExam), limit, ({ slug }) => slug);
}

/** The blueprint that a request means by its `size` or its `exam`. */
export async function resolveBlueprint(
  db: Db,
  bank: Bank,
  { size, exam }: { size?: number; exam?: string },
  among?: string[],
): Promise<Blueprint> {
  if (exam !== undefined && size === undefined) return getExam(db, bank, exam);
  if (size !== undefined && exam === undefined) {
    return blueprintOfSize(size, among?.length === bank.slotCount ? undefined : among);
  }
  throw new QuizmintError("invalid-request", `Give either a size or an exam${size === undefined ? "" : ", not both"}.`);
}
