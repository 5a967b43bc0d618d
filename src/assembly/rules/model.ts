// An exam's rules in the form that the search works with. The search builds papers from units. A unit is one question,
// or one `alwaysTogether` list of questions. Units are referred to by their position in `RuleModel.units`.
import { QuizmintError } from "../../errors.js";
import { phrase, type Message } from "../../messages.js";
import { difficultyValue } from "../../questions/question.js";
import { plural, quote, quoteList } from "../../wording.js";
import { listRules, type Band, type RuleName, type Rules } from "../exam-rules.js";
import type { CatalogEntry } from "../pools.js";
import type { Space } from "../space.js";

export type TotalRule = "totalDifficulty" | "totalPoints";

export interface Unit {
  slots: number[];
  /** The position of the unit's pool in `RuleModel.pools`. */
  pool: number;
  /** How much the unit adds to the overlap of two papers that both have it. This is 0 if it does not count. */
  overlapWeight: number;
  /** The positions of the `neverTogether` lists that contain one of the unit's questions. */
  exclusionLists: number[];
}

export interface UnitPool {
  /** How many questions (not units) a paper takes from the pool. */
  pick: number;
  units: number[];
  /** Whether any of the pool's units has more than one question. */
  hasGroups: boolean;
}

/** The band in which a paper's total difficulty or total points must lie. */
export interface TotalConstraint extends Band {
  rule: TotalRule;
  /** The difficulty or the points of each unit. */
  values: number[];
}

export interface RuleModel {
  space: Space;
  rules: Rules;
  units: Unit[];
  unitOfSlot: Map<number, number>;
  pools: UnitPool[];
  totals: TotalConstraint[];
  /** The slots of the questions that are on every new paper. */
  common: ReadonlySet<number>;
  /** Those of the common slots that do not count towards overlap. See overlap-rule.ts. */
  uncounted: ReadonlySet<number>;
}

/** The tolerance for comparing totals and costs, because sums of decimal fractions are not exact in floating point. */
export const EPSILON = 1e-9;

export function unmetRuleError(rule: RuleName, message: Message, details = {}): QuizmintError {
  return new QuizmintError("rules-unmet", message, { rule, found: 0, ...details });
}

/** The slots that are on every paper, because their section picks every question of its pool. */
const commonSlots = ({ pools }: Space) =>
  new Set(pools.flatMap(({ pick, slots }) => (pick === slots.length ? slots : [])));

/** The model for an exam that has no papers yet. */
export function buildModel(space: Space, catalog: readonly CatalogEntry[], rules: Rules): RuleModel {
  const common = commonSlots(space);
  const [alwaysTogether, neverTogether] = resolveQuestionLists(catalog, rules);
  refuseListsAcrossPassages(alwaysTogether, catalog);
  const groupOfSlot = indexGroupsBySlot(alwaysTogether, space, catalog);
  for (const group of listWholePassages(space, rules)) for (const slot of group) groupOfSlot.set(slot, group);
  const units: Unit[] = [];
  const unitOfSlot = new Map<number, number>();
  const pools = space.pools.map(({ pick, slots }, pool): UnitPool => {
    const firstUnit = units.length;
    for (const slot of slots) {
      if (unitOfSlot.has(slot)) continue;
      const members = groupOfSlot.get(slot) ?? [slot];
      for (const member of members) unitOfSlot.set(member, units.length);
      units.push({ slots: members, pool, overlapWeight: common.has(slot) ? 0 : members.length, exclusionLists: [] });
    }
    return {
      pick,
      units: Array.from({ length: units.length - firstUnit }, (_, offset) => firstUnit + offset),
      hasGroups: units.length - firstUnit < slots.length,
    };
  });

  neverTogether.forEach((slots, list) => {
    for (const slot of slots) {
      const unit = units[unitOfSlot.get(slot) ?? -1];
      if (unit?.exclusionLists.includes(list)) {
        throw unmetRuleError(
          "neverTogether",
          `${quote(catalog[slot]!.id)} would have to be both always and never together with another question. Remove it from one of the two lists.`,
        );
      }
      unit?.exclusionLists.push(list);
    }
  });
  const totals = (["totalDifficulty", "totalPoints"] as const).flatMap((rule) => {
    const band = rules[rule];
    return band ? { ...band, rule, values: unitValues(units, catalog, rule) } : [];
  });
  return { space, rules, units, unitOfSlot, pools, totals, common, uncounted: common };
}

/** A list is shown in one piece, and so is a passage with its questions. */
function refuseListsAcrossPassages(lists: readonly number[][], catalog: readonly CatalogEntry[]): void {
  const mixed = lists.find((slots) => new Set(slots.map((slot) => catalog[slot]!.passage ?? null)).size > 1);
  if (!mixed) return;
  throw unmetRuleError(
    "alwaysTogether",
    `${quoteList(mixed.map((slot) => catalog[slot]!.id))} are always together, so they must all have the same passage, or none. Change the list, or the questions' passages.`,
  );
}

/** The search can treat a passage as one unit only if a paper that takes the passage takes all of its questions. */
function listWholePassages({ pools }: Space, rules: Rules): number[][] {
  return pools.flatMap(({ section, passages }) => {
    if (!passages) return [];
    const rule = listRules(rules)[0];
    if (rule && passages.groups.some(({ length }) => length > passages.each)) {
      throw unmetRuleError(
        rule,
        phrase`Section ${section + 1} picks some of its passages, and also some of the questions of each. The rule ${{ field: rule }} cannot be combined with that. Remove the rule, pick every passage of the section, or use only passages that have exactly ${plural(passages.each, "question")}.`,
      );
    }
    return passages.groups;
  });
}

/** The `alwaysTogether` and the `neverTogether` lists, as slots. Retired questions are left out. */
function resolveQuestionLists(
  catalog: readonly CatalogEntry[],
  { alwaysTogether = [], neverTogether = [] }: Rules,
): [number[][], number[][]] {
  if (alwaysTogether.length + neverTogether.length === 0) return [[], []];
  const slotById = new Map(catalog.map(({ id, slot }) => [id, slot]));
  const unknownIds = [...alwaysTogether, ...neverTogether].flat().filter((id) => !slotById.has(id));
  if (unknownIds.length > 0) {
    throw new QuizmintError(
      "unknown-question",
      `The rules name questions that the bank does not have: ${quoteList(unknownIds)}. Correct or remove these ids.`,
      { questionIds: unknownIds },
    );
  }
  const toActiveSlots = (ids: string[]) =>
    [...new Set(ids)].map((id) => slotById.get(id)!).filter((slot) => !catalog[slot]!.retired);
  return [alwaysTogether.map(toActiveSlots), neverTogether.map(toActiveSlots)];
}

/** Maps each slot to its `alwaysTogether` list. Throws if a list spans two pools, or if two lists share a question. */
function indexGroupsBySlot(
  groups: readonly number[][],
  space: Space,
  catalog: readonly CatalogEntry[],
): Map<number, number[]> {
  const poolOfSlot = new Map(
    groups.length === 0 ? [] : space.pools.flatMap(({ slots }, pool) => slots.map((slot) => [slot, pool] as const)),
  );
  const bySlot = new Map<number, number[]>();
  for (const group of groups) {
    const ids = quoteList(group.map((slot) => catalog[slot]!.id));
    if (new Set(group.map((slot) => poolOfSlot.get(slot))).size > 1) {
      throw unmetRuleError("alwaysTogether", `${ids} are always together, so they must all be in one section's pool.`);
    }
    if (group.some((slot) => bySlot.has(slot))) {
      throw unmetRuleError(
        "alwaysTogether",
        `One of the questions ${ids} is in two alwaysTogether lists. Join the two lists into one.`,
      );
    }
    for (const slot of group) bySlot.set(slot, group);
  }
  return bySlot;
}

/** The difficulty or the points of each unit, added up over its questions. */
export function unitValues(units: readonly Unit[], catalog: readonly CatalogEntry[], rule: TotalRule): number[] {
  const valueOf = (slot: number) =>
    rule === "totalPoints" ? catalog[slot]!.points : difficultyValue(catalog[slot]!.difficulty);
  const withoutDifficulty = units.flatMap(({ slots }) => slots.filter((slot) => valueOf(slot) === undefined));
  if (withoutDifficulty.length > 0) {
    const ids = quoteList(withoutDifficulty.map((slot) => catalog[slot]!.id));
    throw unmetRuleError(
      rule,
      phrase`Because you set ${{ field: rule }}, every question of the exam needs a difficulty, but there is none on ${ids}. Give each of these questions a difficulty.`,
    );
  }
  return units.map(({ slots }) => slots.reduce((sum, slot) => sum + valueOf(slot)!, 0));
}

export function slotsToUnits({ unitOfSlot }: RuleModel, slots: readonly number[]): number[] {
  return [...new Set(slots.flatMap((slot) => unitOfSlot.get(slot) ?? []))];
}

/** The slots of a paper's units, section by section. */
export function unitsToSlots({ units }: RuleModel, paperUnits: readonly number[]): number[] {
  return paperUnits.toSorted((a, b) => a - b).flatMap((unit) => units[unit]!.slots);
}

export const sumUnitValues = ({ values }: Pick<TotalConstraint, "values">, paperUnits: readonly number[]) =>
  paperUnits.reduce((sum, unit) => sum + values[unit]!, 0);

/** The first rule that a set breaks by itself. Rules that compare papers, such as `maxOverlap`, are not checked. */
export function findBrokenRule(model: RuleModel, slots: readonly number[]): RuleName | undefined {
  const paperUnits = slotsToUnits(model, slots);
  if (paperUnits.reduce((size, unit) => size + model.units[unit]!.slots.length, 0) !== slots.length)
    return "alwaysTogether";
  const exclusionLists = paperUnits.flatMap((unit) => model.units[unit]!.exclusionLists);
  if (new Set(exclusionLists).size < exclusionLists.length) return "neverTogether";
  return model.totals.find(
    (total) =>
      sumUnitValues(total, paperUnits) < total.min - EPSILON || sumUnitValues(total, paperUnits) > total.max + EPSILON,
  )?.rule;
}

/** Whether a set has exactly as many questions from each pool as the pool picks, and no other questions. */
export function isInSpace({ space, pools, units, unitOfSlot }: RuleModel, slots: readonly number[]): boolean {
  const counts = pools.map(() => 0);
  for (const slot of slots) if (unitOfSlot.has(slot)) counts[units[unitOfSlot.get(slot)!]!.pool]!++;
  return slots.length === space.size && pools.every(({ pick }, pool) => counts[pool] === pick);
}
