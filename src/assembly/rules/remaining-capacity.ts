// Proven limits on how many more papers an exam can issue under its rules. They ignore `balance` and `retakes`.
import type { RuleName } from "../exam-rules.js";
import type { Space } from "../space.js";
import { countedSize, maxPapers } from "./bounds.js";
import { findBrokenRule, isInSpace, type RuleModel } from "./model.js";
import { createOverlapIndex } from "./overlap-index.js";
import { freeOverlap } from "./overlap-rule.js";

type SlotSets = readonly (readonly number[])[];

export interface RemainingCapacity {
  /** An upper bound on the number of papers that can still be issued. */
  most: bigint;
  /** Whether it is certain that exactly that many papers can be issued. */
  isExact: boolean;
  /** The rule that excludes the most sets, if any rule excludes some. */
  rule?: RuleName;
}

/** Whether a space is small enough to check its sets one by one. */
export const canEnumerate = ({ count, size }: Space) => count * BigInt(size) <= 2_000_000n;

const setKey = (slots: readonly number[]) => slots.toSorted((a, b) => a - b).join();

/**
 * Computes the capacity from the upper bounds. `unused` is the number of the space's sets that are not in the ledger.
 */
export function* remainingByBounds(
  model: RuleModel,
  earlierPapers: SlotSets,
  unused: bigint,
): Generator<void, RemainingCapacity> {
  const { space, rules, uncounted } = model;
  const overlapBound = maxPapers(space, freeOverlap(model));
  if (overlapBound - BigInt(earlierPapers.length) >= unused) return { most: unused, isExact: unused === 0n };
  // An earlier paper counts against the bound only if, with the bank as it is now, it is in the space and within the
  // limit.
  const overlapIndex = createOverlapIndex(uncounted);
  let most = overlapBound;
  for (const slots of earlierPapers) {
    yield;
    if (!isInSpace(model, slots) || overlapIndex.findFirstOverlapAbove(slots, rules.maxOverlap ?? Infinity) !== -1)
      continue;
    overlapIndex.add(slots);
    most--;
  }
  return most < unused ? { most, isExact: most === 0n, rule: "maxOverlap" } : { most: unused, isExact: unused === 0n };
}

/** Whether two different sets of the space can share too much. They differ in at least one question. */
export const canSetsConflict = (model: RuleModel) => freeOverlap(model) < countedSize(model.space) - 1;

export interface EnumeratedCapacity extends RemainingCapacity {
  /** The numbers, in the space, of the sets that could be issued next. */
  allowed: number[];
}

/**
 * Computes the capacity of a small space by checking every set against the rules, the exam's earlier papers and the
 * sets that are in the ledger.
 */
export function* remainingByEnumeration(
  model: RuleModel,
  earlierPapers: SlotSets,
  issuedSets: SlotSets,
): Generator<void, EnumeratedCapacity> {
  const { space, rules, uncounted } = model;
  const overlapIndex = createOverlapIndex(uncounted);
  for (const slots of earlierPapers) overlapIndex.add(slots);
  const issuedKeys = new Set(issuedSets.map(setKey));
  const exclusionsByRule = new Map<RuleName, number>();
  const allowed: number[] = [];
  for (let number = 0n; number < space.count; number++, yield) {
    const slots = space.at(number);
    if (issuedKeys.size > 0 && issuedKeys.has(setKey(slots))) continue;
    const rule =
      findBrokenRule(model, slots) ??
      (overlapIndex.findFirstOverlapAbove(slots, rules.maxOverlap ?? Infinity) === -1 ? undefined : "maxOverlap");
    if (rule) exclusionsByRule.set(rule, (exclusionsByRule.get(rule) ?? 0) + 1);
    else allowed.push(Number(number));
  }
  // Each set was checked by itself. If the sets can share too much with each other, the count is only an upper bound.
  const mayConflict = canSetsConflict(model) && allowed.length > 1;
  const rule = [...exclusionsByRule].sort((a, b) => b[1] - a[1])[0]?.[0];
  return { most: BigInt(allowed.length), isExact: !mayConflict, rule, allowed };
}

/** Combines the two proofs. A bound of 1 is exact if any set is allowed. */
export function tighterCapacity(bound: RemainingCapacity, enumerated: RemainingCapacity): RemainingCapacity {
  return enumerated.most <= bound.most ? enumerated : { ...bound, isExact: bound.most <= 1n };
}
