// Gives the keys of a list to their questions.
import { normalizeText } from "../table/vocabulary.js";
import type { ListedKey } from "./key-list.js";
import { keyFields, type TypedQuestion } from "./typed-question.js";
import { namesVersion } from "./vocabulary.js";

/**
 * Gives each key to the question before it that has its number. Where the numbering restarts, the second key 1 is for
 * the second question 1, unless the titles of the sections say otherwise. Returns the keys that were not used.
 */
export function assignListedKeys(questions: readonly TypedQuestion[], keys: readonly ListedKey[]): ListedKey[] {
  const unused: ListedKey[] = [];
  let [firstQuestion, firstKey] = [0, 0];
  while (firstKey < keys.length) {
    let [endQuestion, endKey] = [firstQuestion, firstKey];
    while (endQuestion < questions.length && questions[endQuestion]!.at < keys[firstKey]!.at) endQuestion++;
    while (endKey < keys.length && keys[endKey]!.at <= (questions[endQuestion]?.at ?? Infinity)) endKey++;
    const isOnlyListAtTop = endQuestion === 0 && endKey === keys.length;
    const part = isOnlyListAtTop ? questions : questions.slice(firstQuestion, endQuestion);
    const partKeys = keys.slice(firstKey, endKey);
    const byPosition = part.length === partKeys.length && part.every(({ number }) => number === undefined);
    if (byPosition) part.forEach((question, at) => (question.number = at + 1));
    const questionsByNumber = groupByNumber(part);
    for (const [number, sameKeys] of groupByNumber(partKeys)) {
      const pairs = pairUp(questionsByNumber.get(number) ?? [], sameKeys);
      for (const key of sameKeys) {
        const question = pairs.get(key);
        if (!question) unused.push(key);
        else [question.listedKey, question.fields] = [key.value, [...question.fields, ...(key.details ?? [])]];
      }
    }
    [firstQuestion, firstKey] = [endQuestion, endKey];
  }
  return unused;
}

/** "Section B: Cells" and "Section B" name the same section. */
const sectionName = (title = "") => normalizeText(title.split(/[:：(]|[.]\s|\s[-–—]\s/, 1)[0]!);

/** Pairs the questions and the keys that have one number: by the title of their section, or else in order. */
function pairUp(numbered: readonly TypedQuestion[], keys: readonly ListedKey[]): Map<ListedKey, TypedQuestion> {
  // ExamView lists the keys of matching items below them, even where other questions have their own.
  const isExamView = keys.length < numbered.length && keys.every(({ details }) => details);
  const questions = isExamView ? numbered.filter((question) => keyFields(question).length === 0) : numbered;
  const bySection = new Map(questions.map((question) => [sectionName(question.heading), question]));
  const named = keys.map(({ section }) => (section ? bySection.get(sectionName(section)) : undefined));
  const found = named.filter((question) => question !== undefined);
  const isUnique = bySection.size === questions.length && new Set(found).size === found.length;
  const isInOrder =
    keys.length === questions.length && (!isUnique || named.every((one, at) => !one || one === questions[at]));
  // The keys of versions A and B are not those of parts 1 and 2.
  const isForVersions = keys.length > 1 && keys.every(({ section = "" }) => namesVersion(section));
  if (isForVersions && found.length === 0 && bySection.size > 1) return new Map();
  const chosen = isInOrder ? questions : isUnique ? named : [];
  return new Map(keys.flatMap((key, at) => (chosen[at] ? [[key, chosen[at]]] : [])));
}

function groupByNumber<Item extends { number?: number }>(items: readonly Item[]): Map<number | undefined, Item[]> {
  const groups = new Map<number | undefined, Item[]>();
  for (const item of items) {
    if (!groups.has(item.number)) groups.set(item.number, []);
    groups.get(item.number)!.push(item);
  }
  return groups;
}
