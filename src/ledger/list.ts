import { z } from "zod";
import { parseCode } from "../assembly/code.js";
import type { Bank } from "../banks/banks.js";
import { requireExamSlug } from "../banks/exam-slugs.js";
import { getSlotsByIds } from "../banks/question-ids.js";
import type { Db } from "../db/client.js";
import type { Prisma } from "../db/generated/client.js";
import { allPages, parseNumberCursor, readInWindows, toPage, type Page, type PageQuery } from "../db/page.js";
import { csvHeader, csvRows } from "../formats/csv/write.js";
import { LIMITS } from "../limits.js";
import { questionIdSchema } from "../questions/question.js";
import { candidateEmailSchema, candidateIdSchema, IDENTITY_COLUMNS, identityCells } from "../requests/candidate.js";
import { flagSchema, labelSchema, slugSchema } from "../validation.js";
import { sharesAnyField } from "./candidates.js";
import { checksumOfRow, createQuestionHasher } from "./checksums.js";
import { loadQuestionnairesAt, type Questionnaire } from "./entry.js";
import { getLedgerRow } from "./questionnaire.js";

const DAY_MS = 86_400_000;

const dateOrTimeSchema = z
  .union([z.iso.date(), z.iso.datetime({ offset: true })], {
    error: "must be a date such as 2026-05-31, or a time such as 2026-05-31T09:00:00Z",
  })
  .refine((dateOrTime) => /^[1-8]/.test(dateOrTime), "must be in a year from 1000 to 8999");

export const ledgerFilterSchema = z.strictObject({
  exam: slugSchema.optional().describe("Only the questionnaires of the exam with this slug."),
  batch: labelSchema
    .optional()
    .describe("Only the questionnaires that were issued by the same request as the questionnaire with this code."),
  code: labelSchema.optional().describe("Only the questionnaire with this code."),
  candidate: labelSchema.optional().describe("Only the questionnaires of the candidates with this name."),
  candidateId: candidateIdSchema.optional().describe("Only the questionnaires of the candidate with this id."),
  candidateEmail: candidateEmailSchema.optional().describe("Only the questionnaires with this email, in any case."),
  question: questionIdSchema.optional().describe("Only the questionnaires that contain the question with this id."),
  from: dateOrTimeSchema
    .optional()
    .describe("Only the questionnaires that were issued on or after this date (UTC) or time."),
  to: dateOrTimeSchema
    .optional()
    .describe("Only the questionnaires that were issued on or before this date (UTC) or time."),
  voided: flagSchema.optional().describe("Use true for only voided questionnaires, or false to leave them out."),
});

export type LedgerFilter = z.output<typeof ledgerFilterSchema>;

/** Prisma cannot express the condition that the index of emails serves. */
async function findByEmail(db: Db, bank: Bank, email: string): Promise<bigint[]> {
  const rows = await db.$queryRaw<{ position: bigint }[]>`
    SELECT position FROM questionnaires WHERE bank_id = ${bank.id} AND ${sharesAnyField([{ email }])}`;
  return rows.map(({ position }) => position);
}

export async function toLedgerWhere(db: Db, bank: Bank, filter: LedgerFilter): Promise<Prisma.QuestionnaireWhereInput> {
  const { exam, batch, code, candidate, candidateId, candidateEmail, question, from, to, voided } = filter;
  if (exam !== undefined) await requireExamSlug(db, bank, exam);
  const batchStart = batch === undefined ? undefined : (await getLedgerRow(db, bank, batch)).batch;
  const endOf = (dateOrTime: string) => new Date(Date.parse(dateOrTime) + (dateOrTime.includes("T") ? 0 : DAY_MS - 1));
  return {
    bankId: bank.id,
    // The batch column has no database index. A batch's positions are consecutive, so a range of positions finds it.
    position: { gte: batchStart, lt: batchStart && batchStart + BigInt(LIMITS.questionnairesPerRequest) },
    batch: batchStart,
    code: code && parseCode(code).code,
    exam,
    candidate,
    candidateId,
    ...(candidateEmail !== undefined && { AND: { position: { in: await findByEmail(db, bank, candidateEmail) } } }),
    issuedAt: { gte: from && new Date(from), lte: to && endOf(to) },
    ...(question !== undefined && { slots: { hasEvery: await getSlotsByIds(db, bank, [question]) } }),
    ...(voided !== undefined && { voidedAt: voided ? { not: null } : null }),
  };
}

/** Finds the first `count` positions that match `where` and come after the position `after`, in this order. */
export async function findPositions(
  db: Db,
  bank: Bank,
  where: Prisma.QuestionnaireWhereInput,
  count: number,
  { after, order = "asc" }: { after?: number; order?: "asc" | "desc" } = {},
): Promise<bigint[]> {
  const issued = Number(bank.issuedCount);
  const start = after ?? (order === "asc" ? 0 : issued + 1);
  // These filters match few papers, and an index finds them, so one window is enough.
  const isNarrow = [where.code, where.candidate, where.candidateId, where.AND, where.batch].some(
    (value) => value !== undefined,
  );
  const span = isNarrow ? 0 : order === "asc" ? issued - start : start - 1;
  const rows = await readInWindows(count, span, (from, to, take) => {
    const position =
      order === "asc"
        ? { gt: start + from, lte: to && start + to }
        : // The first page has no upper end, because papers may have been issued since the bank was read.
          { lt: from === 0 ? after : start - from, gte: to && start - to };
    return db.questionnaire.findMany({
      where: { AND: [where, { position }] },
      orderBy: { position: order },
      take,
      select: { position: true },
    });
  });
  return rows.map(({ position }) => position);
}

/**
 * Lists the ledger, oldest first by default. Positions are assigned in commit order, so a cursor never skips a
 * questionnaire whose transaction committed late.
 */
export async function listQuestionnaires(
  db: Db,
  bank: Bank,
  { limit, cursor, ...filter }: PageQuery & LedgerFilter,
  order: "asc" | "desc" = "asc",
): Promise<Page<Questionnaire> & { lastCursor: string }> {
  const after = cursor === undefined ? undefined : parseNumberCursor(cursor, Number.MAX_SAFE_INTEGER);
  const positions = await findPositions(db, bank, await toLedgerWhere(db, bank, filter), limit + 1, { after, order });
  const { data, nextCursor } = toPage(positions, limit, (position) => position);
  return {
    data: await loadQuestionnairesAt(db, bank, data),
    nextCursor,
    lastCursor: String(data.at(-1) ?? cursor ?? 0),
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
  "bankVersion",
  "arrangement",
] as const;

/**
 * Streams the ledger as CSV in chunks, so that memory use stays constant. An invalid filter throws before any chunk.
 */
export async function* exportLedger(db: Db, bank: Bank, filter: LedgerFilter): AsyncGenerator<string> {
  let header = csvHeader([...COLUMNS, "questionHashes", "checksum", ...IDENTITY_COLUMNS]);
  const hashQuestions = createQuestionHasher(db, bank);
  for await (const page of allPages((query) => listQuestionnaires(db, bank, { ...filter, ...query }))) {
    const hashes = await hashQuestions(page);
    const rows = page.map((paper, i) => [
      ...COLUMNS.map((column) => paper[column]),
      hashes[i]!.join(" "),
      checksumOfRow(paper, hashes[i]!),
      ...identityCells(paper),
    ]);
    yield header + csvRows(rows);
    header = "";
  }
}
