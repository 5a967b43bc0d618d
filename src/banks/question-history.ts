// Loads questions as they were at earlier versions of their bank, together with their regrades and drops.
import type { Db } from "../db/client.js";
import { toArrayLiteral } from "../db/parameters.js";
import { choiceLists, type ChoiceList } from "../questions/choice-order.js";
import type { BankQuestion, Question } from "../questions/question.js";
import type { Bank } from "./banks.js";

/** How a dropped question is marked: "remove" leaves it out of the marks, and "credit" gives everyone its points. */
export const DROP_MODES = ["remove", "credit"] as const;
export type DropMode = (typeof DROP_MODES)[number];

export interface IssuedQuestion {
  /** The question exactly as it was issued. */
  question: BankQuestion;
  /** The same question with the key of its latest regrade, if it has one. Marking uses this one. */
  keyed: BankQuestion;
  /** The version of the question, which is the version of the bank in which it was last edited. */
  version: number;
  lists: ChoiceList[];
  dropped?: DropMode;
}

interface QuestionHistory {
  id: string;
  slot: number;
  drops: { until: number; mode: DropMode }[] | null;
  revisions: { version: number; content: Question; regraded: Question | null }[];
}

/** Returns a function that gives the question in any of these slots, as a paper of any bank version has it. */
export async function loadQuestionHistory(
  db: Db,
  bank: Bank,
  slots: readonly number[],
): Promise<(slot: number, bankVersion: number) => IssuedQuestion> {
  const rows = await db.$queryRaw<{ json: string }[]>`
    SELECT json_build_object('id', q.id, 'slot', q.slot,
      'drops', (
        SELECT json_agg(json_build_object('until', until_version, 'mode', mode) ORDER BY until_version)
        FROM drops d WHERE d.bank_id = q.bank_id AND d.slot = q.slot),
      'revisions', (
        SELECT json_agg(json_build_object('version', from_version, 'content', content, 'regraded', (
          SELECT g.content FROM regrades g WHERE g.bank_id = r.bank_id AND g.slot = r.slot AND g.version = r.from_version
          ORDER BY number DESC LIMIT 1)) ORDER BY from_version)
        FROM revisions r WHERE r.bank_id = q.bank_id AND r.slot = q.slot))::text AS json
    FROM questions q WHERE q.bank_id = ${bank.id} AND q.slot = ANY(${toArrayLiteral([...new Set(slots)])}::int[])`;
  const historyBySlot = new Map(
    rows.map(({ json }) => JSON.parse(json) as QuestionHistory).map((history) => [history.slot, history]),
  );
  const cache = new Map<object, IssuedQuestion>();
  return (slot, bankVersion) => {
    const { id, drops, revisions } = historyBySlot.get(slot)!;
    const revision = revisions.findLast(({ version }) => version <= bankVersion)!;
    if (!cache.has(revision)) {
      const { version, content, regraded } = revision;
      const question = { id, slot, ...content };
      const keyed = regraded ? { id, slot, ...regraded } : question;
      cache.set(revision, { question, keyed, version, lists: choiceLists(content) });
    }
    const dropped = drops?.find(({ until }) => bankVersion <= until)?.mode;
    return dropped ? { ...cache.get(revision)!, dropped } : cache.get(revision)!;
  };
}
