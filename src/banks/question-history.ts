// What questions were at earlier versions of their bank, and what has been decided about them since.
import type { Db } from "../db/client.js";
import { arrayOf } from "../db/parameters.js";
import { choiceLists, type ChoiceList } from "../questions/choice-order.js";
import { withCorrectedKey, type Revision } from "../questions/correction.js";
import type { BankQuestion } from "../questions/question.js";
import type { Bank } from "./banks.js";

/** A dropped question leaves the marking, or earns everyone its points. */
export const DROP_MODES = ["remove", "credit"] as const;
export type DropMode = (typeof DROP_MODES)[number];

export interface IssuedQuestion {
  question: BankQuestion;
  keyed: BankQuestion;
  lists: ChoiceList[];
  dropped?: DropMode;
}

interface Past {
  id: string;
  slot: number;
  dropped: DropMode | null;
  droppedUntil: number | null;
  revisions: (Revision & { from: number })[];
}

/** A look-up of these slots' questions as they stood at any version. */
export async function loadQuestionHistory(
  db: Db,
  bank: Bank,
  slots: readonly number[],
): Promise<(slot: number, version: number) => IssuedQuestion> {
  const rows = await db.$queryRaw<{ json: string }[]>`
    SELECT json_build_object('id', q.id, 'slot', q.slot, 'dropped', q.dropped, 'droppedUntil', q.dropped_until, 'revisions', (
      SELECT json_agg(json_build_object('from', from_version, 'remarks', remarks, 'content', content) ORDER BY from_version)
      FROM revisions r WHERE r.bank_id = q.bank_id AND r.slot = q.slot))::text AS json
    FROM questions q WHERE q.bank_id = ${bank.id} AND q.slot = ANY(${arrayOf([...new Set(slots)])}::int[])`;
  const pasts = new Map(rows.map(({ json }) => JSON.parse(json) as Past).map((past) => [past.slot, past]));
  const known = new Map<Revision, IssuedQuestion>();
  return (slot, version) => {
    const { id, dropped, droppedUntil, revisions } = pasts.get(slot)!;
    const place = revisions.findLastIndex(({ from }) => from <= version);
    const revision = revisions[place]!;
    if (!known.has(revision)) {
      const { content } = revision;
      const keyed = { id, slot, ...withCorrectedKey(content, revisions.slice(place + 1)) };
      known.set(revision, { question: { id, slot, ...content }, keyed, lists: choiceLists(content) });
    }
    const past = known.get(revision)!;
    return dropped && version <= droppedUntil! ? { ...past, dropped } : past;
  };
}
