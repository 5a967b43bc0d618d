// Decides which questions count towards `maxOverlap`. Issuing, capacity, registering and the report all ask here.
//
// A section that picks its whole pool puts those questions on every new paper. Such a question does not count, as long
// as every paper that was drawn for the exam has it. If a pool has shrunk to that size, earlier papers may lack the
// question. It is then "forced": every new paper must have it, and it counts.
import type { PossiblyShortPool } from "../pools.js";
import type { RuleModel } from "./model.js";

export interface EarlierPaper {
  slots: readonly number[];
  /** A registered paper need not follow the exam's sections, so it may lack a question without making it count. */
  registered: boolean;
}

function keepThoseOnEveryPaper(slots: Iterable<number>, papers: readonly EarlierPaper[]): Set<number> {
  let kept = [...slots];
  for (const paper of papers) {
    if (kept.length === 0) break;
    const onPaper = new Set(paper.slots);
    if (!paper.registered) kept = kept.filter((slot) => onPaper.has(slot));
  }
  return new Set(kept);
}

/** The slots that do not count. In a pool that has become too small, a retired question keeps its place among them. */
export function findUncountedSlots(pools: readonly PossiblyShortPool[], papers: readonly EarlierPaper[]): Set<number> {
  const withoutChoice = pools.flatMap(({ pick, slots, matching }) => {
    if (slots.length >= pick) return slots.length === pick ? slots : [];
    return [...slots, ...matching.filter(({ retired }) => retired).map(({ slot }) => slot)];
  });
  return keepThoseOnEveryPaper(withoutChoice, papers);
}

/** The model for the papers that come after these. */
export function modelAfter(model: RuleModel, papers: readonly EarlierPaper[]): RuleModel {
  const uncounted = keepThoseOnEveryPaper(model.common, papers);
  if (uncounted.size === model.uncounted.size) return model;
  const units = model.units.map((unit) => ({
    ...unit,
    overlapWeight: unit.slots.filter((slot) => !uncounted.has(slot)).length,
  }));
  return { ...model, units, uncounted };
}

export const forcedSlots = ({ common, uncounted }: RuleModel) => [...common].filter((slot) => !uncounted.has(slot));

/**
 * How many questions two new papers may share in the pools that have a choice. It is negative if the forced questions
 * alone are too many, and Infinity if the exam has no limit.
 */
export const freeOverlap = ({ rules: { maxOverlap = Infinity }, common, uncounted }: RuleModel) =>
  maxOverlap - (common.size - uncounted.size);
