// JSON in Quizmint's own layout is taken as it is. Any other list of records is read as a table.
import { printParseErrorCode, visit } from "jsonc-parser";
import { questionFieldsSchema } from "../../questions/edit.js";
import { quoteList } from "../../wording.js";
import { toParsedItem } from "../conversion/parsed-item.js";
import {
  problemAt,
  UnreadableFile,
  type FileLocation,
  type ParsedFile,
  type ParsedItem,
  type SourceFile,
} from "../conversion/reading.js";
import { assignRoles, findTable } from "../table/columns.js";
import { readTable } from "../table/read-table.js";
import type { Cell, TableRow } from "../table/table.js";
import { flagOf, roleOfHeading } from "../table/vocabulary.js";
import { decodeOpenTrivia, isOpenTrivia } from "./open-trivia.js";
import { withKeysByLabel } from "./option-labels.js";

type JsonRecord = Record<string, unknown>;

const MAX_DEPTH = 64;
const MAX_FIELDS = 200;
const OWN_FIELDS = new Set(["id", "slot", ...Object.keys(questionFieldsSchema.shape)]);

const isRecord = (value: unknown): value is JsonRecord =>
  typeof value === "object" && value !== null && !Array.isArray(value);

function parseJson(file: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const lines = text.trim().split(/\n+/);
    try {
      return lines.map((line): unknown => JSON.parse(line));
    } catch {
      throw syntaxError(file, text);
    }
  }
}

/** JSON.parse does not say where every fault is; this slower parser does. */
function syntaxError(file: string, text: string): UnreadableFile {
  let depth = 0;
  const enter = (_offset: number, _length: number, line: number) => {
    if (++depth > MAX_DEPTH)
      throw new UnreadableFile(
        { file, line: line + 1 },
        "unreadable",
        `the JSON is nested more than ${MAX_DEPTH} deep.`,
      );
  };
  const leave = () => {
    depth--;
  };
  visit(
    text,
    {
      ...{ onObjectBegin: enter, onArrayBegin: enter, onObjectEnd: leave, onArrayEnd: leave },
      onError(code, _offset, _length, line, column) {
        const fault = printParseErrorCode(code)
          .replace(/\B[A-Z]/g, " $&")
          .toLowerCase();
        throw new UnreadableFile(
          { file, line: line + 1 },
          "unreadable",
          `this is not valid JSON: ${fault} at column ${column + 1}.`,
        );
      },
    },
    { disallowComments: true },
  );
  return new UnreadableFile({ file }, "unreadable", "this is not valid JSON.");
}

const hasQuestion = (record: JsonRecord) =>
  "text" in record ||
  Object.keys(record).some((name) => roleOfHeading(name) === "question" && typeof record[name] === "string");

/** The list of questions: the document, or the lists within it. Questions filed under several names take each as a topic. */
function findRecords(value: unknown, depth = 0): unknown[] {
  if (depth > 4) return [];
  if (Array.isArray(value)) {
    const holdsGroups =
      value.length > 0 && value.every((item) => isRecord(item) && !hasQuestion(item) && Array.isArray(item.questions));
    if (!holdsGroups) return value.some((item) => typeof item === "object" && item !== null) ? value : [];
    return (value as JsonRecord[]).flatMap((group) =>
      inTopic(findRecords(group.questions, depth + 1), group.topic ?? group.category ?? group.title ?? group.name),
    );
  }
  if (!isRecord(value)) return [];
  if (Array.isArray(value.questions)) return findRecords(value.questions, depth + 1);
  if (hasQuestion(value)) return [value];
  const groups = Object.entries(value)
    .map(([name, member]) => ({
      name,
      records: findRecords(member, depth + 1),
      isList: !isRecord(member) || !hasQuestion(member),
    }))
    .filter(({ records }) => records.length > 0);
  const ofQuestions = groups.filter(({ records }) => records.some((record) => isRecord(record) && hasQuestion(record)));
  if (ofQuestions.length <= 1) return (ofQuestions[0] ?? groups[0])?.records ?? [];
  return ofQuestions.flatMap(({ name, records, isList }) => (isList ? inTopic(records, name) : records));
}

function inTopic(records: unknown[], topic: unknown): unknown[] {
  const lacksTopic = (record: JsonRecord) => !Object.keys(record).some((name) => roleOfHeading(name) === "topic");
  return records.map((record) =>
    typeof topic === "string" && isRecord(record) && lacksTopic(record) ? { ...record, topic } : record,
  );
}

function isOwnLayout(record: JsonRecord): boolean {
  const holdsRecords = (list: unknown, names: string[]) =>
    list === undefined ||
    (Array.isArray(list) &&
      list.every((item) => isRecord(item) && Object.keys(item).every((name) => names.includes(name))));
  return (
    typeof record.text === "string" &&
    Object.keys(record).every((name) => OWN_FIELDS.has(name) || roleOfHeading(name) === undefined) &&
    holdsRecords(record.choices, ["text", "correct", "fixed", "credit", "feedback"]) &&
    holdsRecords(record.answers, ["text", "wildcard", "value", "tolerance", "credit", "feedback"])
  );
}

function ownEntry(source: SourceFile, place: FileLocation, { id = null, slot, ...fields }: JsonRecord): ParsedItem {
  if (id !== null && typeof id !== "string" && typeof id !== "number")
    return problemAt(place, "invalid-question", "the id must be a text or a number.");
  return toParsedItem(source, { place, id: id?.toString() }, () => fields);
}

/** An export of ours carries its images as {"images": {name: base64}}. */
function withOwnImages(document: unknown, source: SourceFile): SourceFile {
  const images = isRecord(document) && isRecord(document.images) ? document.images : {};
  return {
    ...source,
    findFile: (name) =>
      typeof images[name] === "string" ? Buffer.from(images[name], "base64") : source.findFile(name),
  };
}

const scalar = (value: unknown) =>
  typeof value === "string" ? value : typeof value === "number" || typeof value === "boolean" ? String(value) : "";

/** The text of a value that may be wrapped, as in {"text": "Paris", "isCorrect": true}. */
function wrappedText(value: unknown): string {
  if (!isRecord(value)) return scalar(value);
  return scalar(
    ["text", "answerText", "optionText", "answer", "option", "choice", "content", "value", "label", "name", "url"]
      .map((name) => value[name])
      .find((text) => scalar(text) !== ""),
  );
}

function flaggedPlaces(list: unknown): number[] | undefined {
  if (!Array.isArray(list)) return undefined;
  const flags = list.map((item) =>
    isRecord(item) ? Object.entries(item).find(([name]) => /^(is_?)?(correct|right)/i.test(name))?.[1] : undefined,
  );
  return flags.some((flag) => flag !== undefined)
    ? flags.flatMap((flag, place) => (flagOf(scalar(flag)) ? [place] : []))
    : undefined;
}

function toCell(value: unknown): Cell {
  if (value === undefined) return null;
  return Array.isArray(value) ? value.map(wrappedText) : wrappedText(value);
}

/** Choices given as {"a": …, "b": …} become fields of the record, so that the key can name them. */
function withChoicesSpread(record: JsonRecord): JsonRecord {
  const isMap = (name: string, value: unknown): value is JsonRecord =>
    isRecord(value) && ["choices", "answers"].includes(roleOfHeading(name) ?? "");
  return Object.fromEntries(
    Object.entries(record).flatMap(([name, value]) => (isMap(name, value) ? Object.entries(value) : [[name, value]])),
  );
}

function readRecords(items: [FileLocation, JsonRecord][], source: SourceFile): ParsedItem[] {
  const { file, options } = source;
  if (items.length === 0) return [];
  const records = items.map(([, record]) =>
    isOpenTrivia(record) ? decodeOpenTrivia(record) : withChoicesSpread(record),
  );
  const headings = [...new Set(records.flatMap((record) => Object.keys(record)))];
  if (headings.length > MAX_FIELDS) {
    throw new UnreadableFile(
      { file },
      "unreadable",
      `the records have more than ${MAX_FIELDS} different fields, such as ${quoteList(headings.slice(-3))}.`,
    );
  }
  const rows = records.map((record, place): TableRow => ({
    place: items[place]![0],
    cells: headings.map((heading) => toCell(Object.hasOwn(record, heading) ? record[heading] : undefined)),
    marked: Object.values(record).map(flaggedPlaces).find(Boolean),
  }));
  const columns = assignRoles({ file }, headings, rows, options);
  const valueAt = (row: number, column: number) => records[row]![headings[column]!];
  return readTable(
    { place: { file }, columns, rows: options.answerAs ? rows : withKeysByLabel(rows, columns, valueAt) },
    source,
  );
}

export function readJson(text: string, outer: SourceFile): ParsedFile {
  const { file, options } = outer;
  const document = parseJson(file, text);
  const source = withOwnImages(document, outer);
  const records = findRecords(document);
  if (records.length > 0 && records.every(Array.isArray)) {
    const rows = records.map((cells, place) => ({ place: { file, row: place + 1 }, cells: cells.map(toCell) }));
    return { format: "json", entries: readTable(findTable({ file }, rows, options), source) };
  }
  const foreign: [FileLocation, JsonRecord][] = [];
  const own = records.map((record, position) => {
    const place = { file, item: position + 1 };
    if (!isRecord(record))
      return problemAt(place, "invalid-question", "this is not an object with the fields of a question.");
    if (isOwnLayout(record) && options.columns === undefined) return ownEntry(source, place, record);
    foreign.push([place, record]);
    return undefined;
  });
  const read = readRecords(foreign, source).values();
  const format = foreign.length > 0 && foreign.every(([, record]) => isOpenTrivia(record)) ? "open-trivia-db" : "json";
  return { format, entries: own.map((entry) => entry ?? read.next().value!) };
}
