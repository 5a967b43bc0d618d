import { z } from "zod";
import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { inTransaction } from "../db/transaction.js";
import { QuizmintError } from "../errors.js";
import { labelSchema } from "../validation.js";
import { quote } from "../wording.js";

export const erasureSchema = z.strictObject({ candidate: labelSchema.describe("As the ledger has it.") });

/** An answer of the API, without what it says of a candidate. */
function withoutCandidate(json: string, candidate: string): string {
  const blanked = (key: string, value: unknown) => (["candidate", "answer", "voidReason"].includes(key) ? null : value);
  const isTheirs = (value: unknown) => (value as { candidate?: unknown } | null)?.candidate === candidate;
  return JSON.stringify(
    JSON.parse(json, (_key, value: unknown): unknown =>
      isTheirs(value) ? JSON.parse(JSON.stringify(value), blanked) : value,
    ),
  );
}

/** Removes a candidate's name and answers from wherever the bank has them. Their sets stay issued. */
export async function eraseCandidate(
  db: Db,
  { id: bankId, slug }: Bank,
  { candidate }: z.output<typeof erasureSchema>,
): Promise<{ questionnaires: number; responses: number }> {
  return inTransaction(db, async (tx) => {
    // A reason for voiding is free text, and may well name them.
    const papers = await tx.questionnaire.updateManyAndReturn({
      where: { bankId, candidate },
      data: { candidate: null, voidReason: null },
      select: { position: true },
    });
    const responses = await tx.response.deleteMany({
      where: { bankId, position: { in: papers.map(({ position }) => position) } },
    });
    const students = await tx.$queryRaw<
      { sub: string }[]
    >`DELETE FROM students WHERE bank_id = ${bankId} AND candidate = ${candidate} RETURNING sub`;
    if (papers.length + students.length === 0)
      throw new QuizmintError("not-found", `The bank ${quote(slug)} has no candidate ${quote(candidate)}.`);
    await tx.$executeRaw`DELETE FROM scratch WHERE value ->> 'bankId' = ${String(bankId)} AND value ->> 'sub' = ANY(${students.map(({ sub }) => sub)}::text[])`;

    // The keys stay, or a repeated request would be carried out again.
    const stored = await tx.$queryRaw<{ caller: string; key: string; answer: string }[]>`
      SELECT caller, key, answer FROM idempotency_keys
      WHERE bank_id = ${bankId} AND strpos(answer, ${`"candidate":${JSON.stringify(candidate)}`}) > 0 FOR UPDATE`;
    for (const { answer, ...id } of stored)
      await tx.idempotencyKey.updateMany({
        where: { bankId, ...id },
        data: { answer: withoutCandidate(answer, candidate) },
      });
    return { questionnaires: papers.length, responses: responses.count };
  });
}
