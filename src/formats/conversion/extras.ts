// What a format has no place for travels beside the question as JSON: in a comment, or in a table's last column.
// It never holds the key of a question that the format can hold, so that editing the file's own key takes effect.
import { isDeepStrictEqual } from "node:util";
import type { QuestionFields } from "../../questions/edit.js";
import type { BankQuestion } from "../../questions/question.js";
import { mapTexts } from "../../questions/texts.js";
import { InvalidQuestion } from "./reading.js";
import { Html } from "./rich-text.js";

export const EXTRAS_MARK = "quizmint";

const USUAL: Partial<Record<string, unknown>> = {
  format: "plain",
  tags: [],
  images: [],
  points: 1,
  retired: false,
  distractors: [],
};
const LISTS = ["choices", "answers", "blanks"];

type Part = Record<string, unknown>;

/** The named fields that are not at their default. "choices.fixed" names that field of each choice. */
export function extrasOf(question: object, names: readonly (string | false)[]): Part {
  const fields = question as Part;
  const extras: Part = {};
  const inLists: Record<string, string[]> = {};
  for (const name of names) {
    if (name === false) continue;
    const [field, ...inner] = name.split(".") as [string, ...string[]];
    const value = fields[field] ?? undefined;
    if (inner.length > 0) (inLists[field] ??= []).push(inner.join("."));
    else if (value !== undefined && !isDeepStrictEqual(value, USUAL[field])) extras[field] = value;
  }
  for (const [list, inner] of Object.entries(inLists)) {
    const parts = ((fields[list] ?? []) as Part[]).map((part) => extrasOf(part, inner));
    if (parts.some((part) => Object.keys(part).length > 0)) extras[`${list}+`] = parts;
  }
  return extras;
}

/** A question that the format cannot hold at all. */
export function wholeQuestion({ slot, ...question }: BankQuestion): Part {
  return { whole: question };
}

/** Text for a comment: nothing in it can end an XML comment, or be taken for one of GIFT's [id:…] and [tag:…]. */
export function extrasComment(extras: Part): string | undefined {
  if (Object.keys(extras).length === 0) return undefined;
  const escape = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return `${EXTRAS_MARK} ${JSON.stringify(extras).replace(/-(?=-)|\[(?=id:|tag:)|[\x7f-\x9f\u2028\u2029\ufffe\uffff]/g, escape)}`;
}

export function parseExtras(json: string): Part {
  try {
    const extras: unknown = JSON.parse(json);
    if (typeof extras === "object" && extras !== null && !Array.isArray(extras)) return extras as Part;
  } catch {
    // Refused below.
  }
  throw new InvalidQuestion(`the "${EXTRAS_MARK}" details beside this question are damaged. Mend or delete them.`);
}

/** The JSON of a comment that holds extras. */
export function extrasIn(comment: string): string | undefined {
  const text = comment.trim();
  return text.startsWith(`${EXTRAS_MARK} {`) ? text.slice(EXTRAS_MARK.length) : undefined;
}

/** Marks the texts of fields in Quizmint's own layout as what their `format` says they are. */
export function inOwnFormat(fields: QuestionFields): QuestionFields {
  if (fields.format !== "html") return { format: "plain", ...fields };
  return mapTexts(fields, (text) => (typeof text === "string" ? new Html(text) : text));
}

/** A field replaces the one that was read; "choices+" adds fields to each choice; "answers>" adds answers. */
export function withExtras(fields: QuestionFields, extras: Part): QuestionFields {
  const merged: Part = { ...fields, ...extras };
  for (const list of LISTS) {
    const [parts, additions] = [merged[list], extras[`${list}+`]];
    if (additions === undefined) continue;
    if (!Array.isArray(parts) || !Array.isArray(additions) || parts.length !== additions.length) {
      throw new InvalidQuestion(
        `the "${EXTRAS_MARK}" details beside this question are for other ${list}. Delete them.`,
      );
    }
    merged[list] = parts.map((part, place) => withExtras(part as Part, (additions[place] ?? {}) as Part));
  }
  const more = extras["answers>"];
  if (Array.isArray(more) && Array.isArray(merged.answers)) merged.answers = [merged.answers, more].flat();
  return Object.fromEntries(Object.entries(merged).filter(([field]) => !/[+>]$/.test(field)));
}
