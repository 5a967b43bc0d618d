// Picks papers from a list of all the sets that could be issued next. Unlike local search it misses nothing, so it
// finds the last papers of a small exam, or proves that there are no more.
import type { Random } from "../../sequences/index.js";
import { sample, shuffled } from "./initial-solution.js";
import type { RuleModel } from "./model.js";
import { canSetsConflict } from "./remaining-capacity.js";

/** Backtracking gives up after it has looked at this many questions, which takes about a tenth of a second. */
const MAX_WORK = 10_000_000;
const MAX_SETS = 20_000;

export interface Selection {
  sets: number[][];
  /** Whether it is proven that no larger selection exists. */
  isLargest: boolean;
}

/** Selects up to `wanted` sets of which no two share too much. `allowed` holds the sets' numbers in the space. */
export function* selectCompatibleSets(
  model: RuleModel,
  allowed: readonly number[],
  wanted: number,
  random: Random,
): Generator<void, Selection> {
  const { space, uncounted, rules } = model;
  const toSlots = (number: number) => space.at(BigInt(number));
  if (!canSetsConflict(model) || wanted === 1)
    return { sets: sample(allowed, wanted, random).map(toSlots), isLargest: allowed.length <= wanted };
  if (allowed.length > MAX_SETS) return { sets: [], isLargest: false };

  let best: number[][] = [];
  const chosen: number[][] = [];
  /** For each number of chosen sets, the sets that fit with them and have not been tried yet. */
  const untried = [shuffled(allowed, random).map(toSlots)];
  for (let work = 0; untried.length > 0; yield) {
    if (best.length === wanted || work > MAX_WORK) return { sets: best, isLargest: false };
    const options = untried.at(-1)!;
    if (chosen.length + options.length <= best.length) {
      untried.pop();
      chosen.pop();
      continue;
    }
    const next = options.pop()!;
    const counted = new Set(next.filter((slot) => !uncounted.has(slot)));
    const countShared = (slots: number[]) => slots.reduce((sum, slot) => sum + Number(counted.has(slot)), 0);
    chosen.push(next);
    untried.push(options.filter((slots) => countShared(slots) <= rules.maxOverlap!));
    if (chosen.length > best.length) best = [...chosen];
    work += (options.length + 20) * space.size;
  }
  return { sets: best, isLargest: true };
}
