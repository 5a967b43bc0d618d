// A candidate's answer to one question, as it stands on their paper.
import { z } from "zod";
import { choiceLabel, matchOptions, type Blank, type Question } from "../questions/question.js";
import { LANGUAGES, readTruthWord } from "../questions/words/languages.js";
import { storableText } from "../validation.js";
import { quote } from "../wording.js";

const partSchema = z.union([storableText(100_000), z.number(), z.boolean(), z.null()]);

export const answerSchema = z
  .union([partSchema, z.array(partSchema).max(100)], { error: "must be a text, a number, a list of these, or null" })
  .describe('"B" or ["A", "C"] for choices; a text or a number; a list for matching and blanks; null for no answer.');

export type GivenAnswer = z.output<typeof answerSchema>;

/** Letters for choices, such as "AC", and text for what is typed. Matching and blanks have one for each part. */
export type StoredAnswer = string | null | (string | null)[];

/** The message goes on from "the answer". */
export class InvalidAnswer extends Error {}

const NO_ANSWER = /^[-–—_.?]*$/;

function readLetters(given: GivenAnswer, count: number): string | null {
  const text = [given]
    .flat()
    .join("")
    .toUpperCase()
    .replace(/[\s,;|/+&()]/g, "");
  if (NO_ANSWER.test(text)) return null;
  const letters = [...new Set(text)].sort();
  if (letters.every((letter) => letter >= "A" && letter <= choiceLabel(count - 1))) return letters.join("");
  throw new InvalidAnswer(`is ${quote(String(given))}, but must be from A to ${choiceLabel(count - 1)}`);
}

/** Whether a word, or an initial such as "v", is what a paper in another language has for the choice "True" or "False". */
function isTranslation(word: string, choice: string): boolean {
  const truth = readTruthWord(choice);
  const translations = truth ? LANGUAGES.map(({ labels }) => labels[truth].toLowerCase()) : [];
  return translations.some((text) => text === word || (/^[vw]$/.test(word) && text.startsWith(word)));
}

function readPart(part: Question | Blank, given: GivenAnswer): string | null {
  if (part.type === "true-false") {
    const word = String(given).trim().toLowerCase();
    const spelt = part.choices.findIndex(
      ({ text }) =>
        text.toLowerCase() === word ||
        (/^[tf]$/.test(word) && text.toLowerCase().startsWith(word)) ||
        isTranslation(word, text),
    );
    if (spelt !== -1 && !/^[ab]$/.test(word)) return choiceLabel(spelt);
  }
  if ("choices" in part && part.choices.length > 0) return readLetters(given, part.choices.length);
  if (Array.isArray(given)) throw new InvalidAnswer("must be one text, not a list");
  return String(given ?? "").trim() || null;
}

function split(given: GivenAnswer, count: number, areLetters: boolean): z.output<typeof partSchema>[] {
  const text = String(given).trim();
  const bySeparator = () =>
    areLetters ? Array.from(text.replace(/[\s,;|]/g, "")) : text.split(text.includes("|") ? "|" : ";");
  const parts = Array.isArray(given) ? given : count === 1 ? [given] : bySeparator();
  if (parts.length === count) return parts;
  const hint = areLetters ? "Write - for one that was left out" : "Put | between them";
  throw new InvalidAnswer(`has ${parts.length} of the ${count} parts that the question has. ${hint}`);
}

/** @throws InvalidAnswer for what cannot have been marked on this paper. A wrong answer is not invalid. */
export function readAnswer(question: Question, given: GivenAnswer): StoredAnswer {
  if (question.type !== "matching" && question.type !== "fill-in-blanks") return readPart(question, given);
  if (given === null || (typeof given === "string" && NO_ANSWER.test(given.trim()))) return null;
  if (question.type === "matching")
    return split(given, question.pairs.length, true).map((part) => readLetters(part, matchOptions(question).length));
  const areLetters = question.blanks.every(({ type }) => type === "single");
  return split(given, question.blanks.length, areLetters).map((part, place) => readPart(question.blanks[place]!, part));
}
