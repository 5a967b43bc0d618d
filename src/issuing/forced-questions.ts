// When a pool shrinks to what its section picks, all new papers get those questions. Earlier papers lack some of them,
// so they are not on every paper, and count against the overlap.
import { unmetRule, type RuleModel } from "../assembly/rules/model.js";
import type { Bank } from "../banks/banks.js";
import { loadSnapshot, modelOf } from "../banks/snapshot.js";
import type { Db } from "../db/client.js";
import { QuizmintError } from "../errors.js";
import type { Exam } from "../exams/exams.js";
import { phrase } from "../messages.js";
import { quoteList } from "../wording.js";

/** Runs `work` on the model of the exam's rules, with its `maxOverlap` lowered by the number of such questions. */
export async function withRuleModel<T>(
  tx: Db,
  bank: Bank,
  exam: Exam,
  work: (model: RuleModel) => Promise<T>,
): Promise<T> {
  const snapshot = await loadSnapshot(tx, bank);
  const model = modelOf(snapshot, exam);
  if (exam.maxOverlap === undefined || model.common.size === 0) return work(model);
  const forced = await tx.$queryRaw<{ slot: number }[]>`
    SELECT slot FROM unnest(${[...model.common]}::int[]) AS slot WHERE EXISTS (
      SELECT FROM questionnaires WHERE bank_id = ${bank.id} AND exam = ${exam.slug} AND NOT registered AND slot <> ALL (slots))`;
  if (forced.length === 0) return work(model);

  const forcedIds = quoteList(forced.map(({ slot }) => snapshot.catalog[slot]!.id));
  const refusal = (found: unknown = 0) =>
    unmetRule(
      "maxOverlap",
      phrase`Every new paper must have ${forcedIds}, which earlier papers lack. That counts against ${{ field: "maxOverlap" }}, and too few papers were found. Give that section more questions, or raise ${{ field: "maxOverlap" }}.`,
      { found },
    );
  const maxOverlap = exam.maxOverlap - forced.length;
  if (maxOverlap < 0) throw refusal();
  return work(modelOf(snapshot, { ...exam, maxOverlap })).catch((error: unknown) => {
    // The lower limit is stricter than it need be towards the earlier papers, so nothing has been proven.
    const isShort = error instanceof QuizmintError && (error.code === "exhausted" || error.code === "rules-unmet");
    throw isShort ? refusal(error.details.found) : error;
  });
}
