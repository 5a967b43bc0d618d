// Reads the parameters of H5P's question types. The names are those in each library's semantics.json.
import { decodeHTML } from "entities";
import type { QuestionFields } from "../../questions/edit.js";
import { buildChoices, undefinedIfEmpty } from "../conversion/credit.js";
import { InvalidQuestion, type Warn } from "../conversion/reading.js";
import { Html, toPlainText } from "../conversion/rich-text.js";
import { isRecord, type JsonRecord } from "../json/record.js";

type QuestionReader = (params: JsonRecord, warn: Warn) => QuestionFields;

export const valueAt = (value: unknown, ...path: string[]) =>
  path.reduce((parent, key) => (isRecord(parent) ? parent[key] : undefined), value);
export const listAt = (value: unknown, key: string) => [valueAt(value, key) ?? []].flat() as unknown[];

export function stringAt(value: unknown, ...path: string[]): string {
  const found = valueAt(value, ...path);
  return typeof found === "string" || typeof found === "number" ? String(found) : "";
}

/** H5P stores every text as HTML. */
const htmlAt = (value: unknown, ...path: string[]) => new Html(stringAt(value, ...path));
const isTrue = (value: unknown) => value === true || value === "true";

function readMultiChoice(params: JsonRecord): QuestionFields {
  const answers = listAt(params, "answers").map((answer) => ({
    text: htmlAt(answer, "text"),
    credit: Number(isTrue(valueAt(answer, "correct"))),
    feedback: htmlAt(valueAt(answer, "tipsAndFeedback") ?? answer, "chosenFeedback"),
  }));
  const kind = stringAt(params, "behaviour", "type") || "auto";
  const isSingle = kind === "auto" ? answers.filter(({ credit }) => credit > 0).length === 1 : kind === "single";
  const common = {
    text: htmlAt(params, "question"),
    shuffleChoices: valueAt(params, "behaviour", "randomAnswers") === false ? false : undefined,
  };
  if (isSingle) return { ...common, type: "single", choices: buildChoices("single", answers) };
  // H5P adds a point for each right choice and takes one away for each wrong choice, as a bank does by default.
  return {
    ...common,
    type: "multiple",
    choices: buildChoices("multiple", answers).map((choice) => ({ ...choice, credit: undefined })),
    scoring: isTrue(valueAt(params, "behaviour", "singlePoint")) ? { multiple: "all-or-nothing" } : null,
  };
}

function readTrueFalse(params: JsonRecord): QuestionFields {
  const key = String(params.correct);
  if (key !== "true" && key !== "false")
    throw new InvalidQuestion("the question does not say whether it is true or false.");
  // An author may put any two words in place of "True" and "False".
  const toChoice = (side: string, word: string) => ({
    text: new Html(stringAt(params, "l10n", `${side}Text`) || word),
    correct: key === side,
  });
  return {
    type: "true-false",
    text: htmlAt(params, "question"),
    choices: [toChoice("true", "True"), toChoice("false", "False")],
    feedbackIfCorrect: undefinedIfEmpty(htmlAt(params, "behaviour", "feedbackOnCorrect")),
    feedbackIfWrong: undefinedIfEmpty(htmlAt(params, "behaviour", "feedbackOnWrong")),
  };
}

/** In a single choice set and in a summary, the first answer is the right one. H5P shuffles them. */
function toFirstIsRight(text: Html, answers: readonly unknown[]): QuestionFields {
  const weighted = answers.map((answer, position) => ({ text: htmlAt(answer), credit: Number(position === 0) }));
  return { type: "single", text, choices: buildChoices("single", weighted) };
}

/** A blank is written between asterisks, as in *colour/color:a tip*. */
const BLANK = /\*([^*]+)\*/g;

/** A blank never reaches from one of the texts into the next. The description has no blanks. */
function replaceBlanks(
  description: string,
  texts: readonly string[],
  toBlank: (source: string) => QuestionFields,
): QuestionFields {
  const blanks: QuestionFields[] = [];
  const marked = texts.map((html) => html.replace(BLANK, (_, source: string) => `[[${blanks.push(toBlank(source))}]]`));
  const text = [description, ...marked].map((html) => `<div>${html}</div>`).join("");
  if (blanks.length === 0)
    throw new InvalidQuestion("the text has no blank. Put an asterisk before and after each answer.");
  return { type: "fill-in-blanks", text: new Html(text), blanks };
}

function readBlanks(params: JsonRecord, warn: Warn): QuestionFields {
  if (isTrue(valueAt(params, "behaviour", "acceptSpellingErrors")))
    warn(
      "H5P accepts small spelling errors in this question. Quizmint does not, but you can accept such answers in the review.",
    );
  const lines = listAt(params, "questions").map((line) => stringAt(line));
  return replaceBlanks(stringAt(params, "text"), lines, (source) => ({
    type: "short-answer",
    answers: source
      .split(":", 1)[0]!
      .split(/(?<!<)\//)
      .map((answer) => ({ text: toPlainText(new Html(answer)) }))
      .filter(({ text }) => text !== ""),
    caseSensitive: valueAt(params, "behaviour", "caseSensitive") !== false || undefined,
  }));
}

/** Every blank offers all the words. After a word may come a tip (:), and feedback (\+ and \-). */
function readDragText(params: JsonRecord): QuestionFields {
  const toWord = (source: string) => decodeHTML(source.split(/:|\\[+-]/, 1)[0]!).trim();
  const text = stringAt(params, "textField");
  const marked = [text, stringAt(params, "distractors")].flatMap((part) => [...part.matchAll(BLANK)]);
  if (marked.length > 200) throw new InvalidQuestion("the question has more than 200 words to drag.");
  // They are sorted, because the order of the text would give the key away on a paper that does not shuffle.
  const words = [...new Set(marked.map(([, source]) => toWord(source!)))].sort();
  return replaceBlanks(stringAt(params, "taskDescription"), [text.replaceAll("\n", "<br>")], (source) => ({
    type: "single",
    choices: words.map((word) => ({ text: word, correct: word === toWord(source) })),
  }));
}

/** The reader of each library that holds one question. */
export const QUESTION_READERS = new Map<string, QuestionReader>([
  ["MultiChoice", readMultiChoice],
  ["TrueFalse", readTrueFalse],
  ["Blanks", readBlanks],
  ["DragText", readDragText],
  [
    "Essay",
    (params) => ({
      type: "essay",
      text: htmlAt(params, "taskDescription"),
      rubric: undefinedIfEmpty(htmlAt(params, "solution", "sample")),
    }),
  ],
]);

/** For each library that holds a list of questions: a function for each of them that reads it. */
export const SET_READERS = new Map<string, (params: JsonRecord) => (() => QuestionFields)[]>([
  [
    "SingleChoiceSet",
    (params) =>
      listAt(params, "choices")
        .filter((choice) => valueAt(choice, "question") ?? valueAt(choice, "answers"))
        .map((choice) => () => toFirstIsRight(htmlAt(choice, "question"), listAt(choice, "answers"))),
  ],
  [
    "Summary",
    // An interactive video has an empty summary unless its author fills it in.
    (params) =>
      listAt(params, "summaries")
        .filter((set) => listAt(set, "summary").length > 0)
        .map((set) => () => toFirstIsRight(htmlAt(params, "intro"), listAt(set, "summary"))),
  ],
]);
