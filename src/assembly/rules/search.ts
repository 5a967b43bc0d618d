// Finds a batch of papers that keep an exam's rules: from the exam's design as far as that goes, and by local search.
import type { Random } from "../../sequences/index.js";
import { evenOut, spreadOf } from "./balance.js";
import { chanceOfConflict, countedSize, maxPapers } from "./bounds.js";
import { bestShape, drawDesign, papersOf, sizeOfDesign, type Design } from "./design.js";
import { initialSolution } from "./initial-solution.js";
import { isInSpace, ruleBrokenBy, slotsOf, unitsOf, type RuleModel } from "./model.js";
import { createOverlapIndex } from "./overlap-index.js";
import { CALM, createMender, type AnnealingSchedule } from "./repair.js";
import { createSearchState, type Fault, type SearchState } from "./search-state.js";

/** What the exam has issued, as far as its rules need it. */
export interface History {
  papers: readonly (readonly number[])[];
  /** By slot. */
  uses: ReadonlyMap<number, number>;
  byCandidate: ReadonlyMap<string, readonly (readonly number[])[]>;
}

export const NO_HISTORY: History = { papers: [], uses: new Map(), byCandidate: new Map() };

/** A search reaches from 10 to 50 papers over the chance that two random ones conflict: more where that chance is small. */
const searchReach = (chance: number) => Math.min(50, 10 / chance ** 0.45) / chance;
/** With room for this many papers by search, a design would only leave questions out. */
const AMPLE = 50_000;
/** A design that has turned out this many unusable papers in a row no longer suits the bank. */
const MOST_MISSES = 20_000;
const QUICK_STEPS = 60;
/** The first round of annealing takes this long for each paper, and each round this many times the one before. */
const [MS_PER_PAPER, ROUND_GROWTH] = [1.5, 2];
const SHORTEST_ROUND_MS = 200;
/** Annealing packs up to about 1.5 times what adding one by one does, so it is not tried for more than this. */
const OUT_OF_REACH = 1.8;

/** A new design for an exam that has issued nothing, if one would give more papers than a search. */
export function chooseDesign({ space, rules, pools, totals }: RuleModel, random: Random): Design | undefined {
  const { maxOverlap = Infinity, balance } = rules;
  const shape =
    maxOverlap < countedSize(space) && !pools.some(({ hasGroups }) => hasGroups)
      ? bestShape(space, maxOverlap)
      : undefined;
  if (!shape) return undefined;
  const reach = searchReach(chanceOfConflict(space, maxOverlap));
  const usesAll = space.pools.every(({ pick, slots }) => slots.length === pick * shape.q || slots.length === pick);
  // A band turns most of a design's papers down, where a search steers into it.
  const usable = Number(sizeOfDesign(shape)) / 10 ** totals.length;
  const isOptimal = BigInt(Math.floor(1.25 * usable)) >= maxPapers(space, maxOverlap);
  const wins = (usable > reach || isOptimal) && reach < AMPLE && (usesAll || !balance);
  return wins ? drawDesign(space, shape, random) : undefined;
}

/** Where many pairs are at the limit for each one past it, each must cost less, or they would outweigh the rule. */
function cautionFor({ space, rules: { maxOverlap = 0 } }: RuleModel): number {
  const past = chanceOfConflict(space, maxOverlap);
  return maxOverlap === 0 ? 0 : Math.min(0.39, (0.43 * past) / (chanceOfConflict(space, maxOverlap - 1) - past));
}

/** How many of a batch's new papers keep the rules together, if those that do not are left out. */
function* validPart({ model, sheets, first, limit, faultOf }: SearchState): Generator<void, number> {
  const index = createOverlapIndex(model.common);
  const rankOf = (place: number) => (place < first ? -1 : sheets[place]!.conflicts);
  let count = 0;
  for (const place of [...sheets.keys()].sort((a, b) => rankOf(a) - rankOf(b))) {
    yield;
    const slots = slotsOf(model, sheets[place]!.units);
    const fault = place < first ? undefined : faultOf(place);
    if (fault && (fault !== "maxOverlap" || index.firstBeyond(slots, limit) !== -1)) continue;
    index.add(slots);
    count += Number(place >= first);
  }
  return count;
}

export type Search = ReturnType<typeof createSearch>;

/** One paper for each entry of `candidates`, which is null for a paper that is for nobody by name. */
export function createSearch(
  model: RuleModel,
  history: History,
  candidates: readonly (string | null)[],
  design: Design | undefined,
  random: Random,
) {
  const batch = createSearchState(model, history.papers, history.uses, random);
  const { sheets, first } = batch;
  const mender = createMender(batch, random);
  const placesOf = new Map<string, number[]>();
  /** The most papers that have kept the rules together. */
  let found = 0;
  /** What has been in the way since the last paper was found. */
  const faults = new Map<Fault, number>();

  function seenBy(candidate: string | null): Map<number, number> | undefined {
    if (candidate === null || model.rules.retakes !== "fresh") return undefined;
    const own = (placesOf.get(candidate) ?? []).map((place) => sheets[place]!);
    for (const sheet of own) sheet.isFixed = true;
    placesOf.set(candidate, [...(placesOf.get(candidate) ?? []), sheets.length]);
    const seen = new Map<number, number>();
    const earlier = (history.byCandidate.get(candidate) ?? []).map((slots) => unitsOf(model, slots));
    for (const unit of [...earlier, ...own.map(({ units }) => units)].flat()) seen.set(unit, (seen.get(unit) ?? 0) + 1);
    return seen.size > 0 ? seen : undefined;
  }

  /** The design's papers that keep the rules, with undefined for each one that does not. */
  function* designed(): Generator<number[] | undefined, undefined> {
    if (!design) return;
    const index = createOverlapIndex(model.common);
    for (const slots of history.papers) index.add(slots);
    let misses = -history.papers.length;
    for (const picked of papersOf(design)) {
      const slots = [...model.common, ...picked];
      const isUsable =
        isInSpace(model, slots) && !ruleBrokenBy(model, slots) && index.firstBeyond(slots, batch.limit) === -1;
      misses = isUsable ? 0 : misses + 1;
      if (misses > MOST_MISSES) return;
      yield isUsable ? unitsOf(model, slots) : undefined;
    }
  }
  const offers = designed();
  /** Offers that did not suit a candidate who has seen some of their questions. */
  const passedOver: number[][] = [];

  function* nextPaper(seen: ReadonlyMap<number, number> | undefined): Generator<void, number[]> {
    const suits = (paper: number[]) =>
      !seen || paper.every((unit) => !seen.has(unit) || model.units[unit]!.weight === 0);
    const kept = passedOver.findIndex(suits);
    if (kept !== -1) return passedOver.splice(kept, 1)[0]!;
    for (let offer; passedOver.length < MOST_MISSES && !(offer = offers.next()).done; yield) {
      if (offer.value && suits(offer.value)) return offer.value;
      if (offer.value) passedOver.push(offer.value);
    }
    return initialSolution(model, { seen, uses: model.rules.balance ? batch.uses : undefined }, random);
  }

  function* addPaper(): Generator<void> {
    const seen = seenBy(candidates[sheets.length - first]!);
    batch.add(yield* nextPaper(seen), seen);
    yield;
  }

  /** Takes steps until the batch breaks no rule, or `climateAt` gives no climate. True in the first case. */
  function* mend(climateAt: (steps: number) => AnnealingSchedule | undefined): Generator<void, boolean> {
    for (let steps = 0, climate; (climate = climateAt(steps)); steps++, yield) {
      const step = mender.step(climate);
      if (!step) {
        faults.clear();
        found = sheets.length - first;
        return true;
      }
      const fault = step.fault === "issued" && sheets[step.place]!.seen ? "retakes" : step.fault;
      faults.set(fault, (faults.get(fault) ?? 0) + 1);
    }
    return false;
  }

  /** Adds papers one by one for as long as each is soon fitted in. True if all were. It may be called again. */
  function* fill(deadline: number): Generator<void, boolean> {
    while (yield* mend((steps) => (steps < QUICK_STEPS ? CALM : undefined))) {
      if (found === candidates.length) return true;
      if (performance.now() > deadline) break;
      yield* addPaper();
    }
    return false;
  }

  /**
   * Adds the remaining papers all at once and anneals the whole batch, in ever longer rounds. Earlier papers of the batch
   * give way too, which packs more than adding one by one. True if all papers are there by the deadline.
   */
  function* anneal(deadline: number): Generator<void, boolean> {
    const isTight = faults.has("maxOverlap");
    const isInReach = first + candidates.length <= OUT_OF_REACH * (first + found) + 10;
    // A retake rests on the candidate's paper before, so it must wait until that one is settled.
    const canAdd = () =>
      sheets.length - first < candidates.length && !placesOf.has(candidates[sheets.length - first] ?? "");
    const caution = isTight ? cautionFor(model) : 0;
    const firstLength = Math.max(SHORTEST_ROUND_MS, MS_PER_PAPER * (isInReach ? candidates.length : 0));
    for (let length = firstLength; performance.now() < deadline; length *= ROUND_GROWTH) {
      while (isTight && isInReach && canAdd() && performance.now() < deadline) yield* addPaper();
      const start = performance.now();
      const left = deadline - start;
      const span = left < (1 + ROUND_GROWTH / 2) * length ? left : length;
      const climateAt = () => {
        const part = (performance.now() - start) / span;
        return part < 1 ? { heat: 0.24 - 0.08 * part, caution: caution * Math.max(0, 1 - part / 0.7) } : undefined;
      };
      if (!(yield* mend(climateAt))) {
        if (!isInReach && length > 2 * firstLength) break;
      } else if (yield* fill(deadline)) return true;
      else length /= ROUND_GROWTH;
    }
    return false;
  }

  return {
    fill,
    anneal,
    evenOut: (deadline: number) => evenOut(batch, mender, deadline, random),
    forbid: batch.forbid,
    settled: () => found,
    *countFound() {
      return Math.max(found, yield* validPart(batch));
    },
    spread: () => spreadOf(batch),
    /** What stood in the way most. */
    obstacle: () => [...faults].sort((a, b) => b[1] - a[1])[0]?.[0],
    sets: () => sheets.slice(first).map(({ units }) => slotsOf(model, units)),
  };
}
