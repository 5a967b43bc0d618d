// Finds candidates in the ledger. They have no table of their own: each paper holds a name, an id and an email.
import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { Prisma } from "../db/generated/client.js";
import { toLikePatterns } from "../db/parameters.js";
import {
  createPersonFinder,
  foldEmail,
  fromCandidateFields,
  type Candidate,
  type CandidateFields,
} from "../requests/candidate.js";

export const CANDIDATE_COLUMNS = Prisma.sql`candidate, candidate_id AS "candidateId", candidate_email AS "candidateEmail"`;

/** The condition that a row shares a name, an id or an email with one of these candidates. */
export function sharesAnyField(candidates: readonly Partial<Candidate>[]): Prisma.Sql {
  const columns: [Prisma.Sql, string[]][] = [
    [Prisma.sql`candidate`, candidates.flatMap(({ name }) => name ?? [])],
    [Prisma.sql`candidate_id`, candidates.flatMap(({ id }) => id ?? [])],
    [
      Prisma.sql`candidate_email IS NOT NULL AND lower(candidate_email)`,
      candidates.flatMap(({ email }) => (email === undefined ? [] : foldEmail(email))),
    ],
  ];
  const conditions = columns.flatMap(([column, values]) =>
    values.length === 0 ? [] : Prisma.sql`${column} = ANY(${values}::text[])`,
  );
  return conditions.length === 0 ? Prisma.sql`false` : Prisma.sql`(${Prisma.join(conditions, " OR ")})`;
}

/** Finds up to `limit` candidates whose name, id or email contain all the typed words, ignoring case and accents. */
export function findCandidates(db: Db, bank: Bank, search: string, limit: number): Promise<CandidateFields[]> {
  const patterns = toLikePatterns(search.normalize("NFD").replace(/[\u0300-\u036f]/g, ""));
  return db.$queryRaw`
    SELECT DISTINCT ON (candidate, coalesce(candidate_id, lower(candidate_email))) ${CANDIDATE_COLUMNS} FROM questionnaires
    WHERE bank_id = ${bank.id} AND candidate IS NOT NULL
      AND regexp_replace(normalize(concat_ws(' ', candidate, candidate_id, candidate_email), NFD), ${"[\u0300-\u036f]"}, '', 'g')
        COLLATE "default" ILIKE ALL (${patterns}::text[])
    ORDER BY candidate, coalesce(candidate_id, lower(candidate_email)) LIMIT ${limit}`;
}

/**
 * Finds the people who have all the given fields, among the papers and the students of an LMS. Each person is a list of
 * the forms in which the bank holds them, such as with and without their email. A form with an id comes first.
 */
export async function findPeople(db: Db, bank: Bank, wanted: Partial<Candidate>): Promise<Candidate[][]> {
  async function readForms(candidates: readonly Partial<Candidate>[]): Promise<Candidate[]> {
    const where = Prisma.sql`bank_id = ${bank.id} AND ${sharesAnyField(candidates)}`;
    const rows = await db.$queryRaw<CandidateFields[]>`
      SELECT ${CANDIDATE_COLUMNS} FROM questionnaires WHERE ${where}
      UNION SELECT ${CANDIDATE_COLUMNS} FROM students WHERE ${where} ORDER BY 2, 3, 1`;
    return rows.map(fromCandidateFields);
  }
  // An id leads to emails, and an email leads to ids, so the search is repeated until it finds nothing new.
  let forms: Candidate[] = [];
  for (let count = -1; forms.length > count;) {
    count = forms.length;
    forms = await readForms([wanted, ...forms.map(({ id, email }) => ({ id, email }))]);
  }
  const personOf = createPersonFinder(forms);
  const people = new Map<string, Candidate[]>();
  for (const form of forms) if (!people.get(personOf(form))?.push(form)) people.set(personOf(form), [form]);
  const spell = (form: Partial<Candidate>) => ({ ...form, email: form.email && foldEmail(form.email) });
  const fields = (["id", "name", "email"] as const).filter((field) => wanted[field] !== undefined);
  return [...people.values()].filter((person) =>
    fields.every((field) => person.some((form) => spell(form)[field] === spell(wanted)[field])),
  );
}
