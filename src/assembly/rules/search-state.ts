// The state of a search: the exam's earlier papers, followed by the new ones. Counts are kept up to date with every
// change, so that the search can tell at once which papers break a rule. A `paperId` is a position in `papers`.
import type { Random } from "../../sequences/index.js";
import type { RuleName } from "../exam-rules.js";
import { findBrokenRule, slotsToUnits, unitsToSlots, type RuleModel } from "./model.js";

/** The rule that a paper breaks. "issued" means that its set is already in the ledger, or is twice in the batch. */
export type Violation = RuleName | "issued";

export interface DraftPaper {
  units: number[];
  /**
   * Whether the search must leave the paper alone. This is true for papers that are already issued, and for a new paper
   * once a retake for the same candidate has been chosen to avoid its questions.
   */
  isFixed: boolean;
  /** How often the paper's candidate has seen each unit on earlier papers. */
  timesSeen?: ReadonlyMap<number, number>;
  /** The number of other papers with which this paper shares more than `maxOverlap` questions. */
  conflictCount: number;
  /** Whether the paper is in the list of papers that must be checked for violations. */
  needsCheck?: boolean;
  hash: number;
}

type OverlapListener = (otherId: number, before: number, after: number) => void;

export type SearchState = ReturnType<typeof createSearchState>;

/**
 * `earlierPapers` are the issued papers that overlap is measured against. `earlierUses` tells how often each slot has
 * been used.
 */
export function createSearchState(
  model: RuleModel,
  earlierPapers: readonly (readonly number[])[],
  earlierUses: ReadonlyMap<number, number>,
  random: Random,
) {
  const { units, rules } = model;
  const maxOverlap = rules.maxOverlap ?? Infinity;
  const papers: DraftPaper[] = [];
  /** For each unit, the ids of the papers that have it. */
  const papersByUnit: number[][] = units.map(() => []);
  const useCounts = Int32Array.from(units, ({ slots }) => earlierUses.get(slots[0]!) ?? 0);
  /**
   * A paper's hash is the sum of the random keys of its units (Zobrist hashing). Two different sets have the same hash
   * once in 2⁴⁴ times. The search then treats them as the same set and avoids one of them, which does no harm.
   */
  const hashKeys = Float64Array.from(units, () => random() * 2 ** 12 + (random() >>> 20));
  /** For each hash, how many new papers and forbidden sets have it. More than one means a duplicate. */
  const hashCounts = new Map<number, number>();
  /** The papers that may break a rule. Any paper that is not in this list is either valid or fixed. */
  const papersToCheck: number[] = [];
  let overlapBuffer = new Int16Array(0);

  const hashOf = (paperUnits: readonly number[]) => paperUnits.reduce((sum, unit) => sum + hashKeys[unit]!, 0);
  const changeHashCount = (hash: number, change: number) => {
    const total = (hashCounts.get(hash) ?? 0) + change;
    if (total === 0) hashCounts.delete(hash);
    else hashCounts.set(hash, total);
  };

  function markForCheck(paperId: number): void {
    const paper = papers[paperId]!;
    if (paper.needsCheck || paper.isFixed) return;
    papersToCheck.push(paperId);
    paper.needsCheck = true;
  }

  /** The overlap of this paper with each paper, by id. The next call overwrites the array. */
  function countOverlaps(paperId: number): Int16Array {
    if (overlapBuffer.length < papers.length) overlapBuffer = new Int16Array(2 * papers.length);
    const counts = overlapBuffer.fill(0, 0, papers.length);
    if (maxOverlap === Infinity) return counts;
    for (const unit of papers[paperId]!.units) {
      const [papersWithUnit, { overlapWeight }] = [papersByUnit[unit]!, units[unit]!];
      for (let i = 0; i < papersWithUnit.length; i++) counts[papersWithUnit[i]!]! += overlapWeight;
    }
    counts[paperId] = 0;
    return counts;
  }

  /** Updates the counts, and `overlaps`, when a unit is added to a paper (sign 1) or removed from it (sign −1). */
  function updateCounts(
    paperId: number,
    unit: number,
    sign: 1 | -1,
    overlaps: Int16Array,
    onOverlapChange?: OverlapListener,
  ): void {
    const [paper, papersWithUnit, { overlapWeight }] = [papers[paperId]!, papersByUnit[unit]!, units[unit]!];
    if (sign < 0) papersWithUnit.splice(papersWithUnit.lastIndexOf(paperId), 1);
    const affectsOverlap = maxOverlap !== Infinity && overlapWeight !== 0;
    for (let i = 0; affectsOverlap && i < papersWithUnit.length; i++) {
      const otherId = papersWithUnit[i]!;
      const before = overlaps[otherId]!;
      const after = (overlaps[otherId] = before + sign * overlapWeight);
      onOverlapChange?.(otherId, before, after);
      const crossesLimit = before > maxOverlap !== after > maxOverlap;
      if (!crossesLimit) continue;
      paper.conflictCount += sign;
      papers[otherId]!.conflictCount += sign;
      if (sign > 0) markForCheck(otherId);
    }
    if (sign > 0) papersWithUnit.push(paperId);
    useCounts[unit]! += sign;
  }

  /** Replaces some units of a paper with others. */
  function replaceUnits(
    paperId: number,
    removed: readonly number[],
    added: readonly number[],
    overlaps = countOverlaps(paperId),
    onOverlapChange?: OverlapListener,
  ): void {
    const paper = papers[paperId]!;
    for (const unit of removed) updateCounts(paperId, unit, -1, overlaps, onOverlapChange);
    for (const unit of added) updateCounts(paperId, unit, 1, overlaps, onOverlapChange);
    paper.units = [...paper.units.filter((unit) => !removed.includes(unit)), ...added];
    changeHashCount(paper.hash, -1);
    changeHashCount((paper.hash = hashOf(paper.units)), 1);
    markForCheck(paperId);
  }

  function addPaper(paperUnits: readonly number[], timesSeen?: DraftPaper["timesSeen"]): number {
    const paperId = papers.push({ units: [], isFixed: false, timesSeen, conflictCount: 0, hash: 0 }) - 1;
    changeHashCount(0, 1);
    replaceUnits(paperId, [], paperUnits);
    return paperId;
  }

  const hasPerPaperRules = model.totals.length > 0 || units.some(({ exclusionLists }) => exclusionLists.length > 0);
  function findViolation(paperId: number): Violation | undefined {
    const { units: paperUnits, conflictCount, hash } = papers[paperId]!;
    const brokenRule = hasPerPaperRules ? findBrokenRule(model, unitsToSlots(model, paperUnits)) : undefined;
    return brokenRule ?? (conflictCount > 0 ? "maxOverlap" : hashCounts.get(hash)! > 1 ? "issued" : undefined);
  }

  /** Picks a random paper that breaks a rule and is not fixed. Returns undefined if there is none. */
  function pickViolation(): { paperId: number; violation: Violation } | undefined {
    while (papersToCheck.length > 0) {
      const position = random() % papersToCheck.length;
      const paperId = papersToCheck[position]!;
      const violation = papers[paperId]!.isFixed ? undefined : findViolation(paperId);
      if (violation) return { paperId, violation };
      papers[paperId]!.needsCheck = false;
      papersToCheck[position] = papersToCheck.at(-1)!;
      papersToCheck.pop();
    }
    return undefined;
  }

  /** Records sets that are already in the ledger, so that the search avoids them. */
  function forbid(sets: readonly (readonly number[])[]): void {
    for (const slots of sets) {
      const paperUnits = slotsToUnits(model, slots);
      if (unitsToSlots(model, paperUnits).length === slots.length) changeHashCount(hashOf(paperUnits), 1);
    }
    for (let paperId = earlierPapers.length; paperId < papers.length; paperId++) markForCheck(paperId);
  }

  for (const slots of earlierPapers) {
    const paperUnits = slotsToUnits(model, slots);
    for (const unit of paperUnits) papersByUnit[unit]!.push(papers.length);
    papers.push({ units: paperUnits, isFixed: true, conflictCount: 0, hash: 0 });
  }
  return {
    model,
    maxOverlap,
    hasPerPaperRules,
    firstNewId: earlierPapers.length,
    papers,
    papersByUnit,
    useCounts,
    hashKeys,
    hashCounts,
    pickViolation,
    countOverlaps,
    replaceUnits,
    addPaper,
    findViolation,
    forbid,
  };
}
