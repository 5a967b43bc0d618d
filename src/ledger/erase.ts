import { z } from "zod";
import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { inTransaction } from "../db/transaction.js";
import { QuizmintError } from "../errors.js";
import { labelSchema } from "../validation.js";
import { quote } from "../wording.js";

export const erasureSchema = z.strictObject({
  candidate: labelSchema.describe("The candidate's name, exactly as it is written in the ledger."),
});

/**
 * Takes a stored API reply, and blanks the name, the answers and the void reason wherever it describes this candidate.
 */
function redactCandidate(json: string, candidate: string): string {
  const blankPersonalField = (key: string, value: unknown) =>
    ["candidate", "answer", "comment", "voidReason"].includes(key) ? null : value;
  const isAboutCandidate = (value: unknown) => (value as { candidate?: unknown } | null)?.candidate === candidate;
  return JSON.stringify(
    JSON.parse(json, (_key, value: unknown): unknown =>
      isAboutCandidate(value) ? JSON.parse(JSON.stringify(value), blankPersonalField) : value,
    ),
  );
}

/** Removes a candidate's name and answers from everything that the bank stores. The candidate's sets stay issued. */
export async function eraseCandidate(
  db: Db,
  { id: bankId, slug }: Bank,
  { candidate }: z.output<typeof erasureSchema>,
): Promise<{ questionnaires: number; responses: number }> {
  return inTransaction(db, async (tx) => {
    // The reason for voiding is free text that may name the candidate, so it is removed too.
    const papers = await tx.questionnaire.updateManyAndReturn({
      where: { bankId, candidate },
      data: { candidate: null, voidReason: null },
      select: { position: true },
    });
    const where = { bankId, position: { in: papers.map(({ position }) => position) } };
    const responses = await tx.response.deleteMany({ where });
    await tx.markHistory.deleteMany({ where });
    const students = await tx.$queryRaw<
      { sub: string }[]
    >`DELETE FROM students WHERE bank_id = ${bankId} AND candidate = ${candidate} RETURNING sub`;
    if (papers.length + students.length === 0)
      throw new QuizmintError("not-found", `The bank ${quote(slug)} has no candidate ${quote(candidate)}.`);
    await tx.$executeRaw`DELETE FROM scratch WHERE value ->> 'bankId' = ${String(bankId)} AND value ->> 'sub' = ANY(${students.map(({ sub }) => sub)}::text[])`;

    // The stored replies are edited, not deleted. Without its idempotency key, a repeated request would run again.
    const stored = await tx.$queryRaw<{ caller: string; key: string; answer: string }[]>`
      SELECT caller, key, answer FROM idempotency_keys
      WHERE bank_id = ${bankId} AND strpos(answer, ${`"candidate":${JSON.stringify(candidate)}`}) > 0 FOR UPDATE`;
    for (const { answer, ...id } of stored)
      await tx.idempotencyKey.updateMany({
        where: { bankId, ...id },
        data: { answer: redactCandidate(answer, candidate) },
      });
    return { questionnaires: papers.length, responses: responses.count };
  });
}
