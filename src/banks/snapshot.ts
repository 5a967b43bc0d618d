// The data about a bank that issuing needs, cached for each version. A version never changes, so the cache is never
// stale.
import { LRUCache } from "lru-cache";
import type { Blueprint } from "../assembly/blueprint.js";
import type { CatalogEntry } from "../assembly/pools.js";
import { buildModel, type RuleModel } from "../assembly/rules/model.js";
import { buildSpace, type Space } from "../assembly/space.js";
import type { Db } from "../db/client.js";
import { choiceLists, type ChoiceList } from "../questions/choice-order.js";
import type { Bank } from "./banks.js";
import { questionsAtVersionSql, readQuestionsInSlots, versionCacheKey } from "./revisions.js";

export interface Snapshot {
  bank: Pick<Bank, "id" | "version">;
  /** The metadata of every question, indexed by slot. */
  catalog: readonly CatalogEntry[];
  passageOf?: (slot: number) => string | undefined;
  spaces: LRUCache<string, Space>;
  models: LRUCache<string, RuleModel>;
  /** The choice lists of each question, indexed by slot. A question's entry is loaded when it is first drawn. */
  choiceLists: (ChoiceList[] | undefined)[];
}

const MAX_CACHED_QUESTIONS = 300_000;
const snapshots = new LRUCache<string, Snapshot>({
  maxSize: MAX_CACHED_QUESTIONS,
  sizeCalculation: ({ catalog }) => catalog.length + 100,
});

const createCaches = (): Pick<Snapshot, "spaces" | "models"> => ({
  spaces: new LRUCache({ max: 16 }),
  models: new LRUCache({ max: 4 }),
});

/** A view of the same version of the bank, in which the questions have other metadata. */
export function withCatalog(snapshot: Snapshot, catalog: readonly CatalogEntry[]): Snapshot {
  return { ...snapshot, catalog, ...createCaches() };
}

export async function loadSnapshot(db: Db, bank: Bank): Promise<Snapshot> {
  const { id, version } = bank;
  const key = versionCacheKey(bank);
  const cached = snapshots.get(key);
  if (cached) return cached;
  const [{ json }] = await db.$queryRaw<[{ json: string | null }]>`
    SELECT json_agg(json_build_object(
      'slot', q.slot, 'id', q.id, 'topic', r.content -> 'topic', 'tags', r.content -> 'tags',
      'difficulty', r.content -> 'difficulty', 'points', r.content -> 'points',
      'retired', r.content -> 'retired', 'passage', r.content -> 'passage') ORDER BY q.slot)::text AS json
    FROM ${questionsAtVersionSql(id, version)}`;
  const catalog = JSON.parse(json ?? "[]") as CatalogEntry[];
  const snapshot: Snapshot = {
    bank: { id, version },
    catalog,
    passageOf: createPassageLookup(catalog),
    ...createCaches(),
    choiceLists: new Array<undefined>(catalog.length),
  };
  snapshots.set(key, snapshot);
  return snapshot;
}

/** Gives the passage of a slot's question. It is undefined for a bank without passages, whose papers are arranged faster. */
function createPassageLookup(catalog: readonly CatalogEntry[]): Snapshot["passageOf"] {
  return catalog.some(({ passage }) => passage) ? (slot) => catalog[slot]!.passage ?? undefined : undefined;
}

export function getSpace({ spaces, catalog }: Snapshot, blueprint: Blueprint): Space {
  const key = JSON.stringify(blueprint.sections);
  let space = spaces.get(key);
  if (!space) spaces.set(key, (space = buildSpace(blueprint, catalog)));
  return space;
}

export function getRuleModel(snapshot: Snapshot, blueprint: Blueprint): RuleModel {
  const key = JSON.stringify(blueprint);
  let model = snapshot.models.get(key);
  if (!model)
    snapshot.models.set(key, (model = buildModel(getSpace(snapshot, blueprint), snapshot.catalog, blueprint)));
  return model;
}

/** Returns a function that gives the choice lists for the slot of any question in these sets. */
export async function loadChoiceLists(
  db: Db,
  snapshot: Snapshot,
  sets: readonly { slots: readonly number[] }[],
): Promise<(slot: number) => ChoiceList[]> {
  const missing = new Set<number>();
  for (const { slots } of sets) for (const slot of slots) if (!snapshot.choiceLists[slot]) missing.add(slot);
  for await (const page of readQuestionsInSlots(db, snapshot.bank, [...missing]))
    for (const { slot, content } of page) snapshot.choiceLists[slot] = choiceLists(content);
  return (slot) => snapshot.choiceLists[slot]!;
}
