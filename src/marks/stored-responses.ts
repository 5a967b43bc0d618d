// Reads and writes the table of responses. A paper's response with the highest number counts.
import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { toArrayLiteral } from "../db/parameters.js";
import type { IssuedPaper } from "../ledger/papers.js";
import type { StoredAnswer } from "../scoring/answer.js";

/** The marks that were given by hand, by the question's position on the paper. */
export type HandMarks = Partial<Record<number, { points: number; by: string; comment?: string }>>;

export interface StoredResponse {
  position: bigint;
  number: number;
  receivedAt: Date;
  receivedBy: string;
  /** A withdrawal is stored as a response with an empty list. */
  answers: StoredAnswer[];
  /** The share of its question's points that each answer earned, or null for an essay. */
  shares: (number | null)[];
  marks: HandMarks;
}

export const unlessWithdrawn = (latest: StoredResponse | undefined) => (latest?.answers.length ? latest : undefined);

/** The latest response or withdrawal of each of these papers, by position. */
export async function loadLatestResponses(
  db: Db,
  bank: Bank,
  papers: readonly Pick<IssuedPaper, "position">[],
): Promise<Map<bigint, StoredResponse>> {
  const rows = await db.$queryRaw<(Omit<StoredResponse, "answers" | "shares" | "marks"> & { json: string })[]>`
    SELECT DISTINCT ON (position) position, number, received_at AS "receivedAt", received_by AS "receivedBy",
      json_build_object('answers', answers, 'shares', shares, 'marks', marks)::text AS json
    FROM responses WHERE bank_id = ${bank.id} AND position = ANY(${toArrayLiteral(papers.map(({ position }) => position))}::bigint[])
    ORDER BY position, number DESC`;
  return new Map(
    rows.map(({ json, ...row }) => [
      row.position,
      { ...row, ...(JSON.parse(json) as Pick<StoredResponse, "answers" | "shares" | "marks">) },
    ]),
  );
}

/** The response that counts for each of these papers, by position. */
export async function loadResponses(
  db: Db,
  bank: Bank,
  papers: readonly Pick<IssuedPaper, "position">[],
): Promise<Map<bigint, StoredResponse>> {
  return new Map([...(await loadLatestResponses(db, bank, papers))].filter(([, latest]) => unlessWithdrawn(latest)));
}

/** Inserts responses, or replaces the shares and marks of those that exist. */
export async function writeResponses(tx: Db, bank: Bank, responses: readonly StoredResponse[]): Promise<void> {
  if (responses.length === 0) return;
  const rows = responses.map((response) => ({ ...response, position: String(response.position) }));
  await tx.$executeRaw`
    INSERT INTO responses (bank_id, position, number, received_at, received_by, answers, shares, marks)
    SELECT ${bank.id}, given.* FROM jsonb_to_recordset(${JSON.stringify(rows)}::jsonb)
      AS given(position bigint, number int, "receivedAt" timestamp, "receivedBy" text, answers jsonb, shares jsonb, marks jsonb)
    ON CONFLICT (bank_id, position, number) DO UPDATE SET shares = excluded.shares, marks = excluded.marks`;
}
