// Follows the choices of an issued question through its revisions, which may reorder, reword, add and remove them.
import { matchOptions, type Blank, type Choice, type Question } from "../../questions/question.js";
import { diceCoefficient } from "../../questions/similarity.js";

const LEAST_LIKENESS = 0.5;

export const isChoosing = (
  part: Question | Blank,
): part is Extract<Question | Blank, { type: "single" | "multiple" | "true-false" }> =>
  part.type === "single" || part.type === "multiple" || part.type === "true-false";

function likeness(a: string, b: string): number {
  if (a === b) return 2;
  return a.replace(/\D/g, "") === b.replace(/\D/g, "") ? diceCoefficient(a.toLowerCase(), b.toLowerCase()) : 0;
}

/** For each earlier text, the place of the same among the later ones, or else of what looks like it with a typo mended. */
function follow(earlier: readonly string[], later: readonly string[]): (number | undefined)[] {
  const pairs = earlier
    .flatMap((text, from) => later.map((other, to) => ({ from, to, score: likeness(text, other) })))
    .filter(({ score }) => score >= LEAST_LIKENESS)
    .sort((a, b) => b.score - a.score || Math.abs(a.from - a.to) - Math.abs(b.from - b.to));
  const places = earlier.map((): number | undefined => undefined);
  for (const { from, to } of pairs) if (places[from] === undefined && !places.includes(to)) places[from] = to;
  return places;
}

/** In an aligned matching question, `distractors` has all that the paper offers, in its order and the latest words. */
export function startAligning(issued: Question): Question {
  return issued.type === "matching" ? { ...issued, distractors: matchOptions(issued) } : issued;
}

type Matching = Extract<Question, { type: "matching" }>;

function alignMatching(earlier: Matching, revised: Matching): Pick<Matching, "pairs" | "distractors"> | undefined {
  const offered = matchOptions(revised);
  const distractors = follow(earlier.distractors, offered).map(
    (to, from) => offered[to ?? -1] ?? earlier.distractors[from]!,
  );
  const places = follow(
    earlier.pairs.map(({ prompt }) => prompt),
    revised.pairs.map(({ prompt }) => prompt),
  );
  const pairs = [];
  for (const [place, to] of places.entries()) {
    const pair = revised.pairs[to ?? (places.includes(place) ? -1 : place)];
    if (!pair) return undefined;
    // A match that no paper offers is a rewording of the one that was there, if that has gone.
    const was = earlier.distractors.indexOf(earlier.pairs[place]!.match);
    if (!distractors.includes(pair.match) && !offered.includes(distractors[was]!)) distractors[was] = pair.match;
    pairs.push({
      prompt: pair.prompt,
      option: distractors.includes(pair.match) ? distractors.indexOf(pair.match) : was,
    });
  }
  return { distractors, pairs: pairs.map(({ prompt, option }) => ({ prompt, match: distractors[option]! })) };
}

/** The revised part with its choices in the earlier one's order and number. Undefined if the two do not correspond. */
export function align<Part extends Question | Blank>(earlier: Part, revised: Question | Blank): Part | undefined {
  if (isChoosing(earlier) && isChoosing(revised)) {
    const places = follow(
      earlier.choices.map(({ text }) => text),
      revised.choices.map(({ text }) => text),
    );
    // A right choice may be put in quite other words. A wrong one that is has been replaced, and never becomes right.
    const followed = places.map((to, place) => {
      const staysRight = earlier.choices[place]!.correct && revised.choices[place]?.correct && !places.includes(place);
      return revised.choices[to ?? (staysRight ? place : -1)];
    });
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
    const aligned = alignMatching(earlier, revised);
    return aligned && { ...earlier, ...aligned };
  }
  if (!("answers" in revised) || earlier.type !== revised.type) return undefined;
  return {
    ...earlier,
    answers: revised.answers,
    ...(revised.type === "short-answer" && { caseSensitive: revised.caseSensitive }),
  };
}

/** An aligned revision's key under the words that the candidate saw. */
export function withTextsOf<Part extends Question | Blank>(issued: Part, aligned: Part): Part {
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
    const distractors = matchOptions(issued);
    const pairs = aligned.pairs.map(({ match }, place) => ({
      prompt: issued.pairs[place]!.prompt,
      match: distractors[aligned.distractors.indexOf(match)]!,
    }));
    return { ...issued, pairs, distractors };
  }
  return aligned;
}
