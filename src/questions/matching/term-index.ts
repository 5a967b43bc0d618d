// Finds the few wordings of a bank that may be in a paper, and where. Each wording is kept as its rarest search terms,
// without its text, so the index of 100,000 questions is small and one pass over it is quick.
import { MAX_GAP } from "./align.js";
import { forEachTerm } from "./fold.js";
import type { Wording } from "./wording.js";

const STEM_TERMS = 14;
const PART_TERMS = 10;
/** Stands in place of an offset in the stem, for a term of a choice. */
const IN_PARTS = -1;
const POSITIONS_PER_BUCKET = 16;
const KEPT_PER_BUCKET = 6;
/** Wordings that rank the same are kept together, up to this number. */
const MAX_PER_BUCKET = 64;

/** For each wording, rows of three numbers: a term, its offset in the stem, and its weight. */
export interface TermIndex {
  terms: Int32Array;
  /** Where each wording's rows start, and then where the last one's end. */
  starts: Int32Array;
  stemLengths: Int32Array;
}

/** Returns pairs of a term and its offset, each term once for the stem and once for the parts. */
export function listTerms({ stem, parts }: Wording): Int32Array {
  const [pairs, seen] = [[] as number[], new Set<number>()];
  const add = (term: number, offset: number) => seen.size < seen.add(term).size && pairs.push(term, offset);
  forEachTerm(stem, add);
  seen.clear();
  for (const { text } of parts) forEachTerm(text, (term) => add(term, IN_PARTS));
  return Int32Array.from(pairs);
}

export function* buildTermIndex(termLists: readonly Int32Array[]): Generator<void, TermIndex> {
  const mask = 2 ** Math.ceil(Math.log2(32 * termLists.length + 1024)) - 1;
  const frequencies = new Int32Array(mask + 1);
  let size = 0;
  for (const pairs of termLists) {
    for (let i = 0; i < pairs.length; i += 2) frequencies[pairs[i]! & mask]!++;
    size += 3 * Math.min(pairs.length / 2, STEM_TERMS + PART_TERMS);
    yield;
  }
  const terms = new Int32Array(size);
  const [starts, stemLengths] = [new Int32Array(termLists.length + 1), new Int32Array(termLists.length)];
  let end = 0;
  for (const [number, pairs] of termLists.entries()) {
    const frequencyAt = (i: number) => frequencies[pairs[i]! & mask]!;
    const rarestFirst = Array.from({ length: pairs.length / 2 }, (_, i) => 2 * i);
    let [stemTerms, partTerms] = [0, 0];
    for (const i of rarestFirst.sort((a, b) => frequencyAt(a) - frequencyAt(b))) {
      stemLengths[number] = Math.max(stemLengths[number]!, pairs[i + 1]!);
      if (pairs[i + 1] === IN_PARTS ? partTerms++ >= PART_TERMS : stemTerms++ >= STEM_TERMS) continue;
      terms[end++] = pairs[i]!;
      terms[end++] = pairs[i + 1]!;
      terms[end++] = Math.ceil(10 * Math.log(2 + termLists.length / frequencyAt(i)));
    }
    starts[number + 1] = end;
    yield;
  }
  return { terms, starts, stemLengths };
}

/** The positions of each term in a paper, in ascending order. */
export type TermPositions = Map<number, number[]>;

export function locateTerms(text: string): TermPositions {
  const positions: TermPositions = new Map();
  forEachTerm(text, (term, position) => positions.get(term)?.push(position) ?? positions.set(term, [position]));
  return positions;
}

function hasBetween(sorted: readonly number[] | undefined, min: number, max: number): boolean {
  if (!sorted) return false;
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle]! < min) low = middle + 1;
    else high = middle;
  }
  return low < sorted.length && sorted[low]! <= max;
}

export interface Candidate {
  /** The wording's number in the index. */
  wording: number;
  /** About where its stem starts in the paper. */
  start: number;
  weight: number;
  /** How many candidates for the same place have a higher weight. */
  rank: number;
}

/** The places where the stem would start, going by those of its terms that are least common in the paper. */
function guessStarts({ terms, starts }: TermIndex, wording: number, positions: TermPositions): number[] {
  const anchors: { offset: number; found: number[] }[] = [];
  let balance = 0;
  for (let row = starts[wording]!; row < starts[wording + 1]!; row += 3) {
    const [found, offset, weight] = [positions.get(terms[row]!), terms[row + 1]!, terms[row + 2]!];
    if (offset === IN_PARTS) balance += found ? weight / 2 : 0;
    else balance += found ? 3 * weight : -weight;
    if (found && offset !== IN_PARTS) anchors.push({ offset, found });
  }
  if (balance <= 0) return [];
  anchors.sort((a, b) => a.found.length - b.found.length);
  const guesses = anchors
    .slice(0, 4)
    .flatMap(({ offset, found }) => found.map((position) => position - offset))
    .sort((a, b) => a - b);
  return guesses.filter((start, i) => i === 0 || start - guesses[i - 1]! > 4);
}

/** The weight of the terms that stand where they should, less that of the stem's terms that are missing. */
function weigh({ terms, starts, stemLengths }: TermIndex, wording: number, start: number, positions: TermPositions) {
  const stemEnd = start + stemLengths[wording]!;
  let [inPlace, displaced, missing, inParts] = [0, 0, 0, 0];
  for (let row = starts[wording]!; row < starts[wording + 1]!; row += 3) {
    const [found, offset, weight] = [positions.get(terms[row]!), terms[row + 1]!, terms[row + 2]!];
    const slack = 6 + offset / 16;
    if (offset === IN_PARTS) inParts += hasBetween(found, stemEnd, stemEnd + 2 * MAX_GAP) ? weight : 0;
    else if (hasBetween(found, start + offset - slack, start + offset + slack)) inPlace += weight;
    else if (hasBetween(found, start + offset - MAX_GAP, start + offset + MAX_GAP)) displaced += weight;
    else missing += weight;
  }
  const isPlausible = 1.5 * inPlace + inParts >= missing && 3 * inPlace + inParts >= displaced + missing;
  return isPlausible ? inPlace + displaced / 4 + (inParts - missing) / 2 : undefined;
}

function keepBest(bucket: Candidate[]): Candidate[] {
  bucket.sort((a, b) => b.weight - a.weight);
  for (const [i, candidate] of bucket.entries())
    candidate.rank = candidate.weight === bucket[i - 1]?.weight ? bucket[i - 1]!.rank : i;
  return bucket.filter(({ rank }, i) => rank < KEPT_PER_BUCKET && i < MAX_PER_BUCKET);
}

const MAX_GUESSES = 5_000_000;

/** Returns the candidates, the most promising first. It returns undefined if there are too many places to try. */
export function* findCandidates(index: TermIndex, positions: TermPositions): Generator<void, Candidate[] | undefined> {
  const buckets = new Map<number, Candidate[]>();
  let guesses = 0;
  for (let wording = 0; wording < index.stemLengths.length; wording++) {
    for (const start of guessStarts(index, wording, positions)) {
      if (++guesses > MAX_GUESSES) return undefined;
      if (guesses % 256 === 0) yield;
      const weight = weigh(index, wording, start, positions);
      if (weight === undefined) continue;
      const key = Math.floor(start / POSITIONS_PER_BUCKET);
      const bucket = buckets.get(key) ?? [];
      bucket.push({ wording, start, weight, rank: 0 });
      buckets.set(key, bucket.length > 4 * MAX_PER_BUCKET ? keepBest(bucket) : bucket);
    }
    if (wording % 256 === 0) yield;
  }
  return [...buckets.values()].flatMap(keepBest).sort((a, b) => a.rank - b.rank);
}
