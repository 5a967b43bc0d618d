// Loads questions as they were at earlier versions of their bank, together with later key corrections and drops.
import type { Db } from "../db/client.js";
import { toArrayLiteral } from "../db/parameters.js";
import { choiceLists, type ChoiceList } from "../questions/choice-order.js";
import { withCorrectedKey, type Revision } from "../questions/correction.js";
import type { BankQuestion } from "../questions/question.js";
import type { Bank } from "./banks.js";

/** How a dropped question is marked: "remove" leaves it out of the marks, and "credit" gives everyone its points. */
export const DROP_MODES = ["remove", "credit"] as const;
export type DropMode = (typeof DROP_MODES)[number];

export interface IssuedQuestion {
  /** The question exactly as it was issued. */
  question: BankQuestion;
  /** The same question with any later correction of its key. Marking uses this one. */
  keyed: BankQuestion;
  lists: ChoiceList[];
  dropped?: DropMode;
}

interface QuestionHistory {
  id: string;
  slot: number;
  dropped: DropMode | null;
  droppedUntil: number | null;
  revisions: (Revision & { from: number })[];
}

/**
 * Loads all revisions of the questions in these slots. Returns a function that gives a question at any bank version.
 */
export async function loadQuestionHistory(
  db: Db,
  bank: Bank,
  slots: readonly number[],
): Promise<(slot: number, version: number) => IssuedQuestion> {
  const rows = await db.$queryRaw<{ json: string }[]>`
    SELECT json_build_object('id', q.id, 'slot', q.slot, 'dropped', q.dropped, 'droppedUntil', q.dropped_until, 'revisions', (
      SELECT json_agg(json_build_object('from', from_version, 'remarks', remarks, 'content', content) ORDER BY from_version)
      FROM revisions r WHERE r.bank_id = q.bank_id AND r.slot = q.slot))::text AS json
    FROM questions q WHERE q.bank_id = ${bank.id} AND q.slot = ANY(${toArrayLiteral([...new Set(slots)])}::int[])`;
  const historyBySlot = new Map(
    rows.map(({ json }) => JSON.parse(json) as QuestionHistory).map((history) => [history.slot, history]),
  );
  const cache = new Map<Revision, IssuedQuestion>();
  return (slot, version) => {
    const { id, dropped, droppedUntil, revisions } = historyBySlot.get(slot)!;
    const revisionIndex = revisions.findLastIndex(({ from }) => from <= version);
    const revision = revisions[revisionIndex]!;
    if (!cache.has(revision)) {
      const { content } = revision;
      const keyed = { id, slot, ...withCorrectedKey(content, revisions.slice(revisionIndex + 1)) };
      cache.set(revision, { question: { id, slot, ...content }, keyed, lists: choiceLists(content) });
    }
    const history = cache.get(revision)!;
    return dropped && version <= droppedUntil! ? { ...history, dropped } : history;
  };
}
