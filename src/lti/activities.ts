import { findBankById, getBank, type Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import type { Activity, Student } from "../db/generated/client.js";
import { QuizmintError } from "../errors.js";
import { getExam } from "../exams/exams.js";
import { hashToken } from "../tokens.js";
import { CLAIM } from "./claims.js";
import { choiceSchema } from "./deep-linking.js";
import type { Launch } from "./launch.js";
import { getPlatform, requireBankOf, type Platform } from "./platforms.js";
import type { Person } from "./services.js";

export type { Student };

/** An activity, with what it belongs to. */
export interface ActivityContext {
  platform: Platform;
  bank: Bank;
  activity: Activity;
}

export const keyOf = ({ activity }: ActivityContext) => ({ bankId: activity.bankId, activityId: activity.id });

/** Records what a launch says of its activity. */
export async function enterActivity(db: Db, platform: Platform, launch: Launch): Promise<ActivityContext> {
  const choice = choiceSchema.safeParse(launch[CLAIM.custom]).data;
  if (!choice)
    throw new QuizmintError(
      "not-found",
      "No exam has been chosen for this activity. Edit it in the course, and select its content.",
    );
  requireBankOf(platform, choice.bank);
  const bank = await getBank(db, choice.bank);
  await getExam(db, bank, choice.exam);

  const link = launch[CLAIM.resourceLink]!;
  const where = { platformId: platform.id, resource: JSON.stringify([launch[CLAIM.deployment], link.id]) };
  const id = { ...where, bankId: bank.id, exam: choice.exam };
  const facts = {
    attempts: choice.attempts,
    title: link.title,
    lineItem: launch[CLAIM.grades]?.lineitem ?? undefined,
    rosterUrl: launch[CLAIM.roster]?.context_memberships_url,
  };
  const activity = await db.activity.upsert({
    where: { bankId_platformId_resource_exam: id },
    create: { ...id, ...facts },
    update: facts,
  });
  // Once the instructor has picked another exam, the earlier one must not write to the same column.
  await db.activity.updateMany({
    where: { ...where, lineItem: { not: null }, id: { not: activity.id } },
    data: { lineItem: null },
  });
  return { platform, bank, activity };
}

/** Refuses once the platform may no longer use the bank. */
export async function getActivityContext(
  db: Db,
  { bankId, activityId }: { bankId: number; activityId: number },
): Promise<ActivityContext> {
  const activity = await db.activity.findUniqueOrThrow({ where: { bankId_id: { bankId, id: activityId } } });
  const [platform, bank] = [await getPlatform(db, activity.platformId), (await findBankById(db, bankId))!];
  requireBankOf(platform, bank.slug);
  return { platform, bank, activity };
}

export async function recordActivityError(
  db: Db,
  { activity: { bankId, id } }: ActivityContext,
  fault: string | null,
): Promise<void> {
  await db.activity.updateMany({ where: { bankId, id }, data: { fault } });
}

/** A student keeps one name in the ledger, which no namesake shares, so that an exam's rule for retakes can know them. */
export async function enrol(db: Db, place: ActivityContext, people: readonly Person[]): Promise<Student[]> {
  const { platform, bank } = place;
  const sub = { in: people.map((person) => person.sub) };
  const activities = await db.activity.findMany({
    where: { bankId: bank.id, platformId: platform.id },
    select: { id: true },
  });
  const known = await db.student.findMany({
    where: { bankId: bank.id, sub, activityId: { in: activities.map(({ id }) => id) } },
  });
  const candidates = new Map(known.map((student) => [student.sub, student.candidate]));
  const data = people.map((person) => ({
    ...keyOf(place),
    ...person,
    candidate:
      candidates.get(person.sub) ?? `${person.name} (${hashToken(`${platform.issuer} ${person.sub}`).slice(0, 10)})`,
  }));
  await db.student.createMany({ data, skipDuplicates: true });
  return db.student.findMany({ where: { ...keyOf(place), sub } });
}

export async function listStudents(db: Db, place: ActivityContext, sub?: string): Promise<Student[]> {
  return db.student.findMany({ where: { ...keyOf(place), sub }, orderBy: [{ name: "asc" }, { sub: "asc" }] });
}
