// Finds the questions in a JSON document, however deeply they are nested. The names of their groups become topics.
import { LRUCache } from "lru-cache";
import { hintOfHeading } from "../table/heading-hints.js";
import { detectRole, isFallbackQuestionHeading, type Role } from "../table/vocabulary.js";
import { isRecord, type JsonRecord } from "./record.js";

export interface FoundRecords {
  records: unknown[];
  /** The names of the fields in which a group has a text that its questions may need, such as a reading passage. */
  sharedTexts: Set<string>;
}

const MIN_PASSAGE_LENGTH = 100;
const rolesByName = new LRUCache<string, Role | "none">({ max: 2000 });

/** What a field's name suggests. Every record repeats the same few names, so the results are kept. */
export function roleOfField(name: string): Role | "none" {
  if (name.length > 200) return "none";
  const known = rolesByName.get(name);
  if (known) return known;
  const role = detectRole(name) ?? hintOfHeading(name) ?? "none";
  rolesByName.set(name, role);
  return role;
}

const isContainer = (value: unknown): value is object => typeof value === "object" && value !== null;
/** A question's text may be wrapped, as in {"text": …}, or given in several languages, as in {"en": …, "es": …}. */
const isText = (value: unknown) =>
  typeof value === "string" ||
  (isRecord(value) &&
    (typeof value.text === "string" || typeof value.en === "string") &&
    !Object.values(value).some(Array.isArray));

const isListOfTexts = (value: unknown): value is string[] =>
  Array.isArray(value) && value.length > 0 && value.every((item) => typeof item === "string");

const namesItsQuestion = (record: JsonRecord) =>
  Object.keys(record).some((name) => roleOfField(name) === "question" && isText(record[name]));

const isAnswerField = (name: string) => /^(?:answers?|accepted|choices?|wrong)$/.test(roleOfField(name));
/** The parts of a question may look like questions themselves: each pair of a matching question has a "prompt". */
const isPartOfQuestion = (name: string) => isAnswerField(name) || /^(?:pairs|blanks|images|passages)$/.test(name);

/** A text beside a list of choices, or beside an answer, is a question whatever its field is called. */
function hasShapeOfQuestion(record: JsonRecord): boolean {
  const names = Object.keys(record);
  const hasAnswers = names.some(isAnswerField);
  if ("text" in record && (hasAnswers || "type" in record || "pairs" in record || "blanks" in record)) return true;
  const texts = names.filter((name) => typeof record[name] === "string" && roleOfField(name) === "none");
  const hasList = Object.values(record).some((value) => Array.isArray(value) && value.length > 1);
  const asks = texts.some((name) => isFallbackQuestionHeading(name) || /[?？؟]$/.test(record[name] as string));
  return (
    texts.length > 0 &&
    (hasAnswers ? asks || hasList : hasList && texts.some((name) => /[?？؟]$/.test(record[name] as string)))
  );
}

function holdsQuestions(value: unknown): boolean {
  if (!isContainer(value)) return false;
  if (isRecord(value) && (namesItsQuestion(value) || hasShapeOfQuestion(value))) return true;
  return Object.values(value).some(holdsQuestions);
}

function isQuestion(value: unknown): boolean {
  if (!isRecord(value) || Array.isArray(value.questions)) return false;
  if (namesItsQuestion(value)) return true;
  const holdsGroup = (name: string) =>
    isContainer(value[name]) && !isPartOfQuestion(name) && holdsQuestions(value[name]);
  return hasShapeOfQuestion(value) && !Object.keys(value).some(holdsGroup);
}

function withDefaultTopic(records: unknown[], topic: unknown): unknown[] {
  const lacksTopic = (record: JsonRecord) => !Object.keys(record).some((name) => roleOfField(name) === "topic");
  return typeof topic === "string"
    ? records.map((record) => (isRecord(record) && lacksTopic(record) ? { ...record, topic } : record))
    : records;
}

function titleOf(group: unknown): unknown {
  if (!isRecord(group)) return undefined;
  const isTitle = (name: string) =>
    roleOfField(name) === "topic" || /^(?:tit|n[ao]{1,2}m)|(?:Name|Title|_name|_title)$/.test(name);
  const titles = [
    group.topic,
    group.category,
    group.title,
    group.name,
    ...Object.keys(group)
      .filter(isTitle)
      .map((name) => group[name]),
  ];
  return titles.find((title) => typeof title === "string");
}

function collect(value: unknown, sharedTexts: Set<string>): unknown[] {
  if (Array.isArray(value)) {
    // An item that stands among questions is kept even if it is none, so that it is reported.
    const isList = value.some(isQuestion);
    return value.flatMap((item: unknown) => {
      if (isList && isQuestion(item)) return [item];
      const nested = withDefaultTopic(collect(item, sharedTexts), titleOf(item));
      return nested.length === 0 && isList ? [item] : nested;
    });
  }
  if (!isRecord(value)) return [];
  if (isQuestion(value)) return [value];
  const entries = Object.entries(value);
  if (entries.length > 1 && entries.filter(([name]) => /[?？؟]$/.test(name)).length > entries.length / 2)
    return entries.map(([question, member]) =>
      isRecord(member) ? { question, ...member } : { question, [Array.isArray(member) ? "answers" : "answer"]: member },
    );
  const texts = entries.find(([name, member]) => roleOfField(name) === "question" && isListOfTexts(member))?.[1];
  const parallel = entries.filter(
    ([, member]) => isListOfTexts(texts) && Array.isArray(member) && member.length === texts.length,
  );
  // The questions are in one list, and their choices and keys are at the same positions in other lists.
  if (isListOfTexts(texts) && parallel.length > 1)
    return texts.map((_, position) =>
      Object.fromEntries(
        parallel.map(([name, list]) => [
          roleOfField(name) === "answers" && isListOfTexts(list) ? "answer" : name,
          (list as unknown[])[position],
        ]),
      ),
    );
  const groups = entries
    .map(([name, member]) => ({ name, member, records: collect(member, sharedTexts) }))
    .filter(({ records }) => records.length > 0);
  const [passageName, passage] = entries.find(([name, text]) => roleOfField(name) === "passage" && isText(text)) ?? [];
  if (passage)
    for (const group of groups)
      group.records = group.records.map((record) =>
        isRecord(record) ? { passage: isRecord(passage) ? passage.text : passage, ...record } : record,
      );
  if (groups.length > 0)
    for (const [name, text] of entries)
      if (
        name !== passageName &&
        /passage|context|^text/i.test(name) &&
        typeof text === "string" &&
        text.length >= MIN_PASSAGE_LENGTH
      )
        sharedTexts.add(name);
  return groups.flatMap(({ name, member, records }) =>
    groups.length === 1 || name === "questions" || isQuestion(member) ? records : withDefaultTopic(records, name),
  );
}

/** The lists of records or of rows in a document. Their cells may still show that they are questions. */
function findLists(value: unknown): unknown[][] {
  if (Array.isArray(value)) return value.some(isContainer) ? [value] : [];
  if (!isRecord(value)) return [];
  if ("text" in value) return [[value]];
  return Array.isArray(value.questions) ? findLists(value.questions) : Object.values(value).flatMap(findLists);
}

export function findRecords(document: unknown): FoundRecords {
  const sharedTexts = new Set<string>();
  const records = collect(document, sharedTexts);
  if (records.length > 0) return { records, sharedTexts };
  // Lists of another shape, such as a list of authors, are not part of the same table.
  const lists = findLists(document).sort((a, b) => b.length - a.length);
  const shapeOf = ([first]: unknown[]) => Object.keys(first ?? {}).join();
  const shape = shapeOf(lists[0] ?? []);
  return {
    records: findLists(document)
      .filter((list) => shapeOf(list) === shape)
      .flat(),
    sharedTexts,
  };
}
