// Unranking beside js-combinatorics and the multiplicative scan, on random indexes.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { Combination, Permutation } from "js-combinatorics";
import {
  binomial,
  COMBINATION_ORDERS,
  combinations,
  PERMUTATION_ORDERS,
  permutations,
  randomBelow,
} from "../dist/sequences/index.js";
import { duration, race, report, times } from "./measure.js";

const INPUTS = 2000;
const upTo = (length) => Array.from({ length }, (_, place) => place);
const randomIndexes = ({ count }) => upTo(INPUTS).map(() => randomBelow(count));

/** Colexicographic unranking that walks c down from n, keeping C(c, i) by one multiplication and one division. */
function scanner(n, k) {
  const first = binomial(n - 1, k);
  return (rank) => {
    const items = new Array(k);
    let [c, term] = [n - 1, first];
    for (let i = k; i > 0; i--) {
      for (; term > rank; c--) term = (term * BigInt(c - i)) / BigInt(c);
      items[i - 1] = c;
      rank -= term;
      if (c > 0) term = (term * BigInt(i)) / BigInt(c--);
    }
    return items;
  };
}

function raceCombinations(n, k, order, required) {
  const sequence = combinations(n, k, { order });
  const indexes = randomIndexes(sequence);
  const elements = indexes.map(sequence.at);
  const scan = scanner(n, k);
  const theirs = new Combination(upTo(n), k);
  assert.deepEqual(scan(indexes[0]), combinations(n, k, { order: "colexicographic" }).at(indexes[0]));
  const time = race({
    at: (call) => sequence.at(indexes[call % INPUTS]),
    indexOf: (call) => sequence.indexOf(elements[call % INPUTS]),
    scan: (call) => scan(indexes[call % INPUTS]),
    ...("js-combinatorics" in required && { "js-combinatorics": (call) => theirs.at(indexes[call % INPUTS]) }),
  });
  const what = `${k} of ${n.toLocaleString("en-US")}, ${order}`;
  for (const [rival, least] of Object.entries(required)) {
    const ratio = time[rival] / time.at;
    report(
      `${what}, at`,
      `${duration(time.at)}, ${times(ratio)} ${rival} (${duration(time[rival])})`,
      `${least}×`,
      ratio >= least,
    );
  }
  report(`${what}, indexOf`, duration(time.indexOf), "no slower than at", time.indexOf <= time.at);
}

function racePermutations(n, order) {
  const sequence = permutations(n, { order });
  const indexes = randomIndexes(sequence);
  const theirs = new Permutation(upTo(n));
  assert.deepEqual(theirs.at(indexes[0]), permutations(n).at(indexes[0]));
  const time = race({
    at: (call) => sequence.at(indexes[call % INPUTS]),
    theirs: (call) => theirs.at(indexes[call % INPUTS]),
  });
  const ratio = time.theirs / time.at;
  report(
    `Permutations of ${n}, ${order}, at`,
    `${duration(time.at)}, ${times(ratio)} js-combinatorics (${duration(time.theirs)})`,
    "3×",
    ratio >= 3,
  );
}

export function run() {
  for (const order of COMBINATION_ORDERS) {
    raceCombinations(1000, 50, order, { "js-combinatorics": 500, scan: 12 });
    raceCombinations(10_000, 100, order, { scan: 10 });
    raceCombinations(100_000, 200, order, { scan: 10 });
  }
  for (const order of PERMUTATION_ORDERS) for (const n of [50, 500]) racePermutations(n, order);

  const probe = fileURLToPath(new URL("sequence-caches.js", import.meta.url));
  const { sizes, peakBytes, slowest } = JSON.parse(
    execFileSync(process.execPath, ["--expose-gc", probe], { encoding: "utf8" }),
  );
  report(
    `Caches, at their fullest over ${sizes} sizes`,
    `${(peakBytes / 1e6).toFixed(1)} MB`,
    "under 64 MB",
    peakBytes < 64e6,
  );
  report(
    "The slowest first call at a new size",
    `${duration(slowest.ms)} (${slowest.size})`,
    "under 50 ms",
    slowest.ms < 50,
  );
}
