import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { Prisma } from "../db/generated/client.js";

/** The questionnaires that one request issued. */
export interface IssuedBatch {
  /** The code of the batch's last questionnaire. */
  code: string;
  count: number;
  size: number;
  exam: string | null;
  issuedAt: Date;
  issuedBy: string;
}

/**
 * Lists the latest batches, newest first. Each batch costs one index lookup, because its last row records the position
 * where the batch starts, and the previous batch ends before that position.
 */
export async function listBatches(db: Db, bank: Bank, exam: string | undefined, limit: number): Promise<IssuedBatch[]> {
  const ofExam = exam === undefined ? Prisma.empty : Prisma.sql`AND q.exam = ${exam}`;
  return db.$queryRaw`
    WITH RECURSIVE last AS (
      (SELECT * FROM questionnaires q WHERE q.bank_id = ${bank.id} ${ofExam} ORDER BY q.position DESC LIMIT 1)
      UNION ALL
      SELECT earlier.* FROM last, LATERAL (
        SELECT * FROM questionnaires q WHERE q.bank_id = ${bank.id} ${ofExam} AND q.position < last.batch
        ORDER BY q.position DESC LIMIT 1) earlier
    )
    SELECT code, (position - batch + 1)::int AS count, cardinality(slots) AS size, exam, issued_at AS "issuedAt", issued_by AS "issuedBy"
    FROM last LIMIT ${limit}`;
}
