import { QuizmintError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { groupByPassage } from "../questions/passage.js";
import type { BankQuestion } from "../questions/question.js";
import { formatNumber, plural, quote, quoteList } from "../wording.js";
import type { Section } from "./blueprint.js";
import type { PassagePick } from "./passage-sets.js";

/** The fields of a question that sections and rules look at. A bank's catalog has one entry for each slot. */
export type CatalogEntry = Pick<
  BankQuestion,
  "slot" | "id" | "topic" | "tags" | "difficulty" | "points" | "retired"
> & {
  passage?: string | null;
  /** True if the question counts as retired only for one exam, because an exam that it avoids has used the question. */
  isAvoided?: boolean;
};

/** The questions that one section picks from. A section that repeats for each topic has one pool for each topic. */
export interface Pool {
  /** The position of the pool's section in the blueprint, counted from 0. */
  section: number;
  /** The pool's topic, if the section repeats for each topic. */
  topic?: string;
  pick: number;
  /** The slots are in the order of the section's `ids` if it has them, and otherwise ascending. */
  slots: number[];
  /** Set if the pool has more passages than a paper takes. `pick` is then the number of questions of them all. */
  passages?: PassagePick;
}

/** A pool that may have too few questions, with all the questions that fit its section, retired or not. */
export interface PossiblyShortPool extends Pool {
  matching: readonly CatalogEntry[];
}

/**
 * Divides the questions among the sections. A question that fits several goes to the first, so no two pools overlap.
 */
export function* divideIntoPools(
  sections: readonly Section[],
  catalog: readonly CatalogEntry[],
): Generator<PossiblyShortPool, void> {
  const taken = new Set<number>();
  const listCandidates = indexCatalog(sections, catalog);
  for (const [position, section] of sections.entries()) {
    const matching = listCandidates(section, position).filter(createSectionFilter(section));
    const groups = section.per ? groupByTopic(matching, section) : [];
    const ungrouped = { topic: undefined, entries: section.per ? [] : matching };
    for (const { topic, entries } of groups.length > 0 ? groups : [ungrouped]) {
      const slots = entries.filter(({ slot, retired }) => !retired && !taken.has(slot)).map(({ slot }) => slot);
      const pool = { section: position, topic, pick: section.pick, slots, matching: entries };
      for (const part of section.passages ? divideByPassage(pool, section.passages, catalog) : [pool]) {
        for (const slot of part.slots) taken.add(slot);
        yield part;
      }
    }
  }
}

/** If a paper takes every passage of the pool, each passage is an ordinary pool, which works with every rule. */
function divideByPassage(
  pool: PossiblyShortPool,
  count: number,
  catalog: readonly CatalogEntry[],
): PossiblyShortPool[] {
  const passageOf = (slot: number) => catalog[slot]!.passage ?? undefined;
  const groups = groupByPassage(pool.slots.filter(passageOf), passageOf).filter(({ length }) => length >= pool.pick);
  if (groups.length === count) return groups.map((slots) => ({ ...pool, slots }));
  return [{ ...pool, pick: count * pool.pick, slots: groups.flat(), passages: { count, each: pool.pick, groups } }];
}

/** The pools that papers are drawn from. Throws if a pool has fewer questions than its section picks. */
export function fillPools(sections: readonly Section[], catalog: readonly CatalogEntry[]): Pool[] {
  const pools = Array.from(divideIntoPools(sections, catalog), ({ matching, ...pool }) => {
    if (pool.passages && pool.passages.groups.length < pool.passages.count)
      throw tooFewPassagesError(pool, pool.passages);
    if (pool.slots.length < pool.pick) throw tooFewQuestionsError(sections[pool.section]!, pool, matching);
    return pool;
  });
  const size = pools.reduce((sum, pool) => sum + pool.pick, 0);
  if (size > LIMITS.questionsPerQuestionnaire) {
    throw new QuizmintError(
      "limit-exceeded",
      `These sections pick ${plural(size, "question")}, but a questionnaire can have at most ${LIMITS.questionsPerQuestionnaire}. Pick fewer questions.`,
    );
  }
  return pools;
}

/**
 * Returns a function that lists the questions that may fit a section. The catalog is read once, because 500 sections
 * that each read 100,000 questions would stall the server.
 */
function indexCatalog(sections: readonly Section[], catalog: readonly CatalogEntry[]) {
  const createLists = (names: string[]) => new Map<string | null, CatalogEntry[]>(names.map((name) => [name, []]));
  const topicsOf = ({ topic }: Section) => [topic ?? []].flat();
  const byId = createLists(sections.flatMap(({ ids }) => ids ?? []));
  const byTopic = createLists(sections.flatMap(topicsOf));
  const byTag = createLists(sections.flatMap(({ tags }) => tags?.[0] ?? []));
  for (const entry of catalog) {
    byId.get(entry.id)?.push(entry);
    byTopic.get(entry.topic)?.push(entry);
    for (const tag of entry.tags) {
      const list = byTag.get(tag);
      if (list?.at(-1) !== entry) list?.push(entry);
    }
  }
  return (section: Section, position: number): readonly CatalogEntry[] => {
    if (section.ids) return selectByIds(section.ids, position, byId);
    const topics = [...new Set(topicsOf(section))];
    if (topics.length > 0) return topics.flatMap((topic) => byTopic.get(topic)!).sort((a, b) => a.slot - b.slot);
    return section.tags?.length ? byTag.get(section.tags[0]!)! : catalog;
  };
}

function selectByIds(ids: string[], position: number, byId: Map<string | null, CatalogEntry[]>): CatalogEntry[] {
  const named = new Map(ids.map((id) => [id, byId.get(id)![0]]));
  const unknownIds = [...named.keys()].filter((id) => !named.get(id));
  if (unknownIds.length > 0) {
    const message = `Section ${position + 1} names questions that the bank does not have: ${quoteList(unknownIds)}. Correct or remove these ids.`;
    throw new QuizmintError("unknown-question", message, { questionIds: unknownIds });
  }
  return [...named.values()] as CatalogEntry[];
}

function createSectionFilter({ topic, tags = [], difficulty }: Section): (entry: CatalogEntry) => boolean {
  const topics = new Set<unknown>([topic ?? []].flat());
  const difficulties = new Set<unknown>([difficulty ?? []].flat());
  return (entry) =>
    (topics.size === 0 || topics.has(entry.topic)) &&
    (difficulties.size === 0 || difficulties.has(entry.difficulty)) &&
    tags.every((tag) => entry.tags.includes(tag));
}

/**
 * Groups questions by topic, in the order in which the topics first appear. A topic that the section names always gets
 * a group. Any other topic gets one only if it has a question that is not retired.
 */
function groupByTopic(entries: readonly CatalogEntry[], section: Section) {
  const named = [section.topic ?? []].flat();
  const groups = new Map<string, CatalogEntry[]>(named.map((topic) => [topic, []]));
  for (const entry of entries) {
    if (entry.topic === null) continue;
    if (!groups.has(entry.topic)) groups.set(entry.topic, []);
    groups.get(entry.topic)!.push(entry);
  }
  return [...groups]
    .filter(([topic, members]) => named.includes(topic) || members.some((entry) => !entry.retired || entry.isAvoided))
    .map(([topic, members]) => ({ topic, entries: members }));
}

function tooFewPassagesError({ section, topic }: Pool, { count, each, groups }: PassagePick): QuizmintError {
  return new QuizmintError(
    "too-few-questions",
    `Section ${section + 1}${topic === undefined ? "" : ` (topic ${quote(topic)})`} picks ${plural(count, "passage")} ` +
      `with ${plural(each, "question")} each, but only ${plural(groups.length, "passage")} ` +
      `${groups.length === 1 ? "has" : "have"} so many questions that fit it. Retired questions and the questions of ` +
      "earlier sections do not count. Add passages or questions, or pick fewer.",
    { section: section + 1, pick: count * each, available: groups.length * each },
  );
}

function tooFewQuestionsError(section: Section, pool: Pool, matching: readonly CatalogEntry[]): QuizmintError {
  const topic = pool.topic ?? section.topic;
  const sectionDetails = [
    section.title && quote(section.title),
    topic !== undefined ? `topic ${quoteList([topic].flat())}` : section.per && "for each topic",
    section.tags && `tags ${quoteList(section.tags)}`,
    section.difficulty !== undefined && `difficulty ${[section.difficulty].flat().join(" or ")}`,
    section.ids && `ids ${quoteList(section.ids, 3)}`,
  ].filter(Boolean);
  const avoided = matching.filter((entry) => entry.isAvoided).length;
  const retired = matching.filter((entry) => entry.retired).length - avoided;
  const inEarlierSections = matching.length - retired - avoided - pool.slots.length;
  const reasons = [
    retired > 0 && `${formatNumber(retired)} retired`,
    avoided > 0 && `${formatNumber(avoided)} used by the avoided exams`,
    inEarlierSections > 0 && `${formatNumber(inEarlierSections)} in earlier sections`,
    section.per && pool.topic === undefined && "none of the matching questions has a topic",
  ].filter(Boolean);
  return new QuizmintError(
    "too-few-questions",
    `Section ${pool.section + 1} (${sectionDetails.join(", ") || "the whole bank"}) picks ${plural(pool.pick, "question")}, ` +
      `but has only ${formatNumber(pool.slots.length)}${reasons.length > 0 ? ` (${reasons.join(", ")})` : ""}. ` +
      `Add questions, or pick fewer.`,
    { section: pool.section + 1, pick: pool.pick, available: pool.slots.length },
  );
}
