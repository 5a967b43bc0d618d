// Makes the users of an LMS into students of an activity, and decides who they are in the ledger.
import type { Db } from "../db/client.js";
import { inTransaction } from "../db/transaction.js";
import { candidateIdSchema } from "../requests/candidate.js";
import { hashToken } from "../tokens.js";
import { activityKey, type ActivityContext, type Student } from "./activities.js";
import type { Person } from "./services.js";

/** The ids that a person could have, best first. The last one is theirs alone. */
function listPossibleIds({ platform }: ActivityContext, { sub, sourcedId }: Person): string[] {
  // Moodle numbers its users from 1, so such a user id could be another person's student number.
  const isUsable = /\D/.test(sub) && candidateIdSchema.safeParse(sub).data === sub;
  return [sourcedId ?? [], isUsable ? sub : [], `lti-${hashToken(`${platform.issuer} ${sub}`).slice(0, 16)}`].flat();
}

/** Returns the people's rows in any of the platform's activities on this bank. */
async function findKnownStudents(db: Db, { bank, platform }: ActivityContext, subs: string[]): Promise<Student[]> {
  const activities = await db.activity.findMany({
    where: { bankId: bank.id, platformId: platform.id },
    select: { id: true },
  });
  return db.student.findMany({
    where: { bankId: bank.id, sub: { in: subs }, activityId: { in: activities.map(({ id }) => id) } },
  });
}

/** Gives the ids to students who were enrolled without one. Their names end in a hash, so they identify their papers. */
async function addIds(
  tx: Db,
  bankId: number,
  students: Pick<Student, "candidate" | "candidateId" | "candidateEmail">[],
) {
  for (const { candidate, ...data } of students) {
    const where = { bankId, candidate, candidateId: null };
    await tx.student.updateMany({ where, data });
    await tx.questionnaire.updateMany({ where, data });
  }
}

/**
 * Adds people to an activity as students. A student keeps their first name, id and email in the bank, so that the rules
 * for retakes recognise them. No two students get the same id, even if the LMS gives them the same student number.
 */
export async function enrol(db: Db, context: ActivityContext, people: readonly Person[]): Promise<Student[]> {
  const bankId = context.bank.id;
  const subs = people.map(({ sub }) => sub);
  const readEnrolled = () => db.student.findMany({ where: { ...activityKey(context), sub: { in: subs } } });
  const enrolled = await readEnrolled();
  if (enrolled.length === people.length && enrolled.every(({ candidateId }) => candidateId !== null)) return enrolled;

  await inTransaction(db, async (tx) => {
    // No activity has the id 0, so this lock stands for the bank's students.
    await tx.$executeRaw`SELECT pg_advisory_xact_lock(${bankId}::int, 0)`;
    const known = new Map((await findKnownStudents(tx, context, subs)).map((student) => [student.sub, student]));
    const possibleIds = people.map((person) => listPossibleIds(context, person));
    const holders = await tx.$queryRaw<{ id: string }[]>`
      SELECT candidate_id AS id FROM students WHERE bank_id = ${bankId} AND candidate_id = ANY(${possibleIds.flat()}::text[])`;
    const taken = new Set(holders.map(({ id }) => id));
    const candidates = people.map(({ sub, name, email }, i) => {
      const { candidate = name, candidateId: knownId, candidateEmail } = known.get(sub) ?? {};
      if (knownId) return { candidate, candidateId: knownId, candidateEmail: candidateEmail ?? null };
      const candidateId = possibleIds[i]!.find((id) => !taken.has(id)) ?? possibleIds[i]!.at(-1)!;
      taken.add(candidateId);
      return { candidate, candidateId, candidateEmail: email ?? null };
    });
    const withoutId = candidates.filter((_, i) => known.get(subs[i]!)?.candidateId === null);
    await addIds(tx, bankId, withoutId);
    const data = people.map(({ sub, name }, i) => ({ ...activityKey(context), sub, name, ...candidates[i]! }));
    await tx.student.createMany({ data, skipDuplicates: true });
  });
  return readEnrolled();
}
