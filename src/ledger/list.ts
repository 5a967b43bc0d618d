import { z } from "zod";
import { parseCode } from "../assembly/code.js";
import type { Bank } from "../banks/banks.js";
import { requireExamSlug } from "../banks/exam-slugs.js";
import { slotsOfIds } from "../banks/question-ids.js";
import type { Db } from "../db/client.js";
import type { Prisma } from "../db/generated/client.js";
import { allPages, numberAfter, toPage, type Page, type PageQuery } from "../db/page.js";
import { csvHeader, csvRows } from "../formats/csv/write.js";
import { LIMITS } from "../limits.js";
import { questionIdSchema } from "../questions/question.js";
import { flagSchema, labelSchema, slugSchema } from "../validation.js";
import { viewPositions, type Questionnaire } from "./entry.js";
import { getLedgerRow } from "./questionnaire.js";

const DAY_MS = 86_400_000;

const momentSchema = z
  .union([z.iso.date(), z.iso.datetime({ offset: true })], {
    error: "must be a date as in 2026-05-31, or a time as in 2026-05-31T09:00:00Z",
  })
  .refine((moment) => /^[1-8]/.test(moment), "must be in a year from 1000 to 8999");

export const ledgerFilterSchema = z.strictObject({
  exam: slugSchema.optional(),
  batch: labelSchema.optional().describe("A code: those that were issued by the same request as it."),
  code: labelSchema.optional(),
  candidate: labelSchema.optional(),
  question: questionIdSchema.optional().describe("The id of a question that the set holds."),
  from: momentSchema.optional().describe("Issued on or after this date (UTC) or time."),
  to: momentSchema.optional().describe("Issued on or before this date (UTC) or time."),
  voided: flagSchema.optional(),
});

export type LedgerFilter = z.output<typeof ledgerFilterSchema>;

export async function toLedgerWhere(db: Db, bank: Bank, filter: LedgerFilter): Promise<Prisma.QuestionnaireWhereInput> {
  const { exam, batch, code, candidate, question, from, to, voided } = filter;
  if (exam !== undefined) await requireExamSlug(db, bank, exam);
  const start = batch === undefined ? undefined : (await getLedgerRow(db, bank, batch)).batch;
  const endOf = (moment: string) => new Date(Date.parse(moment) + (moment.includes("T") ? 0 : DAY_MS - 1));
  return {
    bankId: bank.id,
    // A batch has no index of its own, but its positions follow each other.
    position: { gte: start, lt: start && start + BigInt(LIMITS.questionnairesPerRequest) },
    batch: start,
    code: code && parseCode(code).code,
    exam,
    candidate,
    issuedAt: { gte: from && new Date(from), lte: to && endOf(to) },
    ...(question !== undefined && { slots: { hasEvery: await slotsOfIds(db, bank, [question]) } }),
    ...(voided !== undefined && { voidedAt: voided ? { not: null } : null }),
  };
}

/** The ledger, by default oldest first. Positions are given in the order of commit, so a cursor never skips a late one. */
export async function listQuestionnaires(
  db: Db,
  bank: Bank,
  { limit, cursor, ...filter }: PageQuery & LedgerFilter,
  order: "asc" | "desc" = "asc",
): Promise<Page<Questionnaire> & { lastCursor: string }> {
  const edge =
    cursor === undefined ? {} : { [order === "asc" ? "gt" : "lt"]: numberAfter(cursor, Number.MAX_SAFE_INTEGER) };
  const rows = await db.questionnaire.findMany({
    where: { AND: [await toLedgerWhere(db, bank, filter), { position: edge }] },
    orderBy: { position: order },
    take: limit + 1,
    select: { position: true },
  });
  const { data, nextCursor } = toPage(rows, limit, ({ position }) => position);
  return {
    data: await viewPositions(
      db,
      bank,
      data.map(({ position }) => position),
    ),
    nextCursor,
    lastCursor: String(data.at(-1)?.position ?? cursor ?? 0),
  };
}

const COLUMNS = [
  "code",
  "index",
  "exam",
  "candidate",
  "issuedAt",
  "issuedBy",
  "registered",
  "voidedAt",
  "voidedBy",
  "voidReason",
  "questionIds",
] as const;

/** The ledger as CSV, in pieces, so that memory stays flat. A wrong filter fails before the first piece. */
export async function* exportLedger(db: Db, bank: Bank, filter: LedgerFilter): AsyncGenerator<string> {
  let header = csvHeader(COLUMNS);
  for await (const page of allPages((query) => listQuestionnaires(db, bank, { ...filter, ...query }))) {
    yield header + csvRows(page.map((questionnaire) => COLUMNS.map((column) => questionnaire[column])));
    header = "";
  }
}
