// Who a paper is for. A request gives a candidate as a plain name, or as an object that may add an id and an email.
import { z } from "zod";
import { labelSchema } from "../validation.js";
import { formatNumber, quote } from "../wording.js";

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

/** The inverse of `toCandidateFields`, for a paper that has a candidate. */
export function fromCandidateFields({ candidate, candidateId, candidateEmail }: CandidateFields): Candidate {
  return { id: candidateId ?? undefined, name: candidate!, email: candidateEmail ?? undefined };
}

/** Joins the three flags or form fields that give a candidate. The result still has to be validated. */
export function joinCandidateFields<Fields extends Partial<Record<keyof CandidateFields, string>>>({
  candidate: name,
  candidateId: id,
  candidateEmail: email,
  ...others
}: Fields) {
  return { ...others, candidate: (id ?? email) === undefined ? name : { id, name: name ?? "", email } };
}

/** The last columns of an exported table. They stand last, so that the other columns keep their places. */
export const IDENTITY_COLUMNS = ["candidateId", "candidateEmail"] as const;

export const identityCells = (paper: CandidateFields) => IDENTITY_COLUMNS.map((column) => paper[column] ?? "");

export const isPlainName = ({ id, email }: Candidate) => id === undefined && email === undefined;

/** The form in which emails are compared. It equals PostgreSQL's `lower()` under the collation "C". */
export const foldEmail = (email: string) => email.replace(/[A-Z]/g, (letter) => letter.toLowerCase());

/** Equal for two entries that are the same person: it is the id if there is one, else the email, else the name. */
export function identityOf({ id, name, email }: Candidate): string {
  return id !== undefined ? `id ${id}` : email !== undefined ? `email ${foldEmail(email)}` : `name ${name}`;
}

/** Returns an `identityOf` that also knows that an email belongs to an id, if only one of these ids has that email. */
export function createPersonFinder(candidates: readonly Candidate[]): (candidate: Candidate) => string {
  const owners = new Map<string, string | null>();
  for (const candidate of candidates) {
    if (candidate.id === undefined || candidate.email === undefined) continue;
    const [byEmail, byId] = [identityOf({ ...candidate, id: undefined }), identityOf(candidate)];
    owners.set(byEmail, owners.has(byEmail) && owners.get(byEmail) !== byId ? null : byId);
  }
  return (candidate) => owners.get(identityOf(candidate)) ?? identityOf(candidate);
}

const RIGHT_TO_LEFT = /[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}]/u;

/** The name with what tells namesakes apart, such as "Ada (007)". It is null for a paper without a candidate. */
export function labelCandidate({ candidate, candidateId, candidateEmail }: CandidateFields): string | null {
  const detail = candidateId ?? candidateEmail;
  if (candidate === null || !detail) return candidate;
  // After a right-to-left name, the id 2024-001 would be shown as 001-2024, unless it is marked as left-to-right.
  return `${candidate} (${RIGHT_TO_LEFT.test(candidate) ? `\u2066${detail}\u2069` : detail})`;
}

/** Names candidates in a message, as in `"Ada" (id "007") and 2 more`. An erasure finds each part by its quotes. */
export function quoteCandidates(candidates: readonly Candidate[], maxShown = 5): string {
  const shown = candidates.slice(0, maxShown).map(({ id, name, email }) => {
    const detail = id !== undefined ? `id ${quote(id)}` : email !== undefined ? `email ${quote(email)}` : "no id";
    return `${quote(name)} (${detail})`;
  });
  const more = candidates.length - shown.length;
  return shown.join(", ") + (more > 0 ? ` and ${formatNumber(more)} more` : "");
}

/** Finds the entries that an id or an email shows to be the person of an earlier entry. Plain names may repeat. */
export function findRepeatedCandidates(
  entries: readonly (string | Candidate)[],
): { position: number; field: "id" | "email"; message: string }[] {
  const candidates = entries.map(toCandidate);
  const personOf = createPersonFinder(candidates);
  const firstPositions = new Map<string, number>();
  return candidates.flatMap((candidate, position) => {
    if (isPlainName(candidate)) return [];
    const first = firstPositions.get(personOf(candidate));
    if (first === undefined) {
      firstPositions.set(personOf(candidate), position);
      return [];
    }
    const field = candidate.id === undefined || candidates[first]!.id === undefined ? "email" : "id";
    const message =
      `is listed twice: ${quote(candidates[first]!.name)} (number ${first + 1} in the list) and ` +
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
