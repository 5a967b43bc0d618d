// A pool can shrink until it has only as many questions as its section picks. Every new paper is then forced to have
// those questions. Questions that are on every paper normally do not count towards `maxOverlap`. But earlier papers
// lack some of the forced questions, so those questions must count.
import { unmetRuleError, type RuleModel } from "../assembly/rules/model.js";
import type { Bank } from "../banks/banks.js";
import { getRuleModel, loadSnapshot } from "../banks/snapshot.js";
import type { Db } from "../db/client.js";
import { QuizmintError } from "../errors.js";
import type { Exam } from "../exams/exams.js";
import { phrase } from "../messages.js";
import { quoteList } from "../wording.js";

/**
 * Runs `work` with the model of the exam's rules, in which `maxOverlap` is lowered by the number of forced questions.
 */
export async function withRuleModel<T>(
  tx: Db,
  bank: Bank,
  exam: Exam,
  work: (model: RuleModel) => Promise<T>,
): Promise<T> {
  const snapshot = await loadSnapshot(tx, bank);
  const model = getRuleModel(snapshot, exam);
  if (exam.maxOverlap === undefined || model.common.size === 0) return work(model);
  const forced = await tx.$queryRaw<{ slot: number }[]>`
    SELECT slot FROM unnest(${[...model.common]}::int[]) AS slot WHERE EXISTS (
      SELECT FROM questionnaires WHERE bank_id = ${bank.id} AND exam = ${exam.slug} AND NOT registered AND slot <> ALL (slots))`;
  if (forced.length === 0) return work(model);

  const forcedIds = quoteList(forced.map(({ slot }) => snapshot.catalog[slot]!.id));
  const overlapError = (found: unknown = 0) =>
    unmetRuleError(
      "maxOverlap",
      phrase`Every new paper must have ${forcedIds}, which some earlier papers do not have. These questions count towards ${{ field: "maxOverlap" }}, and too few papers were found within that limit. Add questions to their section, or raise ${{ field: "maxOverlap" }}.`,
      { found },
    );
  const maxOverlap = exam.maxOverlap - forced.length;
  if (maxOverlap < 0) throw overlapError();
  return work(getRuleModel(snapshot, { ...exam, maxOverlap })).catch((error: unknown) => {
    // The lowered limit is stricter than necessary for the earlier papers, so a failure does not prove that the exam is
    // exhausted.
    const foundTooFew = error instanceof QuizmintError && (error.code === "exhausted" || error.code === "rules-unmet");
    throw foundTooFew ? overlapError(error.details.found) : error;
  });
}
