// Which key marks a question that was issued and has been revised since.
import { isDeepStrictEqual } from "node:util";
import { fingerprint } from "./fingerprint.js";
import { matchOptions, type Blank, type Choice, type Question } from "./question.js";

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
  let [marked, previous, aligned] = [issued, issued, issued];
  const ruling = later.findLastIndex(
    ({ content, remarks }, place) =>
      remarks !== null && isDeepStrictEqual(content, later[place - 1]?.content ?? issued),
  );
  const settled = later[ruling]?.remarks ? ruling : -1;
  for (const [place, { content, remarks }] of later.entries()) {
    const next = align(aligned, content);
    if (!next) break;
    const corrected = withTextsOf(issued, next);
    const isCorrection = place <= settled || (remarks ?? fingerprint(content) === fingerprint(previous));
    if (!isCorrection && !isDeepStrictEqual(keyOf(corrected), keyOf(marked))) break;
    [marked, previous, aligned] = [corrected, content, next];
  }
  return marked;
}

/** Whether the paper would be marked differently if the latest key were said to hold for it. */
export function keepsEarlierKey(issued: Question, later: readonly Revision[]): boolean {
  const ruled = [...later, { content: later.at(-1)?.content ?? issued, remarks: true }];
  return !isDeepStrictEqual(keyOf(withCorrectedKey(issued, later)), keyOf(withCorrectedKey(issued, ruled)));
}

const isChoosing = (
  part: Question | Blank,
): part is Extract<Question | Blank, { type: "single" | "multiple" | "true-false" }> =>
  part.type === "single" || part.type === "multiple" || part.type === "true-false";

function keyOf(part: Question | Blank): unknown {
  if (isChoosing(part)) return part.choices.map(({ correct, credit }) => [correct, credit]);
  if (part.type === "matching") return part.pairs.map(({ match }) => match);
  if (part.type === "fill-in-blanks") return part.blanks.map(keyOf);
  return part.type === "essay"
    ? null
    : [part.answers.map(({ feedback, ...answer }) => answer), "caseSensitive" in part && part.caseSensitive === true];
}

/** For each earlier text, the item that has it now, or else the reworded one that stands in its place. */
function follow<Item>(
  earlier: readonly string[],
  items: readonly Item[],
  textOf: (item: Item) => string,
): (Item | undefined)[] {
  const isNew = (item: Item | undefined) => item !== undefined && !earlier.includes(textOf(item));
  return earlier.map((text, place) => {
    const [same, inPlace] = [items.find((item) => textOf(item) === text), items[place]];
    return inPlace !== undefined && textOf(inPlace) === text
      ? inPlace
      : (same ?? (isNew(inPlace) ? inPlace : undefined));
  });
}

/** The revised part with its choices in the earlier one's order and number. Undefined if the two do not correspond. */
function align<Part extends Question | Blank>(earlier: Part, revised: Question | Blank): Part | undefined {
  if (isChoosing(earlier) && isChoosing(revised)) {
    const followed = follow(
      earlier.choices.map(({ text }) => text),
      revised.choices,
      ({ text }) => text,
    );
    const keepsCredit = (earlier.type === "multiple") === (revised.type === "multiple");
    const choices = followed.map((choice, place): Choice => ({
      text: earlier.choices[place]!.text,
      correct: false,
      ...choice,
      ...(!keepsCredit && { credit: undefined }),
    }));
    return choices.some(({ correct }) => correct) ? { ...earlier, choices } : undefined;
  }
  if (earlier.type === "fill-in-blanks" && revised.type === "fill-in-blanks") {
    const blanks = earlier.blanks.map((blank, place) => revised.blanks[place] && align(blank, revised.blanks[place]));
    return blanks.includes(undefined) || blanks.length < revised.blanks.length ? undefined : { ...earlier, blanks };
  }
  if (earlier.type === "matching" && revised.type === "matching") {
    const options = matchOptions(earlier);
    const pairs = follow(
      earlier.pairs.map(({ prompt }) => prompt),
      revised.pairs,
      ({ prompt }) => prompt,
    ).map((pair, place) => {
      // A match that no paper offers is a rewording of the one that was there.
      return (
        pair && { prompt: pair.prompt, match: options.includes(pair.match) ? pair.match : earlier.pairs[place]!.match }
      );
    });
    return pairs.includes(undefined) ? undefined : { ...earlier, pairs, distractors: options };
  }
  if (!("answers" in revised) || earlier.type !== revised.type) return undefined;
  return {
    ...earlier,
    answers: revised.answers,
    ...(revised.type === "short-answer" && { caseSensitive: revised.caseSensitive }),
  };
}

/** An aligned revision's key under the words that the candidate saw. */
function withTextsOf<Part extends Question | Blank>(issued: Part, aligned: Part): Part {
  if (isChoosing(issued) && isChoosing(aligned)) {
    return {
      ...issued,
      choices: issued.choices.map((choice, place) => ({
        ...choice,
        correct: aligned.choices[place]!.correct,
        credit: aligned.choices[place]!.credit,
      })),
    };
  }
  if (issued.type === "fill-in-blanks" && aligned.type === "fill-in-blanks") {
    return { ...issued, blanks: issued.blanks.map((blank, place) => withTextsOf(blank, aligned.blanks[place]!)) };
  }
  if (issued.type === "matching" && aligned.type === "matching") {
    return {
      ...aligned,
      pairs: aligned.pairs.map(({ match }, place) => ({ prompt: issued.pairs[place]!.prompt, match })),
    };
  }
  return aligned;
}
