// Loads questions as they were at earlier versions of their bank, together with their regrades and drops.
import { LRUCache } from "lru-cache";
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
  revisions: { version: number; content: Question; regraded: Question | null; issued?: IssuedQuestion }[];
}

const SLOTS_PER_STATEMENT = 1000;
/** In characters of JSON. That is enough for about 60,000 ordinary questions. */
const MAX_CACHED_LENGTH = 32_000_000;

function readHistories(db: Db, bank: Bank, slots: readonly number[]): Promise<{ json: string }[]> {
  return db.$queryRaw`
    SELECT json_build_object('id', q.id, 'slot', q.slot,
      'drops', (
        SELECT json_agg(json_build_object('until', until_version, 'mode', mode) ORDER BY until_version)
        FROM drops d WHERE d.bank_id = q.bank_id AND d.slot = q.slot),
      'revisions', (
        SELECT json_agg(json_build_object('version', from_version, 'content', content, 'regraded', (
          SELECT g.content FROM regrades g WHERE g.bank_id = r.bank_id AND g.slot = r.slot AND g.version = r.from_version
          ORDER BY number DESC LIMIT 1)) ORDER BY from_version)
        FROM revisions r WHERE r.bank_id = q.bank_id AND r.slot = q.slot))::text AS json
    FROM questions q WHERE q.bank_id = ${bank.id} AND q.slot = ANY(${toArrayLiteral(slots)}::int[])`;
}

function toIssuedQuestion({ id, slot, drops, revisions }: QuestionHistory, bankVersion: number): IssuedQuestion {
  const revision = revisions.findLast(({ version }) => version <= bankVersion)!;
  if (!revision.issued) {
    const { version, content, regraded } = revision;
    const question = { id, slot, ...content };
    const keyed = regraded ? { id, slot, ...regraded } : question;
    revision.issued = { question, keyed, version, lists: choiceLists(content) };
  }
  const dropped = drops?.find(({ until }) => bankVersion <= until)?.mode;
  return dropped ? { ...revision.issued, dropped } : revision.issued;
}

type IssuedQuestionLookup = (slot: number, bankVersion: number) => IssuedQuestion;

/**
 * Returns a `loadQuestionHistory` that remembers questions from one call to the next. It does not see later edits,
 * regrades or drops, so it must serve only one pass over papers that are already issued.
 */
export function createHistoryLoader(db: Db, bank: Bank): (slots: Iterable<number>) => Promise<IssuedQuestionLookup> {
  const cache = new LRUCache<number, QuestionHistory>({ maxSize: MAX_CACHED_LENGTH });
  return async (slots) => {
    const historyBySlot = new Map(Array.from(new Set(slots), (slot) => [slot, cache.get(slot)]));
    const missing = [...historyBySlot.keys()].filter((slot) => !historyBySlot.get(slot));
    for (let start = 0; start < missing.length; start += SLOTS_PER_STATEMENT) {
      for (const { json } of await readHistories(db, bank, missing.slice(start, start + SLOTS_PER_STATEMENT))) {
        const history = JSON.parse(json) as QuestionHistory;
        historyBySlot.set(history.slot, history);
        cache.set(history.slot, history, { size: json.length });
      }
    }
    return (slot, bankVersion) => toIssuedQuestion(historyBySlot.get(slot)!, bankVersion);
  };
}

/** Returns a function that gives the question in any of these slots, as a paper of any bank version has it. */
export function loadQuestionHistory(db: Db, bank: Bank, slots: Iterable<number>): Promise<IssuedQuestionLookup> {
  return createHistoryLoader(db, bank)(slots);
}
