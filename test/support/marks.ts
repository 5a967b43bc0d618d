import { selectPapers } from "../../src/ledger/select-papers.js";
import { readMarkedPapers } from "../../src/marks/gradebook.js";
import { choiceLists } from "../../src/questions/choice-order.js";
import { markAnswer } from "../../src/scoring/mark.js";
import { upTo } from "./random.js";

/** The shares of the points that these answers earn when the choices are not shuffled. */
export const sharesOf = (question, ...answers) =>
  answers.map((answer) =>
    Number(
      markAnswer(
        question,
        choiceLists(question).map(({ length }) => upTo(length)),
        answer,
      ).toFixed(3),
    ),
  );

/** A question's fields. Each letter is a choice, and a capital is a right one. */
export const choiceFields = (type, letters, fields = {}, credits = {}) => ({
  type,
  text: "Q?",
  choices: Array.from(letters, (text) => ({ text, correct: text < "a", credit: credits[text] })),
  ...fields,
});

/** Every paper that matches the filter, with its result. */
export async function markPapers(db, bank, filter) {
  const marked = [];
  for await (const one of readMarkedPapers(db, await selectPapers(db, bank, filter))) marked.push(one);
  return marked;
}
