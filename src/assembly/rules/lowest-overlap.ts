// The lowest maxOverlap under which a number of papers can be found for an exam that has issued nothing.
import type { Random } from "../../sequences/index.js";
import { countedSize, maxPapers } from "./bounds.js";
import type { RuleModel } from "./model.js";
import { createOverlapIndex } from "./overlap-index.js";
import { chooseDesign, createSearch, NO_HISTORY } from "./search.js";

export interface LowestOverlap {
  /** Null if the other rules let no batch of that size be found. */
  found: number | null;
  /** Any lower is impossible. Null if the space has too few sets. */
  proven: number | null;
}

export function* findLowestOverlap(
  model: RuleModel,
  count: number,
  deadline: number,
  random: Random,
): Generator<void, LowestOverlap> {
  const { space, common } = model;
  const size = countedSize(space);
  if (space.count < count) return { found: null, proven: null };
  let proven = 0;
  while (maxPapers(space, proven) < count) proven++;

  /** The most that two papers share, in a batch found under this limit. */
  function* attempt(maxOverlap: number, until: number): Generator<void, number | undefined> {
    const limited = { ...model, rules: { ...model.rules, maxOverlap } };
    const search = createSearch(
      limited,
      NO_HISTORY,
      new Array<null>(count).fill(null),
      chooseDesign(limited, random),
      random,
    );
    if (!(yield* search.fill(until)) && !(yield* search.anneal(until))) return undefined;
    const index = createOverlapIndex(common);
    let most = 0;
    for (const slots of search.sets()) {
      for (const shared of index.overlaps(slots)) most = Math.max(most, shared);
      index.add(slots);
      yield;
    }
    return most;
  }

  let found = yield* attempt(size, deadline);
  if (found === undefined) return { found: null, proven };
  // Halving takes short tries, and what time is left goes to the limit just below the best.
  for (let low = proven; low < found && performance.now() < deadline;) {
    const middle: number = (low + found) >> 1;
    const reached: number | undefined = yield* attempt(middle, performance.now() + (deadline - performance.now()) / 5);
    if (reached === undefined) low = middle + 1;
    else found = reached;
  }
  for (let reached; found > proven && (reached = yield* attempt(found - 1, deadline)) !== undefined;) found = reached;
  return { found, proven };
}
