// Finds questions that ask the same thing in slightly other words, without comparing all pairs.
import { eachWithPauses } from "../pause.js";
import type { Question } from "./question.js";
import { dice, eachRun, outline, RUN_BITS, type Outline } from "./similarity.js";

export interface NearPair {
  /** Places in the list, the earlier first. */
  pair: [number, number];
  score: number;
}

const RARE_WORDS = 4;
/** A label that many share says little, so each question meets only the latest that have it. */
const MOST_PER_LABEL = 12;
const MOST_PER_QUESTION = 3;
const LEAST_SCORE = 0.6;

/** Pairs that have at least one `isNew` member, the most alike first. */
export async function findNearDuplicates(
  questions: readonly Question[],
  isNew: (place: number) => boolean,
): Promise<NearPair[]> {
  const outlines: Outline[] = [];
  const wordCounts = new Map<string, number>();
  const runCounts = new Uint32Array(2 ** RUN_BITS);
  await eachWithPauses(questions, (question) => {
    const ours = outline(question);
    outlines.push(ours);
    for (const word of wordsOf(ours)) wordCounts.set(word, (wordCounts.get(word) ?? 0) + 1);
    eachRun(ours.stem, (run) => runCounts[run]!++);
  });
  // What many stems share, as in "which of the following", counts for little.
  const weights = Float32Array.from(
    { length: 1024 },
    (_, count) => Math.log(1 + (questions.length + 50) / (count + 2)) ** 2,
  );
  const weightOf = (run: number) => weights[Math.min(runCounts[run]!, 1023)]!;

  const found: NearPair[] = [];
  const holders = new Map<string, number[]>();
  await eachWithPauses(outlines.entries(), ([place, ours]) => {
    const candidates = new Set<number>();
    for (const label of labelsOf(ours, wordCounts)) {
      const earlier = holders.get(label) ?? holders.set(label, []).get(label)!;
      for (const other of earlier) if (isNew(place) || isNew(other)) candidates.add(other);
      if (earlier.push(place) > MOST_PER_LABEL) earlier.shift();
    }
    const scored = Array.from(candidates, (other): NearPair => ({
      pair: [other, place],
      score: nearness(outlines[other]!, ours, weightOf),
    }));
    found.push(
      ...scored
        .filter(({ score }) => score >= LEAST_SCORE)
        .sort((a, b) => b.score - a.score)
        .slice(0, MOST_PER_QUESTION),
    );
  });
  return found.sort((a, b) => b.score - a.score);
}

const wordsOf = ({ stem, key }: Outline) => new Set(`${stem} ${key}`.split(" "));

/** What near-duplicates are likely to have in common: a whole part, or one of their rarest words. */
function labelsOf(ours: Outline, wordCounts: ReadonlyMap<string, number>): string[] {
  const shared = [...wordsOf(ours)].filter((word) => wordCounts.get(word)! > 1);
  const rarest = shared.sort((a, b) => wordCounts.get(a)! - wordCounts.get(b)!).slice(0, RARE_WORDS);
  return [...rarest, ours.stem, ...(ours.isYesOrNo ? [] : [`=${ours.key}`, `=${ours.key}~${ours.choices}`])];
}

const numbersIn = (text: string) => text.match(/\d+/g)?.sort().join() ?? "";

/** Whether one character, wrong, missing or exchanged with the next, is all that tells two texts apart. */
function differByTypo(a: string, b: string): boolean {
  let [start, end] = [0, 0];
  while (start < a.length && a[start] === b[start]) start++;
  while (end < Math.min(a.length, b.length) - start && a.at(-1 - end) === b.at(-1 - end)) end++;
  const [ours, theirs] = [a.slice(start, a.length - end), b.slice(start, b.length - end)];
  return Math.max(ours.length, theirs.length) <= 1 || (ours.length === 2 && theirs === ours[1]! + ours[0]!);
}

/** The same but for a typo, or for words that one of them leaves out, as in "Curie" and "Marie Curie". */
function areSameAnswer(a: string, b: string): boolean {
  if (a === b) return true;
  if (Math.min(a.length, b.length) < 4 || numbersIn(a) !== numbersIn(b)) return false;
  const [fewer, more] = (a.length < b.length ? [a, b] : [b, a]).map((text) => text.split(" ")) as [string[], string[]];
  const matched = more.reduce((count, word) => count + Number(word === fewer[count]), 0);
  return (matched === fewer.length && 3 * matched >= more.length) || (!/[=+]/.test(a) && differByTypo(a, b));
}

/** From 0 to 1. Another picture, another right answer or other numbers make another question, however alike the words. */
function nearness(a: Outline, b: Outline, weightOf: (run: number) => number): number {
  if (a.images !== b.images || a.isYesOrNo !== b.isYesOrNo || !areSameAnswer(a.key, b.key)) return 0;
  const [ours, theirs] = [numbersIn(a.stem), numbersIn(b.stem)];
  if (ours !== theirs && ours !== "" && theirs !== "") return 0;
  const stem = dice(a.stem, b.stem, weightOf);
  // Here the stems have no answer to vouch for them, so they must be much closer.
  if (a.isYesOrNo) return stem ** 2;
  return 0.6 * stem + 0.3 + 0.1 * dice(a.choices, b.choices);
}
