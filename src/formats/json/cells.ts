// Turns the fields of a record into the cells of a row.
import { positionOfLetter } from "../table/alphabets.js";
import { saysRight } from "../table/heading-hints.js";
import type { Cell } from "../table/table.js";
import { parseYesNo } from "../table/vocabulary.js";
import { roleOfField } from "./find-records.js";
import { isRecord, type JsonRecord } from "./record.js";

const TEXT_FIELDS = [
  "text",
  "answerText",
  "optionText",
  "answer",
  "option",
  "choice",
  "content",
  "value",
  "label",
  "name",
  "url",
];
const isLanguage = (name: string) => /^[a-z]{2}(?:[-_][A-Za-z]{2,4})?$/.test(name);

const scalarToText = (value: unknown) =>
  typeof value === "string" ? value : typeof value === "number" || typeof value === "boolean" ? String(value) : "";

function isFlagField([name, value]: [string, unknown]): boolean {
  if (/^(?:is_?)?(?:correct|right)/i.test(name)) return true;
  if (typeof value === "boolean" && /^(?:is_?)?(?:answer|valid)$/i.test(name)) return true;
  return roleOfField(name) === "answer" && saysRight(name) && parseYesNo(scalarToText(value)) !== undefined;
}

/** Returns the text of a value, which may be wrapped in an object such as {"text": "Paris", "isCorrect": true}. */
function unwrapText(value: unknown): string {
  if (!isRecord(value)) return scalarToText(value);
  if (scalarToText(value.text) !== "") return scalarToText(value.text);
  const fields = Object.entries(value).filter((field) => !isFlagField(field) && scalarToText(field[1]) !== "");
  const others = fields.filter(
    ([name, text]) =>
      typeof text === "string" &&
      !/^(?:_?id|key|letter|letra)$/i.test(name) &&
      !/^(?:feedback|skip|id|image)$/.test(roleOfField(name)),
  );
  const named = TEXT_FIELDS.flatMap((field) => fields.filter(([name]) => name === field));
  // In {"label": "A", "texto": "Roma"}, the field with the known name holds only the letter.
  const isLetter = ([, text]: [string, unknown]) => /^[A-H]$/i.test(scalarToText(text));
  const texts = [...named, ...others];
  return scalarToText(
    (texts.find((field) => !isLetter(field) && (!named[0] || typeof field[1] === "string" || field === named[0])) ??
      texts[0])?.[1],
  );
}

export function findCorrectPositions(list: unknown): number[] | undefined {
  if (!Array.isArray(list)) return undefined;
  const flags = list.map((item) => (isRecord(item) ? Object.entries(item).find(isFlagField)?.[1] : undefined));
  return flags.some((flag) => flag !== undefined)
    ? flags.flatMap((flag, position) => (parseYesNo(scalarToText(flag)) ? [position] : []))
    : undefined;
}

export function toCell(value: unknown): Cell {
  if (value === undefined) return null;
  return Array.isArray(value) ? value.map(unwrapText) : unwrapText(value);
}

const isTranslated = (value: unknown): value is JsonRecord =>
  isRecord(value) &&
  Object.keys(value).length > 1 &&
  Object.keys(value).every((name) => isLanguage(name) && name !== "id");

function flattenField(name: string, value: unknown): [string, unknown][] {
  if (Array.isArray(value)) {
    const [first] = value as unknown[];
    const isFlagged = (item: unknown): item is [string, boolean] =>
      Array.isArray(item) && item.length === 2 && typeof item[1] === "boolean";
    if (first && value.every(isFlagged)) return [[name, value.map(([text, correct]) => ({ text, correct }))]];
    if (!isTranslated(first) || !value.every(isRecord)) return [[name, value]];
    return Object.keys(first).map((language) => [`${name}_${language}`, value.map((item) => item[language])]);
  }
  if (!isRecord(value)) return [[name, value]];
  const entries = Object.entries(value);
  const role = roleOfField(name);
  if (isTranslated(value)) return entries.map(([language, text]) => [`${name}_${language}`, text]);
  const isChoices = role === "choices" || role === "answers";
  const hasFlagsAsValues =
    entries.length > 1 && entries.every(([, flag]) => /^(?:true|false)$/i.test(scalarToText(flag)));
  const isLabel = (key: string) =>
    positionOfLetter(key) !== undefined || /^\d$/.test(key) || roleOfField(key) === "choice";
  if (
    isChoices &&
    hasFlagsAsValues &&
    entries.every(([key, flag]) => typeof flag === "boolean" && !/^[a-h]$/i.test(key))
  )
    return [[name, entries.map(([text, correct]) => ({ text, correct }))]];
  if (role === "answer" && hasFlagsAsValues)
    return entries.map(([key, flag]) => [saysRight(key) ? key : `correct_${key}`, flag]);
  const areLettered = entries.length > 1 && entries.every(([key]) => isLabel(key));
  if (areLettered && findCorrectPositions(Object.values(value))) return [[name, Object.values(value)]];
  return isChoices ||
    (areLettered &&
      role === "none" &&
      entries.every(([key]) => /^[a-h]$/i.test(key)) &&
      !/expla|feedback|rational/i.test(name))
    ? entries
    : [[name, value]];
}

/**
 * Brings nested fields into the shapes that a table has. Choices given as {"a": …, "b": …} become the columns a and b,
 * and a text given as {"en": …, "es": …} becomes one column for each language.
 */
export function flattenRecord(record: JsonRecord): JsonRecord {
  return Object.fromEntries(Object.entries(record).flatMap(([name, value]) => flattenField(name, value)));
}
