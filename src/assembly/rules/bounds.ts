// Proven upper bounds on the number of papers that `maxOverlap` allows, and the probability that two random papers
// break it. In this file a pool has n questions and picks k of them.
import { binomial } from "../../sequences/index.js";
import type { Space } from "../space.js";

/** The pools that have more questions than they pick. The questions of the other pools are on every paper. */
export const poolsWithChoice = ({ pools }: Space) => pools.filter(({ pick, slots }) => pick < slots.length);

const poolSizes = (space: Space) => poolsWithChoice(space).map(({ pick, slots }) => ({ k: pick, n: slots.length }));

/** How many of a paper's questions count towards overlap. Questions that are on every paper do not count. */
export const countedSize = (space: Space) => poolsWithChoice(space).reduce((sum, { pick }) => sum + pick, 0);

/** An upper bound on the number of papers of which no two share more than `maxOverlap` questions. */
export function maxPapers(space: Space, maxOverlap: number | undefined): bigint {
  if (maxOverlap === undefined || maxOverlap >= countedSize(space)) return space.count;
  if (maxOverlap < 0) return 1n;
  const pools = poolSizes(space);
  // The Johnson bound. A pool's most used question is on at least k/n of the papers. Among their other questions, those
  // papers may share one question fewer, so the argument repeats with n − 1 and k − 1.
  const steps = pools.flatMap(({ n, k }) => Array.from({ length: k }, (_, taken) => ({ n: n - taken, k: k - taken })));
  const tightestSteps = steps.sort((a, b) => a.n * b.k - b.n * a.k).slice(0, maxOverlap + 1);
  const johnsonBound = tightestSteps.reduceRight((bound, { n, k }) => (bound * BigInt(n)) / BigInt(k), 1n);

  // The Plotkin bound. The mean overlap is lowest when all questions are used equally often. If even that mean is above
  // the limit, only a few papers can all stay within the limit.
  const meanOverlap = pools.reduce((sum, { n, k }) => sum + (k * k) / n, 0);
  const plotkinBound =
    meanOverlap - maxOverlap > 1e-6
      ? BigInt(Math.floor((countedSize(space) - maxOverlap) / (meanOverlap - maxOverlap) + 1e-6))
      : johnsonBound;
  return [johnsonBound, plotkinBound, space.count].reduce((lowest, bound) => (bound < lowest ? bound : lowest));
}

/** The probability that two sets drawn at random share more than `maxOverlap` questions. */
export function conflictProbability(space: Space, maxOverlap: number): number {
  const SCALE = 2n ** 200n;
  /** The probability of each overlap, from 0 upwards, in the pools that have been counted so far. */
  let probabilities = [1];
  for (const { n, k } of poolSizes(space)) {
    const combinationCount = binomial(n, k);
    const poolProbabilities = Array.from(
      { length: k + 1 },
      (_, shared) =>
        Number((SCALE * binomial(k, shared) * binomial(n - k, k - shared)) / combinationCount) / Number(SCALE),
    );
    const previous = probabilities;
    probabilities = Array.from({ length: previous.length + k }, (_, total) =>
      poolProbabilities.reduce((sum, probability, shared) => sum + probability * (previous[total - shared] ?? 0), 0),
    );
  }
  return probabilities.slice(Math.max(0, maxOverlap + 1)).reduce((sum, probability) => sum + probability, 0);
}
