import { QuizmintError } from "../errors.js";
import { LIMITS } from "../limits.js";
import type { BankQuestion } from "../questions/question.js";
import { formatNumber, plural, quote, quoteList } from "../wording.js";
import type { Section } from "./blueprint.js";

/** The fields of a question that sections and rules look at. A bank's catalog has one entry for each slot. */
export type CatalogEntry = Pick<BankQuestion, "slot" | "id" | "topic" | "tags" | "difficulty" | "points" | "retired">;

/** The questions that one section picks from. A section that repeats for each topic has one pool for each topic. */
export interface Pool {
  /** The position of the pool's section in the blueprint, counted from 0. */
  section: number;
  /** The pool's topic, if the section repeats for each topic. */
  topic?: string;
  pick: number;
  /** The slots are in the order of the section's `ids` if it has them, and otherwise ascending. */
  slots: number[];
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
      for (const slot of slots) taken.add(slot);
      yield { section: position, topic, pick: section.pick, slots, matching: entries };
    }
  }
}

/** The pools that papers are drawn from. Throws if a pool has fewer questions than its section picks. */
export function fillPools(sections: readonly Section[], catalog: readonly CatalogEntry[]): Pool[] {
  const pools = Array.from(divideIntoPools(sections, catalog), ({ matching, ...pool }) => {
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
    .filter(([topic, members]) => named.includes(topic) || members.some((entry) => !entry.retired))
    .map(([topic, members]) => ({ topic, entries: members }));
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
  const retired = matching.filter((entry) => entry.retired).length;
  const inEarlierSections = matching.length - retired - pool.slots.length;
  const reasons = [
    retired > 0 && `${formatNumber(retired)} retired`,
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
