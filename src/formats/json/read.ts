// Reads questions from JSON. A record in Quizmint's own layout is used as it is. Other records are read like the rows
// of a table.
import { printParseErrorCode, visit } from "jsonc-parser";
import { findTooDeepLine } from "../../json-depth.js";
import { LIMITS } from "../../limits.js";
import { questionFieldsSchema } from "../../questions/edit.js";
import { quoteList } from "../../wording.js";
import { toParsedItem } from "../conversion/parsed-item.js";
import { requireRoomForQuestions, roomForQuestions } from "../conversion/question-limit.js";
import {
  problemAt,
  UnreadableFile,
  type FileLocation,
  type ParsedFile,
  type ParsedItem,
  type SourceFile,
} from "../conversion/reading.js";
import { assignRoles, findTable } from "../table/columns.js";
import { createQuestionCheck, readTable } from "../table/read-table.js";
import type { Cell, TableRow } from "../table/table.js";
import { detectRole, parseYesNo } from "../table/vocabulary.js";
import { decodeOpenTrivia, isOpenTrivia } from "./open-trivia.js";
import { convertLabelKeysToLetters } from "./option-labels.js";
import { isRecord, type JsonRecord } from "./record.js";
import { flattenScoring, warnOfChoiceScores, warnOfQuizScoring } from "./scoring.js";

/** The questions are looked for at deeper levels only if there are none down to this one. */
const USUAL_DEPTH = 4;
const MAX_FIELDS = 200;
const QUIZMINT_FIELDS = new Set(["id", "slot", ...Object.keys(questionFieldsSchema.shape)]);

type PlacedRecord = [FileLocation, JsonRecord];

function parseJson(file: string, text: string): unknown {
  const line = findTooDeepLine(text);
  if (line !== undefined)
    throw new UnreadableFile(
      { file, line },
      "unreadable",
      `the JSON is nested more than ${LIMITS.nestingDepth} deep, which is the limit. Put the questions in one plain list.`,
    );
  try {
    return JSON.parse(text);
  } catch {
    const lines = text.trim().split(/\n+/);
    try {
      return lines.map((line): unknown => JSON.parse(line));
    } catch {
      throw locateSyntaxError(file, text);
    }
  }
}

/** JSON.parse does not always say where a syntax error is, so a slower parser is used to find the line. */
function locateSyntaxError(file: string, text: string): UnreadableFile {
  visit(
    text,
    {
      onError(code, _offset, _length, line, column) {
        const reason = printParseErrorCode(code)
          .replace(/\B[A-Z]/g, " $&")
          .toLowerCase();
        throw new UnreadableFile(
          { file, line: line + 1 },
          "unreadable",
          `this is not valid JSON: ${reason} at column ${column + 1}.`,
        );
      },
    },
    { disallowComments: true },
  );
  return new UnreadableFile({ file }, "unreadable", "this is not valid JSON.");
}

const hasQuestion = (record: JsonRecord) =>
  "text" in record ||
  Object.keys(record).some((name) => detectRole(name) === "question" && typeof record[name] === "string");

/**
 * Finds the list of questions, which is either the document itself or is nested in it. If the questions are grouped
 * under several names, each name becomes the topic of its group.
 */
function findRecords(value: unknown, levelsLeft: number): unknown[] {
  if (levelsLeft < 0) return [];
  if (Array.isArray(value)) {
    const holdsGroups =
      value.length > 0 && value.every((item) => isRecord(item) && !hasQuestion(item) && Array.isArray(item.questions));
    if (!holdsGroups) return value.some((item) => typeof item === "object" && item !== null) ? value : [];
    return (value as JsonRecord[]).flatMap((group) =>
      withDefaultTopic(
        findRecords(group.questions, levelsLeft - 1),
        group.topic ?? group.category ?? group.title ?? group.name,
      ),
    );
  }
  if (!isRecord(value)) return [];
  if (Array.isArray(value.questions)) return findRecords(value.questions, levelsLeft - 1);
  if (hasQuestion(value)) return [value];
  const groups = Object.entries(value)
    .map(([name, member]) => ({
      name,
      records: findRecords(member, levelsLeft - 1),
      isList: !isRecord(member) || !hasQuestion(member),
    }))
    .filter(({ records }) => records.length > 0);
  const questionGroups = groups.filter(({ records }) =>
    records.some((record) => isRecord(record) && hasQuestion(record)),
  );
  if (questionGroups.length <= 1) return (questionGroups[0] ?? groups[0])?.records ?? [];
  return questionGroups.flatMap(({ name, records, isList }) => (isList ? withDefaultTopic(records, name) : records));
}

function withDefaultTopic(records: unknown[], topic: unknown): unknown[] {
  const lacksTopic = (record: JsonRecord) => !Object.keys(record).some((name) => detectRole(name) === "topic");
  return records.map((record) =>
    typeof topic === "string" && isRecord(record) && lacksTopic(record) ? { ...record, topic } : record,
  );
}

function isQuizmintLayout(record: JsonRecord): boolean {
  const hasOnlyFields = (list: unknown, names: string[]) =>
    list === undefined ||
    (Array.isArray(list) &&
      list.every((item) => isRecord(item) && Object.keys(item).every((name) => names.includes(name))));
  return (
    typeof record.text === "string" &&
    Object.keys(record).every((name) => QUIZMINT_FIELDS.has(name) || detectRole(name) === undefined) &&
    hasOnlyFields(record.choices, ["id", "text", "correct", "fixed", "credit", "feedback"]) &&
    ![record.choices].flat().some((choice) => isRecord(choice) && typeof choice.id === "number") &&
    typeof record.scoring !== "string" &&
    hasOnlyFields(record.answers, ["text", "wildcard", "value", "tolerance", "credit", "feedback"])
  );
}

function readQuizmintRecord(
  source: SourceFile,
  place: FileLocation,
  { id = null, slot, ...fields }: JsonRecord,
): ParsedItem {
  if (id !== null && typeof id !== "string" && typeof id !== "number")
    return problemAt(place, "invalid-question", "the id must be a text or a number.");
  return toParsedItem(source, { place, id: id?.toString() }, () => fields);
}

/** A Quizmint export embeds its images as {"images": {name: base64}}. */
function withEmbeddedImages(document: unknown, source: SourceFile): SourceFile {
  const images = isRecord(document) && isRecord(document.images) ? document.images : {};
  return {
    ...source,
    findFile: (name) =>
      typeof images[name] === "string" ? Buffer.from(images[name], "base64") : source.findFile(name),
  };
}

const scalarToText = (value: unknown) =>
  typeof value === "string" ? value : typeof value === "number" || typeof value === "boolean" ? String(value) : "";

/** Returns the text of a value, which may be wrapped in an object such as {"text": "Paris", "isCorrect": true}. */
function unwrapText(value: unknown): string {
  if (!isRecord(value)) return scalarToText(value);
  return scalarToText(
    ["text", "answerText", "optionText", "answer", "option", "choice", "content", "value", "label", "name", "url"]
      .map((name) => value[name])
      .find((text) => scalarToText(text) !== ""),
  );
}

function findCorrectPositions(list: unknown): number[] | undefined {
  if (!Array.isArray(list)) return undefined;
  const flags = list.map((item) =>
    isRecord(item) ? Object.entries(item).find(([name]) => /^(is_?)?(correct|right)/i.test(name))?.[1] : undefined,
  );
  return flags.some((flag) => flag !== undefined)
    ? flags.flatMap((flag, position) => (parseYesNo(scalarToText(flag)) ? [position] : []))
    : undefined;
}

function toCell(value: unknown): Cell {
  if (value === undefined) return null;
  return Array.isArray(value) ? value.map(unwrapText) : unwrapText(value);
}

/** Moves choices given as {"a": …, "b": …} up into the record, so that they are read like the columns a, b, …. */
function flattenChoiceMap(record: JsonRecord): JsonRecord {
  const isChoiceMap = (name: string, value: unknown): value is JsonRecord =>
    isRecord(value) && ["choices", "answers"].includes(detectRole(name) ?? "");
  return Object.fromEntries(
    Object.entries(record).flatMap(([name, value]) =>
      isChoiceMap(name, value) ? Object.entries(value) : [[name, value]],
    ),
  );
}

function buildTable(items: readonly PlacedRecord[], { file, options }: SourceFile) {
  const records = items.map(([, record]) =>
    isOpenTrivia(record) ? decodeOpenTrivia(record) : flattenScoring(flattenChoiceMap(record)),
  );
  const headings = [...new Set(records.flatMap((record) => Object.keys(record)))];
  if (headings.length > MAX_FIELDS) {
    throw new UnreadableFile(
      { file },
      "unreadable",
      `the records have more than ${MAX_FIELDS} different fields, such as ${quoteList(headings.slice(-3))}. Use the same field names for every question.`,
    );
  }
  const rows = records.map((record, position): TableRow => ({
    place: items[position]![0],
    cells: headings.map((heading) => toCell(Object.hasOwn(record, heading) ? record[heading] : undefined)),
    correctPositions: Object.values(record).map(findCorrectPositions).find(Boolean),
  }));
  const columns = assignRoles({ file }, headings, rows, options);
  const getRawValue = (row: number, column: number) => records[row]![headings[column]!];
  return { place: { file }, columns, rows, getRawValue };
}

function readRecordsAsTable(items: PlacedRecord[], source: SourceFile): ParsedItem[] {
  const { file, options } = source;
  if (items.length === 0) return [];
  warnOfChoiceScores(items, source);
  const { columns, rows, getRawValue } = buildTable(items, source);
  return readTable(
    { place: { file }, columns, rows: options.answerAs ? rows : convertLabelKeysToLetters(rows, columns, getRawValue) },
    source,
  );
}

export function readJson(text: string, originalSource: SourceFile): ParsedFile {
  const { file, options } = originalSource;
  const document = parseJson(file, text);
  const source = withEmbeddedImages(document, originalSource);
  const usualRecords = findRecords(document, USUAL_DEPTH);
  const records = usualRecords.length > 0 ? usualRecords : findRecords(document, LIMITS.nestingDepth);
  if (isRecord(document) && records[0] !== document) warnOfQuizScoring(document, source);
  if (records.length > 0 && records.every(Array.isArray)) {
    const rows: TableRow[] = [];
    const toTable = (rowsSoFar: readonly TableRow[]) => findTable({ file }, rowsSoFar, options);
    const checkRows = createQuestionCheck(source, toTable);
    for (const cells of records) {
      rows.push({ place: { file, row: rows.length + 1 }, cells: cells.map(toCell) });
      checkRows(rows);
    }
    return { format: "json", entries: readTable(toTable(rows), source) };
  }
  const isOwnRecord = (record: JsonRecord) => options.columns === undefined && isQuizmintLayout(record);
  if (records.length > roomForQuestions(source)) {
    let count = 0;
    for (const record of records)
      if (!isRecord(record) || isOwnRecord(record)) requireRoomForQuestions(source, ++count);
  }
  const otherRecords: PlacedRecord[] = [];
  const checkRecords = createQuestionCheck(source, (items: readonly PlacedRecord[]) => buildTable(items, source));
  const quizmintEntries = records.map((record, position) => {
    const place = { file, item: position + 1 };
    if (!isRecord(record))
      return problemAt(
        place,
        "invalid-question",
        "this item is not a question. Each question must be a JSON object, in { and }.",
      );
    if (isOwnRecord(record)) return readQuizmintRecord(source, place, record);
    otherRecords.push([place, record]);
    checkRecords(otherRecords);
    return undefined;
  });
  const otherEntries = readRecordsAsTable(otherRecords, source).values();
  const format =
    otherRecords.length > 0 && otherRecords.every(([, record]) => isOpenTrivia(record)) ? "open-trivia-db" : "json";
  return { format, entries: quizmintEntries.map((entry) => entry ?? otherEntries.next().value!) };
}
