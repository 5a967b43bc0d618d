// What can be proven about how many papers a limit on overlap allows, and what a search can be expected to reach.
import { binomial } from "../../sequences/index.js";
import type { Space } from "../space.js";

/** Those that leave a choice. */
export const openPools = ({ pools }: Space) => pools.filter(({ pick, slots }) => pick < slots.length);

const openSizes = (space: Space) => openPools(space).map(({ pick, slots }) => ({ k: pick, n: slots.length }));

/** The questions of a paper that count towards overlap. */
export const countedSize = (space: Space) => openPools(space).reduce((sum, { pick }) => sum + pick, 0);

/** No more sets of the space than this can pairwise share at most `maxOverlap` questions. */
export function maxPapers(space: Space, maxOverlap: number | undefined): bigint {
  if (maxOverlap === undefined || maxOverlap >= countedSize(space)) return space.count;
  const pools = openSizes(space);
  // Johnson: at least k/n of the papers hold a pool's most used question, and these share one fewer among the rest.
  const steps = pools.flatMap(({ n, k }) => Array.from({ length: k }, (_, taken) => ({ n: n - taken, k: k - taken })));
  const cheapest = steps.sort((a, b) => a.n * b.k - b.n * a.k).slice(0, maxOverlap + 1);
  const johnson = cheapest.reduceRight((most, { n, k }) => (most * BigInt(n)) / BigInt(k), 1n);

  // Even use gives the least mean overlap. If that alone is too much, only few papers can keep below it.
  const mean = pools.reduce((sum, { n, k }) => sum + (k * k) / n, 0);
  const byMean =
    mean - maxOverlap > 1e-6
      ? BigInt(Math.floor((countedSize(space) - maxOverlap) / (mean - maxOverlap) + 1e-6))
      : johnson;
  return [johnson, byMean, space.count].reduce((least, bound) => (bound < least ? bound : least));
}

/** The chance that two sets drawn at random share more than `maxOverlap` questions. */
export function chanceOfConflict(space: Space, maxOverlap: number): number {
  const SCALE = 2n ** 200n;
  let chances = [1];
  for (const { n, k } of openSizes(space)) {
    const all = binomial(n, k);
    const own = Array.from(
      { length: k + 1 },
      (_, shared) => Number((SCALE * binomial(k, shared) * binomial(n - k, k - shared)) / all) / Number(SCALE),
    );
    const before = chances;
    chances = Array.from({ length: before.length + k }, (_, total) =>
      own.reduce((sum, chance, shared) => sum + chance * (before[total - shared] ?? 0), 0),
    );
  }
  return chances.slice(maxOverlap + 1).reduce((sum, chance) => sum + chance, 0);
}
