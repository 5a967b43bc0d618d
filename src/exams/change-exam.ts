import { z } from "zod";
import { APPEARANCE_FIELDS, appearanceSchema } from "../assembly/appearance.js";
import { blueprintSchema, type Blueprint } from "../assembly/blueprint.js";
import { rulesSchema } from "../assembly/exam-rules.js";
import { divideIntoPools } from "../assembly/pools.js";
import { unmetRuleError } from "../assembly/rules/model.js";
import { createOverlapIndex } from "../assembly/rules/overlap-index.js";
import { findUncountedSlots } from "../assembly/rules/overlap-rule.js";
import { getBank, lockBank, type Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { inTransaction } from "../db/transaction.js";
import { phrase } from "../messages.js";
import { plural } from "../wording.js";
import { forEachInTimeSlices } from "../time-slicing.js";
import { labelSchema } from "../validation.js";
import { checkAvoidedExams, loadExamSnapshot } from "./avoid-exams.js";
import { lockExam, updateExam, type Exam } from "./exams.js";
import { loadExamPapers } from "./history.js";
import { expandShortcuts, shortcutsSchema } from "./shortcuts.js";

const nullableFields = Object.fromEntries(
  Object.entries({ ...appearanceSchema.shape, ...rulesSchema.shape }).map(([rule, schema]) => [rule, schema.nullish()]),
);

const NOT_RULES = ["scoring", "instructions", ...APPEARANCE_FIELDS];

export const examChangeSchema = shortcutsSchema.extend({
  title: labelSchema.optional(),
  instructions: blueprintSchema.shape.instructions.nullish(),
  scoring: blueprintSchema.shape.scoring.nullish(),
  ...nullableFields,
});

/** Changes an exam's title or rules. A null value removes a rule. The sections of an exam never change, and no mark changes. */
export async function storeExamChange(
  db: Db,
  bank: Bank,
  slug: string,
  { title, ...changes }: z.output<typeof examChangeSchema>,
): Promise<Exam> {
  return inTransaction(db, async (tx) => {
    const { exam } = await lockExam(tx, bank, slug);
    const clearedRules = {
      ...(changes.equalDifficulty && { totalDifficulty: null }),
      ...(changes.equalPoints && { totalPoints: null }),
    };
    const fields = Object.entries<unknown>({
      ...exam,
      slug: null,
      title: null,
      createdAt: null,
      ...clearedRules,
      ...changes,
    });
    const merged = Object.fromEntries(fields.filter(([, value]) => value !== null)) as Blueprint;
    // An exam that can no longer be issued, as after a question was dropped, can still have its scoring corrected.
    const changesRules = Object.keys(changes).some((field) => !NOT_RULES.includes(field));
    if (changesRules) await checkAvoidedExams(tx, bank, slug, merged);
    const blueprint = changesRules ? await expandShortcuts(tx, await getBank(tx, bank.slug), merged) : merged;

    // Raising the bank's version makes any request that has already read the old rules read them again.
    const locked = await lockBank(tx, bank);
    await tx.bank.update({ where: { id: bank.id }, data: { version: locked.version + 1 } });
    if ((blueprint.maxOverlap ?? Infinity) < (exam.maxOverlap ?? Infinity))
      await refuseIfOverlapping(tx, locked, { ...exam, ...blueprint });
    return updateExam(tx, bank, slug, { title, blueprint });
  });
}

/**
 * Throws if two of the exam's papers share more questions than `maxOverlap` allows. If `slots` is given, it checks only
 * that new set against the exam's papers.
 */
export async function refuseIfOverlapping(tx: Db, bank: Bank, exam: Exam, slots?: number[]): Promise<void> {
  const { maxOverlap } = exam;
  if (maxOverlap === undefined) return;
  const papers = await loadExamPapers(tx, bank, exam.slug);
  const pools = [...divideIntoPools(exam.sections, (await loadExamSnapshot(tx, bank, exam)).catalog)];
  const overlapIndex = createOverlapIndex(findUncountedSlots(pools, papers));
  function check(name: string, set: number[], remedy: string): void {
    const other = overlapIndex.findFirstOverlapAbove(set, maxOverlap!);
    if (other === -1) return;
    throw unmetRuleError(
      "maxOverlap",
      phrase`${name} shares ${plural(overlapIndex.overlaps(set)[other]!, "question")} with ${papers[other]!.code}, but ${{ field: "maxOverlap" }} is ${maxOverlap!}. ${remedy}`,
    );
  }
  await forEachInTimeSlices(papers, (paper) => {
    if (!slots) check(paper.code, paper.slots, "To use the lower limit, create a new exam.");
    overlapIndex.add(paper.slots);
  });
  if (slots) check("This paper", slots, "You can still register the paper if you leave out the exam.");
}
