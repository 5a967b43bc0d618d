// Takes from a design the papers that an exam can still issue.
import type { Random } from "../../sequences/index.js";
import { drawSeed, listDesignPapers } from "./design.js";
import type { FittedDesign } from "./fit-design.js";
import { initialSolution, sample, shuffled } from "./initial-solution.js";
import { findBrokenRule, isInSpace, unitsToSlots, type RuleModel } from "./model.js";
import { createOverlapIndex } from "./overlap-index.js";

/** After this many unusable papers in a row, the design no longer fits the bank and is given up. */
export const MAX_DESIGN_MISSES = 20_000;
/** A question is taken to be left out if so many papers of the design, for each question of its pool, lack it. */
const PAPERS_PER_QUESTION = 20;
/** How many papers of the design, and then how many random papers, are tried for a question that is left out. */
const PLACING_ATTEMPTS = 100;

/**
 * Yields papers that follow the rules, and that fit with the earlier papers and with each other. In between it yields
 * undefined, so that the caller can pause.
 */
export function* usableDesignPapers(
  model: RuleModel,
  { design, choices }: FittedDesign,
  earlierPapers: readonly (readonly number[])[],
  random: Random,
): Generator<number[] | undefined, undefined> {
  const { space, rules, common } = model;
  const overlapIndex = createOverlapIndex(model.uncounted);
  const neverUsed = new Set(earlierPapers.length === 0 ? [] : model.unitOfSlot.keys());
  for (const slots of earlierPapers) {
    overlapIndex.add(slots);
    for (const slot of slots) neverUsed.delete(slot);
  }
  const isUsable = (slots: number[]) =>
    isInSpace(model, slots) &&
    !findBrokenRule(model, slots) &&
    overlapIndex.findFirstOverlapAbove(slots, rules.maxOverlap!) === -1;

  function* listUsable(): Generator<number[] | undefined, undefined> {
    // Under `balance` the stored order is continued, because it uses the questions in turn.
    const seed = rules.balance ? design.seed : drawSeed(random);
    let misses = 0;
    for (const places of listDesignPapers({ ...design, seed })) {
      const slots = [...common, ...places.flatMap((place) => sample(choices.get(place)!, 1, random))];
      misses = isUsable(slots) ? 0 : misses + 1;
      // The exam's earlier papers probably came from this design. Each of them is a miss that must not count.
      if (misses > MAX_DESIGN_MISSES + earlierPapers.length) return;
      yield misses === 0 ? slots : undefined;
    }
  }

  function swapIn(slots: number[], added: number): number[] {
    const poolOf = (slot: number) => model.units[model.unitOfSlot.get(slot)!]!.pool;
    const [removed] = sample(
      slots.filter((slot) => poolOf(slot) === poolOf(added)),
      1,
      random,
    );
    return slots.includes(added) ? slots : slots.map((slot) => (slot === removed ? added : slot));
  }

  // After changes, all the design's papers with some question may be ruled out. That question would have to wait until
  // the design is used up, so it gets a paper of its own.
  const examples: number[][] = [];
  const enough = PAPERS_PER_QUESTION * Math.max(...space.pools.map(({ slots }) => slots.length));
  for (const slots of neverUsed.size > 0 ? listUsable() : []) {
    for (const slot of slots ?? []) neverUsed.delete(slot);
    if (slots) examples.push(slots);
    if (neverUsed.size === 0 || examples.length >= enough) break;
    yield;
  }
  if (neverUsed.size > 0 && examples.length === 0) return;
  const randomPaper = () => unitsToSlots(model, initialSolution(model, {}, random));
  for (const leftOut of shuffled([...neverUsed], random)) {
    for (let attempt = 0; attempt < 2 * PLACING_ATTEMPTS; attempt++, yield) {
      const slots = swapIn(attempt < PLACING_ATTEMPTS ? sample(examples, 1, random)[0]! : randomPaper(), leftOut);
      if (!isUsable(slots)) continue;
      overlapIndex.add(slots);
      yield slots;
      break;
    }
  }
  yield* listUsable();
}
