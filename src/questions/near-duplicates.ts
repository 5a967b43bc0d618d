// Finds questions that ask the same thing in slightly different words. To avoid comparing all pairs, each question gets
// a few blocking keys, and is compared only with questions that share one of them.
import { forEachInTimeSlices } from "../time-slicing.js";
import { createKeyIndex } from "./key-index.js";
import type { Question } from "./question.js";
import {
  diceCoefficient,
  forEachTrigram,
  haveOtherPassages,
  outline,
  TRIGRAM_HASH_BITS,
  type ComparableText,
} from "./similarity.js";

export interface NearDuplicatePair {
  /** The positions of the two questions in the list, the earlier one first. */
  pair: [number, number];
  score: number;
}

/** How many of a question's rarest words become blocking keys. */
const RARE_WORDS_PER_QUESTION = 4;
const MAX_KEYS_PER_QUESTION = RARE_WORDS_PER_QUESTION + 3;
/** A blocking key that many questions share says little, so only the latest questions that have it are compared. */
const MAX_QUESTIONS_PER_KEY = 12;
const MAX_PAIRS_PER_QUESTION = 3;
const MIN_SCORE = 0.6;

/** Returns the pairs in which at least one question `isNew`, the most similar pair first. */
export async function findNearDuplicates(
  questions: readonly Question[],
  isNew: (position: number) => boolean,
): Promise<NearDuplicatePair[]> {
  const texts: ComparableText[] = [];
  const wordCounts = new Map<string, number>();
  const trigramCounts = new Uint32Array(2 ** TRIGRAM_HASH_BITS);
  await forEachInTimeSlices(questions, (question) => {
    const current = outline(question);
    texts.push(current);
    for (const word of wordsOf(current)) wordCounts.set(word, (wordCounts.get(word) ?? 0) + 1);
    forEachTrigram(current.stem, (trigram) => trigramCounts[trigram]!++);
  });
  // Text that many stems share, such as "which of the following", gets a low weight.
  const weights = Float32Array.from(
    { length: 1024 },
    (_, count) => Math.log(1 + (questions.length + 50) / (count + 2)) ** 2,
  );
  const weightOf = (trigram: number) => weights[Math.min(trigramCounts[trigram]!, 1023)]!;

  const pairs: NearDuplicatePair[] = [];
  const addUnderKey = createKeyIndex(MAX_KEYS_PER_QUESTION * texts.length, MAX_QUESTIONS_PER_KEY);
  await forEachInTimeSlices(texts.entries(), ([position, current]) => {
    const toCompare = new Set<number>();
    for (const blockingKey of blockingKeysOf(current, wordCounts)) {
      for (const other of addUnderKey(blockingKey, position)) if (isNew(position) || isNew(other)) toCompare.add(other);
    }
    const scored = Array.from(toCompare, (other): NearDuplicatePair => ({
      pair: [other, position],
      score: scorePair(texts[other]!, current, weightOf),
    }));
    pairs.push(
      ...scored
        .filter(({ score }) => score >= MIN_SCORE)
        .sort((a, b) => b.score - a.score)
        .slice(0, MAX_PAIRS_PER_QUESTION),
    );
  });
  return pairs.sort((a, b) => b.score - a.score);
}

const wordsOf = ({ stem, key }: ComparableText) => new Set(`${stem} ${key}`.split(" "));

/** What two near-duplicates probably share: one of their rarest words, the whole stem, or the correct answer. */
function blockingKeysOf(current: ComparableText, wordCounts: ReadonlyMap<string, number>): Set<string> {
  const shared = [...wordsOf(current)].filter((word) => wordCounts.get(word)! > 1);
  const rarest = shared.sort((a, b) => wordCounts.get(a)! - wordCounts.get(b)!).slice(0, RARE_WORDS_PER_QUESTION);
  // A stem of one word is also one of the rarest words. Under the same key twice, a question would meet itself.
  return new Set([
    ...rarest,
    current.stem,
    ...(current.hasGenericKey ? [] : [`=${current.key}`, `=${current.key}~${current.choices}`]),
  ]);
}

const numbersIn = (text: string) => text.match(/\d+/g)?.sort().join() ?? "";

/** Whether two texts differ only by one character that is wrong, missing, or swapped with the next. */
function differByTypo(a: string, b: string): boolean {
  let [start, end] = [0, 0];
  while (start < a.length && a[start] === b[start]) start++;
  while (end < Math.min(a.length, b.length) - start && a.at(-1 - end) === b.at(-1 - end)) end++;
  const [restOfA, restOfB] = [a.slice(start, a.length - end), b.slice(start, b.length - end)];
  return (
    Math.max(restOfA.length, restOfB.length) <= 1 || (restOfA.length === 2 && restOfB === restOfA[1]! + restOfA[0]!)
  );
}

/** Whether two answers are the same apart from a typo, or from words that one leaves out ("Curie", "Marie Curie"). */
function areSameAnswer(a: string, b: string): boolean {
  if (a === b) return true;
  if (Math.min(a.length, b.length) < 4 || numbersIn(a) !== numbersIn(b)) return false;
  const [shorterWords, longerWords] = (a.length < b.length ? [a, b] : [b, a]).map((text) => text.split(" ")) as [
    string[],
    string[],
  ];
  const matched = longerWords.reduce((count, word) => count + Number(word === shorterWords[count]), 0);
  return (
    (matched === shorterWords.length && 3 * matched >= longerWords.length) || (!/[=+]/.test(a) && differByTypo(a, b))
  );
}

/**
 * Scores a pair from 0 to 1. Questions with different passages, different images, different correct answers or different numbers score 0,
 * however similar their words are.
 */
function scorePair(a: ComparableText, b: ComparableText, weightOf: (trigram: number) => number): number {
  if (haveOtherPassages(a, b)) return 0;
  if (a.images !== b.images || a.hasGenericKey !== b.hasGenericKey || !areSameAnswer(a.key, b.key)) return 0;
  const [numbersInA, numbersInB] = [numbersIn(a.stem), numbersIn(b.stem)];
  if (numbersInA !== numbersInB && numbersInA !== "" && numbersInB !== "") return 0;
  const stem = diceCoefficient(a.stem, b.stem, weightOf);
  // An equal answer such as "true" is no evidence of a duplicate, so the stems must be much more similar.
  if (a.hasGenericKey) return stem ** 2;
  return 0.6 * stem + 0.3 + 0.1 * diceCoefficient(a.choices, b.choices);
}
