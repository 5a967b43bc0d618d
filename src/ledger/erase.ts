import { z } from "zod";
import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { inTransaction } from "../db/transaction.js";
import { QuizmintError } from "../errors.js";
import { phrase, setOption } from "../messages.js";
import {
  candidateEmailSchema,
  candidateIdSchema,
  isPlainName,
  quoteCandidates,
  toCandidateFields,
  type Candidate,
} from "../requests/candidate.js";
import { labelSchema } from "../validation.js";
import { formatNumber, quote } from "../wording.js";
import { findPeople } from "./candidates.js";
import { redactReply } from "./redact-reply.js";

export const erasureSchema = z
  .strictObject({
    candidate: labelSchema.optional().describe("The candidate's name, exactly as it is written in the ledger."),
    candidateId: candidateIdSchema.optional().describe("The candidate's id."),
    candidateEmail: candidateEmailSchema.optional().describe("The candidate's email."),
    namesakes: z
      .enum(["all", "name-only"])
      .optional()
      .describe(
        'What to erase if several candidates match. "all" erases all of them, and "name-only" erases only the ' +
          "papers that have neither an id nor an email. If you leave this out, the request is refused.",
      ),
  })
  .refine(({ candidate, candidateId, candidateEmail }) => (candidate ?? candidateId ?? candidateEmail) !== undefined, {
    path: ["candidate"],
    error: "is required, unless you give the candidate's id or email",
  });

export const erasureReplySchema = z.object({
  questionnaires: z.int(),
  responses: z.int(),
  notes: z.array(z.string()).optional().describe("A warning, if papers remain that may also be this candidate's."),
});

type Erasure = z.output<typeof erasureSchema>;

// It has no name in it, because the reply may be stored.
const REMAINING_PAPERS_NOTE =
  "The ledger has other papers with the same name, and nothing says whose they are. They were not erased. If they " +
  "are this candidate's, erase them too.";

/** Returns every form in which the bank holds the candidate. Throws if the request fits nobody, or several people. */
async function identifyCandidate(tx: Db, bank: Bank, erasure: Erasure): Promise<Candidate[]> {
  const { candidate: name, candidateId: id, candidateEmail: email, namesakes } = erasure;
  const found = await findPeople(tx, bank, { id, name, email });
  const people = namesakes === "name-only" ? found.filter(([form]) => isPlainName(form!)) : found;
  const wanted = Object.entries({ name, id, email })
    .flatMap(([field, value]) => (value === undefined ? [] : `the ${field} ${quote(value)}`))
    .join(" and ");
  if (people.length === 0)
    throw new QuizmintError("not-found", `The bank ${quote(bank.slug)} has no candidate with ${wanted}.`);
  if (people.length === 1 || namesakes === "all") return people.flat();
  const candidates = people.map(([form]) => form!);
  const forPlainName = candidates.some(isPlainName)
    ? setOption("namesakes", { value: "name-only", goal: "To erase only the papers that have just the name" })
    : "";
  throw new QuizmintError(
    "ambiguous-candidate",
    phrase`Nothing was erased, because ${formatNumber(people.length)} candidates have ${wanted}: ${quoteCandidates(candidates)}. Give the id or the email of the one to erase.${forPlainName}${setOption("namesakes", { value: "all", goal: "To erase all of them" })}`,
    { candidates: candidates.slice(0, 100) },
  );
}

/** The stored replies are edited, not deleted. Without its idempotency key, a repeated request would run again. */
async function redactStoredReplies(tx: Db, bankId: number, codes: string[], forms: readonly Candidate[]) {
  const details = forms.flatMap(({ id, name, email }) => [name, id ?? [], email ?? []].flat());
  const texts = [...codes, ...forms.map(({ name }) => JSON.stringify(quote(name)).slice(1, -1))];
  // A reply that is not a JSON object is encrypted, and holds no candidate.
  const stored = await tx.$queryRaw<{ caller: string; key: string; answer: string }[]>`
    SELECT caller, key, answer FROM idempotency_keys
    WHERE bank_id = ${bankId} AND starts_with(answer, '{')
      AND EXISTS (SELECT FROM unnest(${texts}::text[]) AS text WHERE strpos(answer, text) > 0) FOR UPDATE`;
  for (const { answer, ...id } of stored)
    await tx.idempotencyKey.updateMany({
      where: { bankId, ...id },
      data: { answer: redactReply(answer, codes, details) },
    });
}

/** Whether the bank still has a namesake whom no id or email tells apart from the erased candidate. */
async function hasUnclearNamesake(tx: Db, bank: Bank, erased: readonly Candidate[]): Promise<boolean> {
  if (erased.every(isPlainName)) return false;
  const lacks = (field: "id" | "email") => erased.every((form) => form[field] === undefined);
  const remaining = await tx.questionnaire.findFirst({
    where: {
      bankId: bank.id,
      candidate: { in: erased.map(({ name }) => name) },
      ...(!lacks("id") && { candidateId: null }),
      ...(!lacks("email") && { candidateEmail: null }),
    },
    select: { position: true },
  });
  return remaining !== null;
}

/** Removes a candidate's name, id, email and answers from everything that the bank stores. Their sets stay issued. */
export function eraseCandidate(db: Db, bank: Bank, erasure: Erasure): Promise<z.output<typeof erasureReplySchema>> {
  const bankId = bank.id;
  return inTransaction(db, async (tx) => {
    const forms = await identifyCandidate(tx, bank, erasure);
    const theirs = {
      bankId,
      OR: forms.map(toCandidateFields).map((fields) => ({ ...fields, candidate: fields.candidate! })),
    };
    // The reason for voiding is free text that may name the candidate, so it is removed too.
    const papers = await tx.questionnaire.updateManyAndReturn({
      where: theirs,
      data: { ...toCandidateFields(null), voidReason: null },
      select: { position: true, code: true },
    });
    const where = { bankId, position: { in: papers.map(({ position }) => position) } };
    const responses = await tx.response.deleteMany({ where });
    await tx.markHistory.deleteMany({ where });
    const students = await tx.student.findMany({ where: theirs, select: { sub: true } });
    await tx.student.deleteMany({ where: theirs });
    await tx.$executeRaw`DELETE FROM scratch WHERE value ->> 'bankId' = ${String(bankId)} AND value ->> 'sub' = ANY(${students.map(({ sub }) => sub)}::text[])`;
    // All of the bank's uploaded lists go, because a file can hold the name in any encoding, or compressed.
    await tx.$executeRaw`DELETE FROM scratch WHERE kind = 'upload' AND value ->> 'classListOfBank' = ${String(bankId)}`;
    const codes = papers.map(({ code }) => code);
    await redactStoredReplies(tx, bankId, codes, forms);
    return {
      questionnaires: papers.length,
      responses: responses.count,
      ...((await hasUnclearNamesake(tx, bank, forms)) && { notes: [REMAINING_PAPERS_NOTE] }),
    };
  });
}
