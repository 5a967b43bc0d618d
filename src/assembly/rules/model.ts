// An exam's rules in terms of units: a unit is one question, or questions that are always together.
import { QuizmintError } from "../../errors.js";
import { phrase, type Message } from "../../messages.js";
import { difficultyValue } from "../../questions/question.js";
import { quote, quoteList } from "../../wording.js";
import type { Band, RuleName, Rules } from "../exam-rules.js";
import type { CatalogEntry } from "../pools.js";
import type { Space } from "../space.js";

export type TotalRule = "totalDifficulty" | "totalPoints";

export interface Unit {
  slots: number[];
  pool: number;
  /** What it adds to the overlap of two papers that both have it: nothing, if every paper has it. */
  weight: number;
  /** The lists of `neverTogether` that it is in. */
  clashes: number[];
}

export interface UnitPool {
  pick: number;
  units: number[];
  hasGroups: boolean;
}

export interface Total extends Band {
  rule: TotalRule;
  /** By unit. */
  values: number[];
}

export interface RuleModel {
  space: Space;
  rules: Rules;
  units: Unit[];
  unitOfSlot: Map<number, number>;
  pools: UnitPool[];
  totals: Total[];
  /** The slots that every paper has. */
  common: Set<number>;
}

/** Sums of decimals are not exact in binary. */
export const SLACK = 1e-9;

export function unmetRule(rule: RuleName, message: Message, details = {}): QuizmintError {
  return new QuizmintError("rules-unmet", message, { rule, found: 0, ...details });
}

export const commonSlots = ({ pools }: Space) =>
  new Set(pools.flatMap(({ pick, slots }) => (pick === slots.length ? slots : [])));

export function buildModel(space: Space, catalog: readonly CatalogEntry[], rules: Rules): RuleModel {
  const common = commonSlots(space);
  const [together, apart] = slotsOfGroups(catalog, rules);
  const groupOfSlot = groupsBySlot(together, space, catalog);
  const units: Unit[] = [];
  const unitOfSlot = new Map<number, number>();
  const pools = space.pools.map(({ pick, slots }, pool): UnitPool => {
    const first = units.length;
    for (const slot of slots) {
      if (unitOfSlot.has(slot)) continue;
      const members = groupOfSlot.get(slot) ?? [slot];
      for (const member of members) unitOfSlot.set(member, units.length);
      units.push({ slots: members, pool, weight: common.has(slot) ? 0 : members.length, clashes: [] });
    }
    return {
      pick,
      units: Array.from({ length: units.length - first }, (_, place) => first + place),
      hasGroups: units.length - first < slots.length,
    };
  });

  apart.forEach((slots, clash) => {
    for (const slot of slots) {
      const unit = units[unitOfSlot.get(slot) ?? -1];
      if (unit?.clashes.includes(clash)) {
        throw unmetRule(
          "neverTogether",
          `${quote(catalog[slot]!.id)} must be both always and never together with another question.`,
        );
      }
      unit?.clashes.push(clash);
    }
  });
  const totals = (["totalDifficulty", "totalPoints"] as const).flatMap((rule) => {
    const band = rules[rule];
    return band ? { ...band, rule, values: valuesOf(units, catalog, rule) } : [];
  });
  return { space, rules, units, unitOfSlot, pools, totals, common };
}

function slotsOfGroups(
  catalog: readonly CatalogEntry[],
  { alwaysTogether = [], neverTogether = [] }: Rules,
): [number[][], number[][]] {
  if (alwaysTogether.length + neverTogether.length === 0) return [[], []];
  const slotById = new Map(catalog.map(({ id, slot }) => [id, slot]));
  const unknown = [...alwaysTogether, ...neverTogether].flat().filter((id) => !slotById.has(id));
  if (unknown.length > 0) {
    throw new QuizmintError(
      "unknown-question",
      `The rules name questions that the bank does not have: ${quoteList(unknown)}.`,
      { questionIds: unknown },
    );
  }
  const live = (ids: string[]) =>
    [...new Set(ids)].map((id) => slotById.get(id)!).filter((slot) => !catalog[slot]!.retired);
  return [alwaysTogether.map(live), neverTogether.map(live)];
}

function groupsBySlot(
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
      throw unmetRule("alwaysTogether", `${ids} are always together, so they must all be in one section's pool.`);
    }
    if (group.some((slot) => bySlot.has(slot))) {
      throw unmetRule("alwaysTogether", `One of ${ids} is in two lists of alwaysTogether. Join the two lists.`);
    }
    for (const slot of group) bySlot.set(slot, group);
  }
  return bySlot;
}

export function valuesOf(units: readonly Unit[], catalog: readonly CatalogEntry[], rule: TotalRule): number[] {
  const valueOf = (slot: number) =>
    rule === "totalPoints" ? catalog[slot]!.points : difficultyValue(catalog[slot]!.difficulty);
  const unrated = units.flatMap(({ slots }) => slots.filter((slot) => valueOf(slot) === undefined));
  if (unrated.length > 0) {
    const ids = quoteList(unrated.map((slot) => catalog[slot]!.id));
    throw unmetRule(
      rule,
      phrase`To keep to ${{ field: rule }}, every question of the exam needs a difficulty, but there is none on ${ids}.`,
    );
  }
  return units.map(({ slots }) => slots.reduce((sum, slot) => sum + valueOf(slot)!, 0));
}

export function unitsOf({ unitOfSlot }: RuleModel, slots: readonly number[]): number[] {
  return [...new Set(slots.flatMap((slot) => unitOfSlot.get(slot) ?? []))];
}

/** A paper's slots, section by section. */
export function slotsOf({ units }: RuleModel, paper: readonly number[]): number[] {
  return paper.toSorted((a, b) => a - b).flatMap((unit) => units[unit]!.slots);
}

export const sumOf = ({ values }: Pick<Total, "values">, paper: readonly number[]) =>
  paper.reduce((sum, unit) => sum + values[unit]!, 0);

/** The first rule that a set of the space breaks by itself, whatever other papers there are. */
export function ruleBrokenBy(model: RuleModel, slots: readonly number[]): RuleName | undefined {
  const paper = unitsOf(model, slots);
  if (paper.reduce((size, unit) => size + model.units[unit]!.slots.length, 0) !== slots.length) return "alwaysTogether";
  const clashes = paper.flatMap((unit) => model.units[unit]!.clashes);
  if (new Set(clashes).size < clashes.length) return "neverTogether";
  return model.totals.find(
    (total) => sumOf(total, paper) < total.min - SLACK || sumOf(total, paper) > total.max + SLACK,
  )?.rule;
}

/** Whether a set has as many questions of each pool as the pool picks, and no others. */
export function isInSpace({ space, pools, units, unitOfSlot }: RuleModel, slots: readonly number[]): boolean {
  const counts = pools.map(() => 0);
  for (const slot of slots) if (unitOfSlot.has(slot)) counts[units[unitOfSlot.get(slot)!]!.pool]!++;
  return slots.length === space.size && pools.every(({ pick }, pool) => counts[pool] === pick);
}
