import { putPassage } from "../../src/banks/passages.js";
import { addQuestion } from "../../src/banks/questions.js";
import { makeBank } from "./banks.js";

export const storyOf = (id) => `This is the long story of ${id}, which nobody has told before.`;

export const questionAbout = (passage, text) => ({
  text,
  passage,
  choices: [{ text: "Yes", correct: true }, { text: "No" }],
});

/** A bank with a question for each letter: "aab-" gives a0 and a1 about the passage a, b2 about b, and -3 about none. */
export async function makePassageBank(db, letters) {
  const bank = await makeBank(db);
  for (const id of new Set(letters.replaceAll("-", ""))) await bank.call(putPassage, id, { text: storyOf(id) });
  for (const [n, letter] of [...letters].entries())
    await bank.call(addQuestion, {
      id: `${letter}${n}`,
      ...questionAbout(letter === "-" ? undefined : letter, `Is statement ${n} true?`),
    });
  return bank;
}
