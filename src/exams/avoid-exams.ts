// An exam can leave out the questions that other exams have used.
import type { Blueprint } from "../assembly/blueprint.js";
import { examsAvoidedFor } from "../assembly/exam-rules.js";
import type { Bank } from "../banks/banks.js";
import { requireExamSlug } from "../banks/exam-slugs.js";
import { loadSnapshot, withCatalog, type Snapshot } from "../banks/snapshot.js";
import type { Db } from "../db/client.js";
import { QuizmintError } from "../errors.js";
import { phrase } from "../messages.js";

export async function checkAvoidedExams(
  db: Db,
  bank: Bank,
  slug: string,
  { avoidExams = [] }: Blueprint,
): Promise<void> {
  if (avoidExams.includes(slug))
    throw new QuizmintError(
      "invalid-request",
      phrase`An exam cannot avoid itself. To keep its own papers apart, use ${{ field: "maxOverlap" }} or ${{ field: "retakes" }}.`,
    );
  for (const other of avoidExams) await requireExamSlug(db, bank, other);
}

/** The slots on those exams' papers after a position of the ledger. Void papers count, because they may have been seen. */
export async function loadSlotsOfExams(db: Db, bank: Bank, exams: string[], after = 0n): Promise<Set<number>> {
  const [{ slots }] = await db.$queryRaw<[{ slots: number[] | null }]>`
    SELECT array_agg(slot) AS slots FROM (
      SELECT DISTINCT unnest(slots) AS slot FROM questionnaires
      WHERE bank_id = ${bank.id} AND position > ${after} AND exam = ANY(${exams}::text[])) used`;
  return new Set(slots);
}

/** The bank as an exam draws from it. The questions that it avoids for everyone are out of use, like retired ones. */
export async function loadExamSnapshot(db: Db, bank: Bank, blueprint: Blueprint): Promise<Snapshot> {
  const snapshot = await loadSnapshot(db, bank);
  const exams = examsAvoidedFor("everyone", blueprint);
  if (exams.length === 0) return snapshot;
  const used = await loadSlotsOfExams(db, bank, exams);
  const ids = new Set(snapshot.catalog.filter(({ slot }) => used.has(slot)).map(({ id }) => id));
  // A paper has all of such a list or none of it.
  for (const group of blueprint.alwaysTogether ?? [])
    if (group.some((id) => ids.has(id))) for (const id of group) ids.add(id);
  const catalog = snapshot.catalog.map((entry) =>
    ids.has(entry.id) && !entry.retired ? { ...entry, retired: true, isAvoided: true } : entry,
  );
  return withCatalog(snapshot, catalog);
}
