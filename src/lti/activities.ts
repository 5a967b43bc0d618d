import { findBankById, getBank, type Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import type { Activity, Student } from "../db/generated/client.js";
import { QuizmintError } from "../errors.js";
import { getExam } from "../exams/exams.js";
import { CLAIM } from "./claims.js";
import { choiceSchema } from "./deep-linking.js";
import type { Launch } from "./launch.js";
import { getPlatform, requireBankAccess, type Platform } from "./platforms.js";

export type { Student };

/** An LMS activity, together with its platform and its bank. */
export interface ActivityContext {
  platform: Platform;
  bank: Bank;
  activity: Activity;
}

export const activityKey = ({ activity }: ActivityContext) => ({ bankId: activity.bankId, activityId: activity.id });

/** Creates or updates the activity that a launch describes. */
export async function enterActivity(db: Db, platform: Platform, launch: Launch): Promise<ActivityContext> {
  const selection = choiceSchema.safeParse(launch[CLAIM.custom]).data;
  if (!selection)
    throw new QuizmintError(
      "not-found",
      "No exam has been chosen for this activity. The teacher must edit the activity in the course, and select " +
        "an exam as its content.",
    );
  requireBankAccess(platform, selection.bank);
  const bank = await getBank(db, selection.bank);
  await getExam(db, bank, selection.exam);

  const link = launch[CLAIM.resourceLink]!;
  const where = { platformId: platform.id, resource: JSON.stringify([launch[CLAIM.deployment], link.id]) };
  const id = { ...where, bankId: bank.id, exam: selection.exam };
  const fields = {
    attempts: selection.attempts,
    title: link.title,
    lineItem: launch[CLAIM.grades]?.lineitem ?? undefined,
    rosterUrl: launch[CLAIM.roster]?.context_memberships_url,
  };
  const activity = await db.activity.upsert({
    where: { bankId_platformId_resource_exam: id },
    create: { ...id, ...fields },
    update: fields,
  });
  // If the instructor has chosen another exam for this link, the earlier exam must stop sending grades to the same
  // gradebook column.
  await db.activity.updateMany({
    where: { ...where, lineItem: { not: null }, id: { not: activity.id } },
    data: { lineItem: null },
  });
  return { platform, bank, activity };
}

/** Loads an activity with its platform and bank. Throws if the platform is no longer allowed to use the bank. */
export async function getActivityContext(
  db: Db,
  { bankId, activityId }: { bankId: number; activityId: number },
): Promise<ActivityContext> {
  const activity = await db.activity.findUniqueOrThrow({ where: { bankId_id: { bankId, id: activityId } } });
  const [platform, bank] = [await getPlatform(db, activity.platformId), (await findBankById(db, bankId))!];
  requireBankAccess(platform, bank.slug);
  return { platform, bank, activity };
}

export async function recordActivityError(
  db: Db,
  { activity: { bankId, id } }: ActivityContext,
  fault: string | null,
): Promise<void> {
  await db.activity.updateMany({ where: { bankId, id }, data: { fault } });
}

export async function listStudents(db: Db, context: ActivityContext, sub?: string): Promise<Student[]> {
  return db.student.findMany({ where: { ...activityKey(context), sub }, orderBy: [{ name: "asc" }, { sub: "asc" }] });
}
