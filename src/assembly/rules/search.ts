// Finds a batch of papers that follow an exam's rules. Papers come from the exam's design (see design.ts) for as long
// as it has usable ones. The rest start as random papers and are repaired by local search (see repair.ts).
import type { Random } from "../../sequences/index.js";
import { balanceUses } from "./balance.js";
import { conflictProbability } from "./bounds.js";
import { MAX_DESIGN_MISSES, usableDesignPapers } from "./design-papers.js";
import type { FittedDesign } from "./fit-design.js";
import { initialSolution } from "./initial-solution.js";
import { slotsToUnits, unitsToSlots, type RuleModel } from "./model.js";
import { createOverlapIndex } from "./overlap-index.js";
import { freeOverlap } from "./overlap-rule.js";
import { createRepairer, DEFAULT_SCHEDULE, type AnnealingSchedule } from "./repair.js";
import { createSearchState, type SearchState, type Violation } from "./search-state.js";

/** What the exam has already issued, as far as its rules need to know. Each paper is a list of slots. */
export interface History {
  papers: readonly (readonly number[])[];
  /** How often each slot has been used. */
  uses: ReadonlyMap<number, number>;
  byCandidate: ReadonlyMap<string, readonly (readonly number[])[]>;
  /** Each candidate's papers in other exams, whose questions they must not get. */
  seenElsewhere: ReadonlyMap<string, readonly (readonly number[])[]>;
}

export const NO_HISTORY: History = { papers: [], uses: new Map(), byCandidate: new Map(), seenElsewhere: new Map() };

/** A question from an avoided exam counts as seen this often, so that every other question is taken before it. */
const TIMES_SEEN_ELSEWHERE = 2 ** 20;

/** How many repair steps a newly added paper gets before the search turns to annealing. */
const MAX_QUICK_REPAIR_STEPS = 60;
/** The first round of annealing takes this long for each paper. */
const MS_PER_PAPER = 1.5;
/** Each round of annealing is this many times as long as the round before. */
const ROUND_GROWTH = 2;
const MIN_ROUND_MS = 200;
/**
 * Annealing fits up to about 1.5 times as many papers as adding them one by one does. If a request needs more than this
 * factor, the remaining papers are not added for annealing.
 */
const MAX_ANNEALING_GAIN = 1.8;

/**
 * The cost of two papers that share exactly `maxOverlap` questions. The more such pairs there are for each pair that is
 * over the limit, the lower the cost must be. Otherwise these pairs together would outweigh the rule itself.
 */
function chooseAtLimitCost(model: RuleModel): number {
  const [space, maxOverlap] = [model.space, freeOverlap(model)];
  const probabilityOverLimit = conflictProbability(space, maxOverlap);
  return maxOverlap <= 0
    ? 0
    : Math.min(
        0.39,
        (0.43 * probabilityOverLimit) / (conflictProbability(space, maxOverlap - 1) - probabilityOverLimit),
      );
}

/** Counts the new papers that follow all the rules together, after the papers that break a rule are left out. */
function* countValidPapers({
  model,
  papers,
  firstNewId,
  maxOverlap,
  findViolation,
}: SearchState): Generator<void, number> {
  const overlapIndex = createOverlapIndex(model.uncounted);
  const sortKey = (paperId: number) => (paperId < firstNewId ? -1 : papers[paperId]!.conflictCount);
  let count = 0;
  for (const paperId of [...papers.keys()].sort((a, b) => sortKey(a) - sortKey(b))) {
    yield;
    const slots = unitsToSlots(model, papers[paperId]!.units);
    const violation = paperId < firstNewId ? undefined : findViolation(paperId);
    if (violation && (violation !== "maxOverlap" || overlapIndex.findFirstOverlapAbove(slots, maxOverlap) !== -1))
      continue;
    overlapIndex.add(slots);
    count += Number(paperId >= firstNewId);
  }
  return count;
}

/** The generators yield often, so that other requests can run. Deadlines are in `performance.now()` time. */
export interface Search {
  /**
   * Adds papers one by one, for as long as each is quick to repair. Returns true if all the papers were added. It may
   * be called again, and then continues where it stopped.
   */
  fill: (deadline: number) => Generator<void, boolean>;
  /**
   * Adds all the remaining papers at once, and anneals the whole batch in longer and longer rounds. The batch's earlier
   * papers may change too, so more papers fit than when they are added one by one. Returns true if all the papers are
   * valid by the deadline.
   */
  anneal: (deadline: number) => Generator<void, boolean>;
  /** Makes the use of questions more even, and keeps the batch valid. */
  evenOut: (deadline: number) => Generator<void>;
  /** Records sets that are already in the ledger, so that the search avoids them. */
  forbid: (sets: readonly (readonly number[])[]) => void;
  /** Makes these sets, which must follow every rule, the batch of a search that has not started. */
  adopt: (sets: readonly (readonly number[])[]) => void;
  /** The number of new papers at the last moment when the whole batch was valid. */
  settled: () => number;
  /** Counts the new papers that could be issued together, even if the whole batch is not valid. */
  countFound: () => Generator<void, number>;
  /** The violation that the search has met most often since the batch was last valid. */
  obstacle: () => Violation | undefined;
  /** The slots of each new paper. */
  sets: () => number[][];
}

/** Starts a search with one paper for each entry of `candidates`. Null stands for a paper with no named candidate. */
export function createSearch(
  model: RuleModel,
  history: History,
  candidates: readonly (string | null)[],
  fitted: FittedDesign | undefined,
  random: Random,
): Search {
  const state = createSearchState(model, history.papers, history.uses, random);
  const { papers, firstNewId } = state;
  const repairer = createRepairer(state, random);
  const paperIdsByCandidate = new Map<string, number[]>();
  /** The number of new papers at the last moment when the whole batch was valid. */
  let validCount = 0;
  /** How often each violation has been met since the batch was last valid. */
  const violationCounts = new Map<Violation, number>();

  /**
   * Records that the next paper is for this candidate, and counts how often they have seen each unit. Their other
   * papers in this batch become fixed, because the next paper is chosen to avoid those questions.
   */
  function assignNextPaper(candidate: string | null): Map<number, number> | undefined {
    if (candidate === null) return undefined;
    const seenElsewhere = slotsToUnits(model, history.seenElsewhere.get(candidate)?.flat() ?? []);
    const timesSeen = new Map(seenElsewhere.map((unit) => [unit, TIMES_SEEN_ELSEWHERE]));
    if (model.rules.retakes !== "fresh") return timesSeen.size > 0 ? timesSeen : undefined;
    const papersInBatch = (paperIdsByCandidate.get(candidate) ?? []).map((paperId) => papers[paperId]!);
    for (const paper of papersInBatch) paper.isFixed = true;
    paperIdsByCandidate.set(candidate, [...(paperIdsByCandidate.get(candidate) ?? []), papers.length]);
    const issuedPapers = (history.byCandidate.get(candidate) ?? []).map((slots) => slotsToUnits(model, slots));
    for (const unit of [...issuedPapers, ...papersInBatch.map(({ units }) => units)].flat())
      timesSeen.set(unit, (timesSeen.get(unit) ?? 0) + 1);
    return timesSeen.size > 0 ? timesSeen : undefined;
  }

  const designPapers = fitted ? usableDesignPapers(model, fitted, history.papers, random) : [].values();
  /** Design papers that were skipped because a candidate had seen some of their questions. Others may get them. */
  const skippedPapers: number[][] = [];

  function* nextPaper(timesSeen: ReadonlyMap<number, number> | undefined): Generator<void, number[]> {
    const isNewToCandidate = (paperUnits: number[]) =>
      !timesSeen || paperUnits.every((unit) => !timesSeen.has(unit) || model.common.has(model.units[unit]!.slots[0]!));
    const skippedPosition = skippedPapers.findIndex(isNewToCandidate);
    if (skippedPosition !== -1) return skippedPapers.splice(skippedPosition, 1)[0]!;
    for (let next; skippedPapers.length < MAX_DESIGN_MISSES && !(next = designPapers.next()).done; yield) {
      if (!next.value) continue;
      const paperUnits = slotsToUnits(model, next.value);
      if (isNewToCandidate(paperUnits)) return paperUnits;
      skippedPapers.push(paperUnits);
    }
    return initialSolution(model, { timesSeen, useCounts: model.rules.balance ? state.useCounts : undefined }, random);
  }

  function* addPaper(): Generator<void> {
    const timesSeen = assignNextPaper(candidates[papers.length - firstNewId]!);
    state.addPaper(yield* nextPaper(timesSeen), timesSeen);
    yield;
  }

  /** Takes repair steps until the batch is valid or `scheduleAt` gives undefined. Returns whether it is valid. */
  function* repair(scheduleAt: (steps: number) => AnnealingSchedule | undefined): Generator<void, boolean> {
    for (let steps = 0, schedule; (schedule = scheduleAt(steps)); steps++, yield) {
      const step = repairer.step(schedule);
      if (!step) {
        violationCounts.clear();
        validCount = papers.length - firstNewId;
        return true;
      }
      const violation = step.violation === "issued" && papers[step.paperId]!.timesSeen ? "retakes" : step.violation;
      violationCounts.set(violation, (violationCounts.get(violation) ?? 0) + 1);
    }
    return false;
  }

  function* fill(deadline: number): Generator<void, boolean> {
    while (yield* repair((steps) => (steps < MAX_QUICK_REPAIR_STEPS ? DEFAULT_SCHEDULE : undefined))) {
      if (validCount === candidates.length) return true;
      if (performance.now() > deadline) break;
      yield* addPaper();
    }
    return false;
  }

  function* anneal(deadline: number): Generator<void, boolean> {
    const isLimitedByOverlap = violationCounts.has("maxOverlap");
    const isWithinReach = firstNewId + candidates.length <= MAX_ANNEALING_GAIN * (firstNewId + validCount) + 10;
    // A retake depends on the same candidate's previous paper, so it cannot be added until that paper is valid.
    const canAdd = () =>
      papers.length - firstNewId < candidates.length &&
      !paperIdsByCandidate.has(candidates[papers.length - firstNewId] ?? "");
    const atLimitCost = isLimitedByOverlap ? chooseAtLimitCost(model) : 0;
    const firstRoundMs = Math.max(MIN_ROUND_MS, MS_PER_PAPER * (isWithinReach ? candidates.length : 0));
    for (let roundMs = firstRoundMs; performance.now() < deadline; roundMs *= ROUND_GROWTH) {
      while (isLimitedByOverlap && isWithinReach && canAdd() && performance.now() < deadline) yield* addPaper();
      const start = performance.now();
      const remainingMs = deadline - start;
      const durationMs = remainingMs < (1 + ROUND_GROWTH / 2) * roundMs ? remainingMs : roundMs;
      const scheduleAt = () => {
        const progress = (performance.now() - start) / durationMs;
        return progress < 1
          ? { temperature: 0.24 - 0.08 * progress, atLimitCost: atLimitCost * Math.max(0, 1 - progress / 0.7) }
          : undefined;
      };
      if (!(yield* repair(scheduleAt))) {
        if (!isWithinReach && roundMs > 2 * firstRoundMs) break;
      } else if (yield* fill(deadline)) return true;
      else roundMs /= ROUND_GROWTH;
    }
    return false;
  }

  return {
    fill,
    anneal,
    evenOut: (deadline: number) => balanceUses(state, repairer, deadline, random),
    forbid: state.forbid,
    adopt(sets) {
      for (const slots of sets) state.addPaper(slotsToUnits(model, slots));
      validCount = sets.length;
    },
    settled: () => validCount,
    *countFound() {
      return Math.max(validCount, yield* countValidPapers(state));
    },
    obstacle: () => [...violationCounts].sort((a, b) => b[1] - a[1])[0]?.[0],
    sets: () => papers.slice(firstNewId).map(({ units }) => unitsToSlots(model, units)),
  };
}
