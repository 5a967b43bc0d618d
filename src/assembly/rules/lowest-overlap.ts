// Finds the lowest `maxOverlap` that allows a given number of papers, as if the exam had issued nothing yet.
import type { Random } from "../../sequences/index.js";
import { countedSize, maxPapers } from "./bounds.js";
import { chooseDesign } from "./choose-design.js";
import type { RuleModel } from "./model.js";
import { createOverlapIndex } from "./overlap-index.js";
import { createSearch, NO_HISTORY } from "./search.js";

export interface LowestOverlap {
  /** The lowest limit under which a batch was found. It is null if none was found under the exam's other rules. */
  found: number | null;
  /** Any limit below this one is proven to be impossible. It is null if the space has too few sets. */
  proven: number | null;
}

export function* findLowestOverlap(
  model: RuleModel,
  count: number,
  deadline: number,
  random: Random,
): Generator<void, LowestOverlap> {
  const { space, uncounted } = model;
  const size = countedSize(space);
  if (space.count < count) return { found: null, proven: null };
  let proven = 0;
  while (maxPapers(space, proven) < count) proven++;

  /**
   * Searches under one limit. Returns the largest overlap in the batch that it finds, or undefined if it finds none.
   */
  function* searchWithLimit(maxOverlap: number, attemptDeadline: number): Generator<void, number | undefined> {
    const limitedModel = { ...model, rules: { ...model.rules, maxOverlap } };
    const search = createSearch(
      limitedModel,
      NO_HISTORY,
      new Array<null>(count).fill(null),
      chooseDesign(limitedModel, [], undefined, random),
      random,
    );
    if (!(yield* search.fill(attemptDeadline)) && !(yield* search.anneal(attemptDeadline))) return undefined;
    const overlapIndex = createOverlapIndex(uncounted);
    let largestOverlap = 0;
    for (const slots of search.sets()) {
      for (const shared of overlapIndex.overlaps(slots)) largestOverlap = Math.max(largestOverlap, shared);
      overlapIndex.add(slots);
      yield;
    }
    return largestOverlap;
  }

  let found = yield* searchWithLimit(size, deadline);
  if (found === undefined) return { found: null, proven };
  // First comes a binary search with short attempts. The remaining time goes to the limit just below the best one
  // found.
  for (let low = proven; low < found && performance.now() < deadline;) {
    const middle: number = (low + found) >> 1;
    const reached: number | undefined = yield* searchWithLimit(
      middle,
      performance.now() + (deadline - performance.now()) / 5,
    );
    if (reached === undefined) low = middle + 1;
    else found = reached;
  }
  for (let reached; found > proven && (reached = yield* searchWithLimit(found - 1, deadline)) !== undefined;)
    found = reached;
  return { found, proven };
}
