// Decides, for each request, where its papers come from: the exam's stored design, a new design, or local search alone.
import type { Random } from "../../sequences/index.js";
import { conflictProbability, maxPapers } from "./bounds.js";
import { chooseDesignParameters, countDesignPapers, drawDesign, type Design } from "./design.js";
import { fitDesign, type FittedDesign } from "./fit-design.js";
import type { RuleModel } from "./model.js";
import { freeOverlap } from "./overlap-rule.js";
import { canSetsConflict } from "./remaining-capacity.js";

/**
 * Estimates how many papers local search can find, given the probability p that two random papers share too much. The
 * estimate is between 10 / p and 50 / p, and is nearer to 50 / p when p is small.
 */
const estimateSearchCapacity = (probability: number) => Math.min(50, 10 / probability ** 0.45) / probability;
/** If local search can find this many more papers, no design is used. */
const AMPLE_CAPACITY = 50_000;
/**
 * The estimate is too high for small pools. So a design is also started, or kept, if it reaches this share of the proven
 * bound on the number of papers.
 */
const [SHARE_TO_START, SHARE_TO_KEEP] = [0.8, 0.5];

/** The share of a design's papers for which every place has a question. */
function shareOfCompletePapers({ design, choices }: FittedDesign): number {
  const shareOfFilled = (group: number[]) =>
    group.filter((place) => choices.get(place)!.length > 0).length / group.length;
  return design.groups.reduce((share, group) => share * shareOfFilled(group), 1);
}

/** Returns the design that is likely to give the most papers, or undefined if local search would do as well. */
export function chooseDesign(
  model: RuleModel,
  earlierPapers: readonly (readonly number[])[],
  stored: Design | undefined,
  random: Random,
): FittedDesign | undefined {
  const { space, rules, pools, totals } = model;
  const maxOverlap = freeOverlap(model);
  if (!canSetsConflict(model) || pools.some(({ hasGroups }) => hasGroups)) return undefined;
  const probability = conflictProbability(space, maxOverlap);
  const issued = earlierPapers.length;
  const searchRoom = estimateSearchCapacity(probability) - issued;
  if (searchRoom >= AMPLE_CAPACITY) return undefined;

  const uses = new Map<number, number>();
  for (const slots of earlierPapers) for (const slot of slots) uses.set(slot, (uses.get(slot) ?? 0) + 1);
  const fit = (design: Design) => fitDesign(design, space, maxOverlap, uses, random);
  // A band for a total rules out most of a design's papers, whereas local search can move a paper into the band.
  const shareInBands = 1 / 10 ** totals.length;
  const beatsSearch = (room: number, shareOfBound: number) =>
    room > searchRoom || room + issued >= shareOfBound * Number(maxPapers(space, maxOverlap));

  const kept = stored && fit(stored);
  const keptRoom = kept
    ? Math.max(0, Number(countDesignPapers(kept.design)) - issued) * shareOfCompletePapers(kept) * shareInBands
    : 0;
  const parameters = chooseDesignParameters(space, maxOverlap);
  if (parameters) {
    // A new design knows nothing of the earlier papers, so each of them rules out some of its papers.
    const room = Number(countDesignPapers(parameters)) * (1 - probability) ** issued * shareInBands;
    const hasNoSubstitutes = space.pools.every(
      ({ pick, slots }) => slots.length === pick * parameters.q || slots.length === pick,
    );
    const isBetter = !kept || (countDesignPapers(parameters) !== countDesignPapers(kept.design) && room > keptRoom);
    if (room >= 1 && isBetter && beatsSearch(room, SHARE_TO_START) && (hasNoSubstitutes || !rules.balance))
      return fit(drawDesign(space, parameters, random));
  }
  return kept && beatsSearch(keptRoom, SHARE_TO_KEEP) ? kept : undefined;
}
