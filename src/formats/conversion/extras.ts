// "Extras" are the fields of a question that a file format cannot hold. An export writes them beside the question as
// JSON: in a comment, or in the last column of a table. If the format can hold the question, the extras never include
// its key, so a teacher who edits the key in the file gets the edited key.
import { isDeepStrictEqual } from "node:util";
import type { QuestionFields } from "../../questions/edit.js";
import type { BankQuestion } from "../../questions/question.js";
import { mapTexts } from "../../questions/texts.js";
import { isSameUnit } from "../../questions/units.js";
import { quote } from "../../wording.js";
import { InvalidQuestion } from "./reading.js";
import { Html } from "./rich-text.js";

export const EXTRAS_LABEL = "quizmint";

const DEFAULT_VALUES: Partial<Record<string, unknown>> = {
  format: "plain",
  tags: [],
  images: [],
  points: 1,
  retired: false,
  distractors: [],
};
const LIST_FIELDS = ["choices", "answers", "blanks"];

type FieldValues = Record<string, unknown>;

/**
 * Picks the named fields, except those that have their default value. A name such as "choices.fixed" means the field
 * `fixed` of each choice. A name that is false is skipped.
 */
export function pickExtras(question: object, names: readonly (string | false)[]): FieldValues {
  const fields = question as FieldValues;
  const extras: FieldValues = {};
  const namesByList: Record<string, string[]> = {};
  for (const name of names) {
    if (name === false) continue;
    const [field, ...innerNames] = name.split(".") as [string, ...string[]];
    const value = fields[field] ?? undefined;
    if (innerNames.length > 0) (namesByList[field] ??= []).push(innerNames.join("."));
    else if (value !== undefined && !isDeepStrictEqual(value, DEFAULT_VALUES[field])) extras[field] = value;
  }
  for (const [list, innerNames] of Object.entries(namesByList)) {
    const items = ((fields[list] ?? []) as FieldValues[]).map((item) => pickExtras(item, innerNames));
    if (items.some((item) => Object.keys(item).length > 0)) extras[`${list}+`] = items;
  }
  return extras;
}

/** The extras for a question that the format cannot hold at all. They contain the whole question. */
export function wholeQuestionExtras({ slot, ...question }: BankQuestion): FieldValues {
  return { whole: question };
}

/**
 * Writes extras as the text of a comment. It escapes whatever could end an XML comment, or could be read as one of
 * GIFT's labels [id:…] and [tag:…].
 */
export function formatExtrasComment(extras: FieldValues): string | undefined {
  if (Object.keys(extras).length === 0) return undefined;
  const escape = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return `${EXTRAS_LABEL} ${JSON.stringify(extras).replace(/-(?=-)|\[(?=id:|tag:)|[\x7f-\x9f\u2028\u2029\ufffe\uffff]/g, escape)}`;
}

export function parseExtras(json: string): FieldValues {
  try {
    const extras: unknown = JSON.parse(json);
    if (typeof extras === "object" && extras !== null && !Array.isArray(extras)) return extras as FieldValues;
  } catch {
    // Invalid JSON gets the same error as JSON that is not an object.
  }
  throw new InvalidQuestion(
    `the "${EXTRAS_LABEL}" details beside this question are damaged. Correct them or delete them.`,
  );
}

/** Returns the JSON in a comment that holds extras, or undefined for any other comment. */
export function findExtrasInComment(comment: string): string | undefined {
  const text = comment.trim();
  return text.startsWith(`${EXTRAS_LABEL} {`) ? text.slice(EXTRAS_LABEL.length) : undefined;
}

/** Wraps each text in `Html` if the question's `format` is "html". A question with no `format` is plain text. */
export function wrapHtmlTexts(fields: QuestionFields): QuestionFields {
  if (fields.format !== "html") return { format: "plain", ...fields };
  return mapTexts(fields, (text) => (typeof text === "string" ? new Html(text) : text));
}

/**
 * Merges extras into the fields that were read from the file. An ordinary key replaces the field of that name. A key
 * such as "choices+" adds fields to each item of that list, and "answers>" appends more answers. "answers#" gives the
 * order that the answers had before the export sorted them. "options#" gives the markup of a drop-down list's options,
 * and "weights#" the weights of the blanks before they were scaled.
 */
export function mergeExtras(fields: QuestionFields, extras: FieldValues): QuestionFields {
  const merged: FieldValues = { ...fields, ...extras };
  if (typeof fields.unit === "string" && typeof extras.unit === "string" && !isSameUnit(fields.unit, extras.unit)) {
    throw new InvalidQuestion(
      `the answer has the unit ${quote(fields.unit)}, but the "${EXTRAS_LABEL}" details beside it have ${quote(extras.unit)}. Delete one of the two.`,
    );
  }
  const order = extras["answers#"];
  const { answers } = fields;
  if (Array.isArray(order) && Array.isArray(answers) && !fields.firstMatchWins)
    merged.answers = restoreOrder(answers, order);
  for (const list of LIST_FIELDS) {
    const [items, additions] = [merged[list], extras[`${list}+`]];
    if (additions === undefined) continue;
    if (!Array.isArray(items) || !Array.isArray(additions) || items.length !== additions.length) {
      throw new InvalidQuestion(
        `the "${EXTRAS_LABEL}" details beside this question no longer match its ${list}. Delete those details.`,
      );
    }
    merged[list] = items.map((item, position) =>
      mergeExtras(item as FieldValues, (additions[position] ?? {}) as FieldValues),
    );
  }
  if (Array.isArray(extras["options#"])) Object.assign(merged, restoreOptions(merged, extras["options#"]));
  if (Array.isArray(merged.blanks)) merged.blanks = restoreWeights(merged.blanks, extras["weights#"]);
  const extraAnswers = extras["answers>"];
  if (Array.isArray(extraAnswers) && Array.isArray(merged.answers))
    merged.answers = [merged.answers, extraAnswers].flat();
  return Object.fromEntries(Object.entries(merged).filter(([field]) => !/[+>#]$/.test(field)));
}

function restoreOptions({ choices, pairs, distractors }: FieldValues, markups: readonly unknown[]): FieldValues {
  const htmlOf = new Map(markups.filter((pair) => Array.isArray(pair)) as [unknown, unknown][]);
  const restore = (text: unknown) => {
    const html = htmlOf.get(text);
    return typeof html === "string" ? new Html(html) : text;
  };
  const restoreField = (items: FieldValues[], field: string) =>
    items.map((item) => ({ ...item, [field]: restore(item[field]) }));
  return {
    ...(Array.isArray(choices) && { choices: restoreField(choices as FieldValues[], "text") }),
    ...(Array.isArray(pairs) && { pairs: restoreField(pairs as FieldValues[], "match") }),
    ...(Array.isArray(distractors) && { distractors: distractors.map(restore) }),
  };
}

/** The weights stay as they are if somebody has changed one in the file. */
function restoreWeights(blanks: readonly unknown[], weights: unknown): readonly unknown[] {
  const { written, original } = (weights ?? {}) as FieldValues;
  if (!Array.isArray(original)) return blanks;
  const inFile = (blanks as FieldValues[]).map(({ weight = 1 }) => weight);
  if (!isDeepStrictEqual(inFile, written)) return blanks;
  return (blanks as FieldValues[]).map((blank, position) => ({
    ...blank,
    weight: (original[position] as unknown) ?? undefined,
  }));
}

/** The answers stay as they are if somebody has added or removed one in the file. */
function restoreOrder(answers: readonly unknown[], order: readonly unknown[]): readonly unknown[] {
  const isComplete = order.length === answers.length && answers.every((_, position) => order.includes(position));
  return isComplete ? order.map((position) => answers[position as number]) : answers;
}
