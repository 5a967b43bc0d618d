import { QuizmintError } from "../errors.js";
import { LIMITS } from "../limits.js";
import type { BankQuestion } from "../questions/question.js";
import { formatNumber, plural, quote, quoteList } from "../wording.js";
import type { Section } from "./blueprint.js";

/** What a section can select a question by. */
export type CatalogEntry = Pick<BankQuestion, "slot" | "id" | "topic" | "tags" | "difficulty" | "points" | "retired">;

/** The questions that one section, or one topic of it, picks from. */
export interface Pool {
  /** Its section's place in the blueprint, from 0. */
  section: number;
  /** Set when the section repeats for each topic. */
  topic?: string;
  pick: number;
  /** In the order of the section's `ids`, or else ascending. */
  slots: number[];
}

/** Shares the questions out among the sections. One that fits several goes to the first, so no two pools overlap. */
export function fillPools(sections: readonly Section[], catalog: readonly CatalogEntry[]): Pool[] {
  const taken = new Set<number>();
  const pools = sections.flatMap((section, place) => {
    const fitting = candidatesFor(section, place, catalog).filter(matcherFor(section));
    const groups = section.per ? groupByTopic(fitting, section) : [];
    return (groups.length > 0 ? groups : [{ topic: undefined, entries: section.per ? [] : fitting }]).map(
      ({ topic, entries }) => {
        const slots = entries.filter(({ slot, retired }) => !retired && !taken.has(slot)).map(({ slot }) => slot);
        const pool = { section: place, topic, pick: section.pick, slots };
        if (slots.length < section.pick) throw tooFewQuestions(section, pool, entries);
        for (const slot of slots) taken.add(slot);
        return pool;
      },
    );
  });
  const size = pools.reduce((sum, pool) => sum + pool.pick, 0);
  if (size > LIMITS.questionsPerQuestionnaire) {
    throw new QuizmintError(
      "limit-exceeded",
      `These sections pick ${plural(size, "question")}, but a questionnaire holds at most ${LIMITS.questionsPerQuestionnaire}.`,
    );
  }
  return pools;
}

function candidatesFor(section: Section, place: number, catalog: readonly CatalogEntry[]): readonly CatalogEntry[] {
  if (!section.ids) return catalog;
  const named = new Map<string, CatalogEntry | undefined>(section.ids.map((id) => [id, undefined]));
  for (const entry of catalog) if (named.has(entry.id)) named.set(entry.id, entry);
  const unknown = [...named.keys()].filter((id) => !named.get(id));
  if (unknown.length > 0) {
    const message = `Section ${place + 1} names questions that the bank does not have: ${quoteList(unknown)}.`;
    throw new QuizmintError("unknown-question", message, { questionIds: unknown });
  }
  return [...named.values()] as CatalogEntry[];
}

function matcherFor({ topic, tags = [], difficulty }: Section): (entry: CatalogEntry) => boolean {
  const topics = new Set<unknown>([topic ?? []].flat());
  const difficulties = new Set<unknown>([difficulty ?? []].flat());
  return (entry) =>
    (topics.size === 0 || topics.has(entry.topic)) &&
    (difficulties.size === 0 || difficulties.has(entry.difficulty)) &&
    tags.every((tag) => entry.tags.includes(tag));
}

/** Topics in order of arrival. One that the section names always counts; any other only while it has a live question. */
function groupByTopic(entries: readonly CatalogEntry[], section: Section) {
  const named = [section.topic ?? []].flat();
  const groups = new Map<string, CatalogEntry[]>(named.map((topic) => [topic, []]));
  for (const entry of entries) {
    if (entry.topic === null) continue;
    if (!groups.has(entry.topic)) groups.set(entry.topic, []);
    groups.get(entry.topic)!.push(entry);
  }
  return [...groups]
    .filter(([topic, members]) => named.includes(topic) || members.some((entry) => !entry.retired))
    .map(([topic, members]) => ({ topic, entries: members }));
}

function tooFewQuestions(section: Section, pool: Pool, fitting: readonly CatalogEntry[]): QuizmintError {
  const topic = pool.topic ?? section.topic;
  const traits = [
    section.title && quote(section.title),
    topic !== undefined ? `topic ${quoteList([topic].flat())}` : section.per && "for each topic",
    section.tags && `tags ${quoteList(section.tags)}`,
    section.difficulty !== undefined && `difficulty ${[section.difficulty].flat().join(" or ")}`,
    section.ids && `ids ${quoteList(section.ids, 3)}`,
  ].filter(Boolean);
  const retired = fitting.filter((entry) => entry.retired).length;
  const earlier = fitting.length - retired - pool.slots.length;
  const reasons = [
    retired > 0 && `${formatNumber(retired)} retired`,
    earlier > 0 && `${formatNumber(earlier)} in earlier sections`,
    section.per && pool.topic === undefined && "no question that fits has a topic",
  ].filter(Boolean);
  return new QuizmintError(
    "too-few-questions",
    `Section ${pool.section + 1} (${traits.join(", ") || "the whole bank"}) picks ${plural(pool.pick, "question")}, ` +
      `but has only ${formatNumber(pool.slots.length)}${reasons.length > 0 ? ` (${reasons.join(", ")})` : ""}. ` +
      `Add questions, or pick fewer.`,
    { section: pool.section + 1, pick: pool.pick, available: pool.slots.length },
  );
}
