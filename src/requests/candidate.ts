// Who a paper is for. A request gives a candidate as a plain name, or as an object that may add an id and an email.
import { z } from "zod";
import { labelSchema } from "../validation.js";
import { quote } from "../wording.js";

export const candidateIdSchema = labelSchema;

/** Accepts more than a mail server would, because the address only identifies a person. Nothing is sent to it. */
export const candidateEmailSchema = labelSchema.regex(
  /^[^\s@]+@[^\s@]+$/,
  "must be an email address, such as name@example.edu",
);

export const candidateSchema = z
  .strictObject({
    id: candidateIdSchema
      .optional()
      .describe("The candidate's id, such as a student number. It is text, so 007 and 7 are different ids."),
    name: labelSchema,
    email: candidateEmailSchema.optional(),
  })
  .meta({ id: "Candidate" });

export type Candidate = z.output<typeof candidateSchema>;

export const nameOrCandidateSchema = z.union([labelSchema, candidateSchema], {
  error: 'must be a name, or an object such as {"id": "007", "name": "Ada"} that has a name and whose values are text',
});

export const toCandidate = (given: string | Candidate): Candidate =>
  typeof given === "string" ? { name: given } : given;

/** A candidate as a questionnaire holds them. `candidate` is the name. */
export interface CandidateFields {
  candidate: string | null;
  candidateId: string | null;
  candidateEmail: string | null;
}

export function toCandidateFields(given: string | Candidate | null | undefined): CandidateFields {
  if (typeof given === "string") return { candidate: given, candidateId: null, candidateEmail: null };
  return { candidate: given?.name ?? null, candidateId: given?.id ?? null, candidateEmail: given?.email ?? null };
}

/** The form in which emails are compared. It equals PostgreSQL's `lower()` under the collation "C". */
export const foldEmail = (email: string) => email.replace(/[A-Z]/g, (letter) => letter.toLowerCase());

/** Equal for two entries that are the same person: it is the id if there is one, else the email, else the name. */
export function identityOf({ id, name, email }: Candidate): string {
  return id !== undefined ? `id ${id}` : email !== undefined ? `email ${foldEmail(email)}` : `name ${name}`;
}

/** The name with what tells namesakes apart, such as "Ada (007)". It is null for a paper without a candidate. */
export function labelCandidate({ candidate, candidateId, candidateEmail }: CandidateFields): string | null {
  const detail = candidateId ?? candidateEmail;
  return candidate !== null && detail ? `${candidate} (${detail})` : candidate;
}

/** Finds the entries whose id, or whose email if they have no id, is that of an earlier entry. Names may repeat. */
export function findRepeatedCandidates(
  candidates: readonly (string | Candidate)[],
): { position: number; field: "id" | "email"; message: string }[] {
  const firstEntries = new Map<string, { name: string; position: number }>();
  return candidates.flatMap((candidate, position) => {
    if (typeof candidate === "string" || (candidate.id ?? candidate.email) === undefined) return [];
    const first = firstEntries.get(identityOf(candidate));
    if (!first) {
      firstEntries.set(identityOf(candidate), { name: candidate.name, position });
      return [];
    }
    const field = candidate.id === undefined ? "email" : "id";
    const message =
      `is listed twice: ${quote(first.name)} (number ${first.position + 1} in the list) and ` +
      `${quote(candidate.name)} (number ${position + 1}) both have the ${field} ${quote(candidate[field]!)}`;
    return [{ position, field, message }];
  });
}

/** A list of up to `max` candidates, in which no id is repeated. */
export function candidateListSchema(max: number) {
  return z
    .array(nameOrCandidateSchema)
    .min(1)
    .max(max)
    .superRefine((candidates, context) => {
      for (const { position, field, message } of findRepeatedCandidates(candidates))
        context.addIssue({ code: "custom", path: [position, field], message });
    });
}
