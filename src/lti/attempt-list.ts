// Lists the attempts of a whole class without their papers, which may not fit in memory.
import type { Db } from "../db/client.js";
import { Prisma } from "../db/generated/client.js";
import { selectPapersAt } from "../ledger/select-papers.js";
import { readMarkedPapers } from "../marks/gradebook.js";
import type { Result } from "../marks/result.js";
import type { ActivityContext } from "./activities.js";

export interface ListedAttempt {
  sub: string;
  position: bigint;
  code: string;
  isAnswered: boolean;
  /** A retake can reuse a paper that has a response, so this can be true before the attempt is answered. */
  hasResponse: boolean;
}

/** Lists each student's attempts, oldest first. An attempt whose paper is voided does not count, so it is left out. */
export async function listAttempts(
  db: Db,
  { bank, activity }: ActivityContext,
  sub?: string,
): Promise<Map<string, ListedAttempt[]>> {
  // A withdrawal is stored as a response with an empty list.
  const rows = await db.$queryRaw<ListedAttempt[]>`
    SELECT a.sub, a.position, paper.code, coalesce(latest.counts, false) AS "hasResponse",
      coalesce(latest.counts AND latest.number > a.responses_before, false) AS "isAnswered"
    FROM attempts a
    CROSS JOIN LATERAL (
      SELECT code, voided_at FROM questionnaires WHERE bank_id = a.bank_id AND position = a.position LIMIT 1) paper
    LEFT JOIN LATERAL (
      SELECT number, answers <> '[]'::jsonb AS counts FROM responses
      WHERE bank_id = a.bank_id AND position = a.position ORDER BY number DESC LIMIT 1) latest ON true
    WHERE a.bank_id = ${bank.id} AND a.activity_id = ${activity.id} AND paper.voided_at IS NULL
      ${sub === undefined ? Prisma.empty : Prisma.sql`AND a.sub = ${sub}`}
    ORDER BY a.number, a.position`;
  const bySub = new Map<string, ListedAttempt[]>();
  for (const row of rows) if (!bySub.get(row.sub)?.push(row)) bySub.set(row.sub, [row]);
  return bySub;
}

/** The score of each of these attempts' papers that has a response, by the paper's code. */
export async function loadTotals(
  db: Db,
  { bank }: ActivityContext,
  attempts: readonly ListedAttempt[],
): Promise<Map<string, Omit<Result, "questions">>> {
  const positions = attempts.flatMap(({ position, hasResponse }) => (hasResponse ? position : []));
  const totals = new Map<string, Omit<Result, "questions">>();
  for await (const { result } of readMarkedPapers(db, await selectPapersAt(db, bank, positions))) {
    if (!result) continue;
    const { questions, ...total } = result;
    totals.set(total.code, total);
  }
  return totals;
}
