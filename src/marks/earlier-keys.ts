import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { keepsEarlierKey } from "../questions/correction.js";
import type { Question } from "../questions/question.js";

/** How many papers are still marked by an earlier key of this question, and could be by its latest. */
export async function countWithEarlierKey(db: Db, { id: bankId }: Bank, slot: number): Promise<number> {
  const rows = await db.revision.findMany({ where: { bankId, slot }, orderBy: { fromVersion: "asc" } });
  const revisions = rows.map((row) => ({ ...row, content: row.content as Question }));
  const spans = revisions
    .filter(
      ({ content, untilVersion }, place) =>
        untilVersion !== null && keepsEarlierKey(content, revisions.slice(place + 1)),
    )
    .map(({ fromVersion, untilVersion }) => ({ bankVersion: { gte: fromVersion, lt: untilVersion! } }));
  if (spans.length === 0) return 0;
  return db.questionnaire.count({ where: { bankId, slots: { has: slot }, voidedAt: null, OR: spans } });
}
