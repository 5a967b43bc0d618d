// Proofs of how many more papers an exam's rules leave room for. Balance and retakes play no part in them.
import type { RuleName } from "../exam-rules.js";
import type { Space } from "../space.js";
import { maxPapers } from "./bounds.js";
import { isInSpace, ruleBrokenBy, type RuleModel } from "./model.js";
import { createOverlapIndex } from "./overlap-index.js";

type Sets = readonly (readonly number[])[];

export interface RemainingCapacity {
  /** No more papers than this can still be issued. */
  most: bigint;
  /** Whether that many certainly can. */
  isExact: boolean;
  /** The rule that takes most of the room, if any takes some. */
  rule?: RuleName;
}

/** A space of up to this many sets can be gone through one by one. */
export const canEnumerate = ({ count, size }: Space) => count * BigInt(size) <= 2_000_000n;

const keyOf = (slots: readonly number[]) => slots.toSorted((a, b) => a - b).join();

/** From counting alone. `unused` is the number of sets of the space that are not in the ledger. */
export function* remainingByBounds(
  model: RuleModel,
  earlier: Sets,
  unused: bigint,
): Generator<void, RemainingCapacity> {
  const { space, rules, common } = model;
  const ceiling = maxPapers(space, rules.maxOverlap);
  if (ceiling - BigInt(earlier.length) >= unused) return { most: unused, isExact: unused === 0n };
  // An earlier paper takes up room only if it is in the space, and keeps the limit, as the bank now stands.
  const index = createOverlapIndex(common);
  let most = ceiling;
  for (const slots of earlier) {
    yield;
    if (!isInSpace(model, slots) || index.firstBeyond(slots, rules.maxOverlap ?? Infinity) !== -1) continue;
    index.add(slots);
    most--;
  }
  return most < unused ? { most, isExact: most === 0n, rule: "maxOverlap" } : { most: unused, isExact: unused === 0n };
}

/** From trying every set of a small space against the rules, the exam's earlier papers and the ledger's `used` sets. */
export function* remainingByEnumeration(
  model: RuleModel,
  earlier: Sets,
  used: Sets,
): Generator<void, RemainingCapacity> {
  const { space, rules, common } = model;
  const index = createOverlapIndex(common);
  for (const slots of earlier) index.add(slots);
  const taken = new Set(used.map(keyOf));
  const broken = new Map<RuleName, number>();
  let most = 0n;
  for (let number = 0n; number < space.count; number++, yield) {
    const slots = space.at(number);
    if (taken.size > 0 && taken.has(keyOf(slots))) continue;
    const rule =
      ruleBrokenBy(model, slots) ??
      (index.firstBeyond(slots, rules.maxOverlap ?? Infinity) === -1 ? undefined : "maxOverlap");
    if (rule) broken.set(rule, (broken.get(rule) ?? 0) + 1);
    else most++;
  }
  const mayClash = maxPapers(space, rules.maxOverlap) < space.count && most > 1n;
  return { most, isExact: !mayClash, rule: [...broken].sort((a, b) => b[1] - a[1])[0]?.[0] };
}
