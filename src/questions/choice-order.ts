import { findReferences, type Reference } from "./choice-references/find.js";
import { speaksOfOtherChoices } from "./choice-references/of-the-above.js";
import { tokenize } from "./choice-references/tokens.js";
import { matchOptions, type Choice, type Question } from "./question.js";
import { toPlainTextQuestion } from "./texts.js";

/** Whether a choice is "All of the above" or one of its kin. */
export function refersToOtherChoices({ text }: Choice): boolean {
  return speaksOfOtherChoices(tokenize(text));
}

/** One list that a paper labels A, B, C, …, and the places in it whose entries may be exchanged. */
export interface ChoiceList {
  length: number;
  readonly movable: number[];
}

/** What the wording of a question demands of one list of its choices. */
export interface ChoiceOrder {
  /** The choices, as plain text. */
  choices: readonly Choice[];
  references: Reference[];
  /** The places that must not move, even if the rest are shuffled. */
  stays: boolean[];
  /** The reference that forbids all shuffling, if there is one. */
  blocker: Reference | undefined;
}

function listChoices(question: Question): (readonly Choice[])[] {
  if (question.type === "fill-in-blanks")
    return question.blanks.flatMap((blank) => (blank.type === "single" ? [blank.choices] : []));
  return ["single", "multiple", "true-false"].includes(question.type) ? [question.choices] : [];
}

export function findChoiceOrders(stored: Question): ChoiceOrder[] {
  if (listChoices(stored).length === 0) return [];
  const question = toPlainTextQuestion(stored);
  const { text, feedback, feedbackIfCorrect, feedbackIfWrong } = question;
  return listChoices(question).map((choices) => {
    const feedbacks = [feedback, feedbackIfCorrect, feedbackIfWrong, ...choices.map((choice) => choice.feedback)];
    const references = findReferences({ text, choices, feedbacks: feedbacks.filter((one) => typeof one === "string") });
    const groups = references.filter(({ by, place }) => by === "group" && choices[place!]!.fixed !== false);
    const stays = choices.map(({ fixed }, place) => fixed ?? groups.some((group) => group.place === place));
    // "All of the above" in the middle of a list would change its meaning if what stands above it changed.
    const blocker =
      references.find(({ by }) => by !== "group") ?? groups.find(({ place }) => stays.includes(false, place));
    return { choices, references, stays, blocker };
  });
}

function findMovablePlaces(question: Question): number[][] {
  const shuffles = question.shuffleChoices ?? (question.type === "true-false" ? false : null);
  if (shuffles === false) return listChoices(question).map(() => []);
  return findChoiceOrders(question).map(({ stays, blocker }) =>
    (shuffles ?? !blocker) ? [...stays.keys()].filter((place) => !stays[place]) : [],
  );
}

/** The lists that an arrangement orders for this question. Their number and lengths are part of the stored format. */
export function choiceLists(question: Question): ChoiceList[] {
  if (question.type === "matching") {
    const options = matchOptions(question);
    return [{ length: options.length, movable: question.shuffleChoices === false ? [] : [...options.keys()] }];
  }
  // Loading a paper needs only the lengths, so the wording is read on first use. The question is then let go, because
  // a bank's lists stay in memory.
  return deferLists(
    listChoices(question).map(({ length }) => length),
    question,
  );
}

function deferLists(lengths: readonly number[], source: Question | number[][]): ChoiceList[] {
  return lengths.map((length, list) => ({
    length,
    get movable() {
      if (!Array.isArray(source)) source = findMovablePlaces(source);
      return source[list]!;
    },
  }));
}
