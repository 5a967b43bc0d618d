// How the releases that stored no regrades chose the key for a question that was revised after it was issued. The
// upgrade stores its results, so this code and alignment.ts must never change.
import { isDeepStrictEqual } from "node:util";
import { fingerprint } from "../../questions/fingerprint.js";
import type { Blank, Question } from "../../questions/question.js";
import { areUnrelated } from "../../questions/similarity.js";
import { align, isChoosing, startAligning, withTextsOf } from "./alignment.js";

export interface Revision {
  content: Question;
  /** Whether a new key in it holds for earlier papers. Unset, it does if the wording stayed the same. */
  remarks: boolean | null;
}

/**
 * The question as issued, with the key of its latest correction. A revision that changes both the wording and the key
 * makes a new question, as when "is" becomes "is not", so neither it nor any later one says anything about this paper.
 * A revision that only sets `remarks` overrules that: if the latest such is true, all before it were corrections.
 */
export function withCorrectedKey(issued: Question, later: readonly Revision[]): Question {
  const before = (place: number) => later[place - 1]?.content ?? issued;
  const ruling = later.findLastIndex(
    ({ content, remarks }, place) => remarks !== null && isDeepStrictEqual(content, before(place)),
  );
  const settled = later[ruling]?.remarks ? ruling : -1;
  let [marked, aligned] = [issued, startAligning(issued)];
  // Set while the latest key is one that this paper does not take.
  let isApart = false;
  for (const [place, { content, remarks }] of later.entries()) {
    const isReworded = fingerprint(content) !== fingerprint(before(place));
    if (isReworded && remarks !== true && areUnrelated(content, before(place))) break;
    const next = align(aligned, content);
    const corrected = next && withTextsOf(issued, next);
    const isCorrection: boolean = place <= settled || (remarks ?? (!isReworded && !isApart));
    isApart = !corrected || (!isCorrection && !isDeepStrictEqual(keyOf(corrected), keyOf(marked)));
    if (isApart && isReworded && !isCorrection) break;
    aligned = next ?? aligned;
    if (!isApart) marked = corrected!;
  }
  return marked;
}

/** Whether the paper would be marked differently if the latest key were said to hold for it. */
export function keepsEarlierKey(issued: Question, later: readonly Revision[]): boolean {
  const ruled = [...later, { content: later.at(-1)?.content ?? issued, remarks: true }];
  return !isDeepStrictEqual(keyOf(withCorrectedKey(issued, later)), keyOf(withCorrectedKey(issued, ruled)));
}

function keyOf(part: Question | Blank): unknown {
  if (isChoosing(part)) return part.choices.map(({ correct, credit }) => [correct, credit]);
  if (part.type === "matching") return part.pairs.map(({ match }) => match);
  if (part.type === "fill-in-blanks") return part.blanks.map(keyOf);
  return part.type === "essay"
    ? null
    : [part.answers.map(({ feedback, ...answer }) => answer), "caseSensitive" in part && part.caseSensitive === true];
}
